//! A fleet's plan for a person: a row for each route, and then the totals.

use cpp_fleet::{Load, StreetPlan};
use cpp_graph::Cost;
use cpp_streets::{Network, Scale, Tally, Unit};

use crate::summary::{Measure, counted, duration, extent, grouped, node, quality, table};

pub fn of_plan(network: &Network, planned: &StreetPlan) -> String {
    let StreetPlan { brief, plan, .. } = planned;
    let (fleet, measure) = (&brief.fleet, Measure::posed(network, &brief.terms));
    let durations = || plan.totals.iter().map(|totals| totals.duration);
    let mut rows = vec![("Routes", grouped(plan.routes.len())), ("Total cost", measure.amount(plan.cost))];
    let emptyings: usize = plan.routes.iter().map(|day| day.unloads.len()).sum();
    if fleet.unloading > 0 {
        let time = measure.amount(fleet.unloading.saturating_mul(emptyings as Cost));
        rows.push(("Emptying", format!("{time} more, for {}", counted(emptyings, "emptying"))));
    }
    let verdict = quality(plan.cost, plan.lower_bound).replace("the route", "the total cost");
    rows.push(("Lower bound", format!("{}{verdict}", measure.amount(plan.lower_bound))));
    if let Some(longest) = durations().max().filter(|&longest| longest > 0 && plan.routes.len() > 1) {
        let mean = durations().map(|duration| duration as f64).sum::<f64>() / plan.routes.len() as f64;
        let excess = 100.0 * (longest as f64 / mean - 1.0).max(0.0);
        let turns = if plan.totals.iter().any(|totals| totals.turn_cost > 0) { " with turns" } else { "" };
        rows.push(("Longest route", format!("{}{turns}, {excess:.1}% above the mean", measure.amount(longest))));
        rows.push(("Overlap", format!("{:.1}% of the junctions served are on several routes", 100.0 * plan.overlap)));
    }
    rows.extend(plan.territory_premium.map(|premium| match premium {
        ..=0.0 if plan.has_territories => ("Territories", "kept, at no extra cost".to_owned()),
        _ if plan.has_territories => ("Territories", format!("kept, which adds {premium:.1}%")),
        _ => ("Territories", format!("not kept: they would add {premium:.1}%; see `--territories always`")),
    }));
    if !planned.skipped.is_empty() {
        rows.push(("Skipped", extent(network, &planned.skipped)));
    }
    rows.push(("Depot", node(network, fleet.depot)));
    rows.extend(fleet.dumps.iter().map(|&dump| ("Dump", node(network, dump))));
    format!("{}\n{}", routes(network, planned), table(&rows))
}

/// Columns that would say nothing are left out.
fn routes(network: &Network, StreetPlan { brief, plan, .. }: &StreetPlan) -> String {
    let (own, (unit, scale)) = (Measure::of(network), brief.terms.measure(network));
    let mut rows = vec![["Route", "Serving", "Driving empty", "Load", "Emptyings", "Time"].map(String::from)];
    let has_loads = plan.totals.iter().any(|totals| totals.load.0 > 0);
    let has_emptyings = plan.routes.iter().any(|day| !day.unloads.is_empty());
    for ((day, totals), number) in plan.routes.iter().zip(&plan.totals).zip(1_usize..) {
        let tally = Tally::new(network, &brief.terms, &day.route, false);
        let time = match unit {
            Unit::Seconds => duration(totals.duration as f64 / scale.factor() as f64),
            Unit::Metres => tally.seconds.map_or(String::new(), duration),
            _ => own.amount(totals.duration),
        };
        let load = if has_loads { load(totals.load, brief.load_scale(network)) } else { String::new() };
        let emptyings = if has_emptyings { grouped(day.unloads.len()) } else { String::new() };
        rows.push([number.to_string(), own.amount(tally.served), own.amount(tally.empty), load, emptyings, time]);
    }
    let used = (0..rows[0].len()).filter(|&column| rows[1..].iter().any(|row| !row[column].is_empty()));
    let widths: Vec<_> =
        used.map(|column| (column, rows.iter().map(|row| row[column].len()).fold(0, usize::max))).collect();
    let line = |row: &[String; 6]| {
        let cells: Vec<_> = widths.iter().map(|&(column, width)| format!("{:>width$}", row[column])).collect();
        cells.join("  ") + "\n"
    };
    rows.iter().map(line).collect()
}

fn load(load: Load, scale: Scale) -> String {
    let places = scale.decimals().min(2) as usize;
    grouped(format_args!("{:.places$}", load.0 as f64 / scale.factor() as f64))
}
