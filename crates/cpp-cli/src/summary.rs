//! Routes and networks in a few lines, for a person.

use cpp_graph::{Cost, Link};
use cpp_streets::{Network, Skipped, Solution, Unit};
use serde_json::json;

/// How many links out of reach `inspect` names.
const NAMED_LINKS: usize = 10;

pub fn of_route(network: &Network, solution: &Solution) -> String {
    let (graph, steps) = (network.graph(), &solution.route().steps);
    let serving = || steps.iter().filter(|step| step.service);
    let served: Cost = serving().filter_map(|step| step.cost(graph)).sum();
    let bound = amount(network, solution.lower_bound());
    let verdict = match (solution.cost() - solution.lower_bound(), solution.lower_bound()) {
        (0, _) => " (the route is optimal)".to_owned(),
        (_, 0) => String::new(),
        (excess, bound) => {
            // Rounded up, so that the claim stays true.
            let hundredths = (excess as u128 * 10_000).div_ceil(bound as u128);
            format!(" (the route is at most {}.{:02}% above optimal)", hundredths / 100, hundredths % 100)
        }
    };
    let empty_steps = counted(steps.len() - serving().count(), "step");
    let mut rows = vec![
        ("Cost", amount(network, solution.cost())),
        ("Serving", format!("{} on {}", amount(network, served), counted(serving().count(), "link"))),
        ("Driving empty", format!("{} in {empty_steps}", amount(network, solution.cost() - served))),
        ("Lower bound", format!("{bound}{verdict}")),
    ];
    if !solution.skipped().is_empty() {
        rows.push(("Skipped", extent(network, solution.skipped())));
    }
    if let Some((start, _)) = solution.route().ends(graph) {
        rows.push(("Start and end", format!("node {:?}", network.node_name(start))));
    }
    rows.push(("Algorithm", solution.algorithm().name().to_owned()));
    table(&rows)
}

/// How many links these are, and what serving them would cost.
pub fn extent(network: &Network, links: &[Skipped]) -> String {
    let cost = links.iter().map(|skipped| network.graph()[skipped.link].least_service_cost()).sum();
    format!("{} costing {}", counted(links.len(), "link"), amount(network, cost))
}

/// What `inspect` finds.
pub struct Inspection<'a> {
    network: &'a Network,
    oneway: usize,
    required: usize,
    odd_nodes: usize,
    unreachable: Vec<Skipped>,
}

impl<'a> Inspection<'a> {
    pub fn new(network: &'a Network) -> Self {
        let count = |holds: fn(&Link) -> bool| network.graph().links().filter(|(_, link)| holds(link)).count();
        Self {
            network,
            oneway: count(|link| !link.is_two_way()),
            required: count(|link| link.required),
            odd_nodes: network.graph().degrees().iter().filter(|degree| degree.total() % 2 == 1).count(),
            unreachable: network.unreachable_links(),
        }
    }

    pub fn text(&self) -> String {
        let (network, graph) = (self.network, self.network.graph());
        let share = 100.0 * self.oneway as f64 / graph.link_count().max(1) as f64;
        let mut rows = Vec::from_iter(network.name().map(|name| ("Name", format!("{name:?}"))));
        rows.extend([
            ("Nodes", format!("{} ({} of odd degree)", grouped(graph.node_count()), grouped(self.odd_nodes))),
            ("Links", grouped(graph.link_count())),
            ("One-way", format!("{} ({share:.1}%)", counted(self.oneway, "link"))),
            (
                "Required",
                format!("{} costing {}", counted(self.required, "link"), amount(network, graph.required_cost())),
            ),
        ]);
        rows.extend(network.depot().map(|depot| ("Depot", format!("node {:?}", network.node_name(depot)))));
        rows.extend(network.capacity().map(|load| ("Capacity", grouped(network.demand_scale().display(load)))));
        let is_whole = self.unreachable.is_empty();
        rows.push(("Out of reach", if is_whole { "none".to_owned() } else { extent(network, &self.unreachable) }));
        let mut text = table(&rows);
        let mut by_reason = self.unreachable.clone();
        by_reason.sort_by_key(|skipped| (skipped.reason, -graph[skipped.link].least_service_cost()));
        for group in by_reason.chunk_by(|first, second| first.reason == second.reason) {
            text += &format!("\nWith {}: {}\n", group[0].reason, extent(network, group));
            for skipped in group.iter().take(NAMED_LINKS) {
                text += &format!("  {}\n", network.describe_link(skipped.link));
            }
            if group.len() > NAMED_LINKS {
                text += &format!("  and {} more, which `--json` lists\n", grouped(group.len() - NAMED_LINKS));
            }
        }
        text
    }

    pub fn json(&self) -> String {
        let (network, graph) = (self.network, self.network.graph());
        let entry = |skipped: &Skipped| {
            let (link, street) = (&graph[skipped.link], network.street(skipped.link));
            json!({
                "link": skipped.link, "from": network.node_name(link.from), "to": network.node_name(link.to),
                "name": street.name, "way": street.osm_way, "reason": skipped.reason.to_string(),
            })
        };
        // The cost is put in as text, since a JSON value would round it.
        let fields = [
            ("format", "1".to_owned()),
            ("nodes", graph.node_count().to_string()),
            ("odd_nodes", self.odd_nodes.to_string()),
            ("links", graph.link_count().to_string()),
            ("oneway_links", self.oneway.to_string()),
            ("required_links", self.required.to_string()),
            ("required_cost", network.cost_scale().display(graph.required_cost()).to_string()),
            ("notes", json!(network.notes()).to_string()),
            ("unreachable", serde_json::Value::from_iter(self.unreachable.iter().map(entry)).to_string()),
        ];
        format!("{{\n{}\n}}\n", fields.map(|(key, value)| format!("  \"{key}\": {value}")).join(",\n"))
    }
}

fn table(rows: &[(&str, String)]) -> String {
    rows.iter().map(|(label, value)| format!("{label:<15}{value}\n")).collect()
}

/// A table's cost exactly, and a map's in a unit of its size.
fn amount(network: &Network, cost: Cost) -> String {
    let value = cost as f64 / network.cost_scale().factor() as f64;
    match network.unit() {
        Unit::Metres if value >= 10_000.0 => format!("{} km", grouped(format_args!("{:.2}", value / 1000.0))),
        Unit::Metres => format!("{} m", grouped(format_args!("{value:.0}"))),
        Unit::Seconds => format!("{} s", grouped(format_args!("{value:.0}"))),
        _ => grouped(network.cost_scale().display(cost)),
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// A number that is not negative, with commas between its thousands.
fn grouped(number: impl ToString) -> String {
    let mut text = number.to_string();
    let whole_digits = text.find('.').unwrap_or(text.len());
    (1..whole_digits)
        .rev()
        .filter(|place| (whole_digits - place).is_multiple_of(3))
        .for_each(|place| text.insert(place, ','));
    text
}
