//! A route as JSON or RON. Both have the same fields.

use std::io::{self, Write};

use cpp_graph::{Cost, Direction, Step};
use cpp_streets::{Network, Solution, Unit};

use crate::document::{Record, Syntax, write_document};

pub(crate) fn write(out: &mut impl Write, syntax: Syntax, network: &Network, solution: &Solution) -> io::Result<()> {
    let scale = network.cost_scale();
    write_document(out, syntax, "Route", |route| {
        route.text("algorithm", solution.algorithm().name())?;
        route.optional_text("unit", unit_name(network.unit()))?;
        route.plain("cost", scale.display(solution.cost()))?;
        route.plain("required_cost", scale.display(solution.required_cost()))?;
        route.plain("lower_bound", scale.display(solution.lower_bound()))?;
        route.plain("optimal", solution.is_optimal())?;
        let name = |node| network.node_name(node);
        route.optional_text("start", solution.ends().map(|(start, _)| name(start)))?;
        route.optional_text("end", solution.ends().map(|(_, end)| name(end)))?;
        route.record("asked", |record| {
            let asked = solution.asked_ends();
            record.plain("closed", asked.is_closed())?;
            record.optional_text("start", asked.start.map(name))?;
            record.optional_text("end", asked.finish().map(name))
        })?;
        route.list("steps", &solution.route().steps, |record, step| write_step(record, network, step))?;
        route.list("skipped", solution.skipped(), |record, skipped| {
            let street = network.street(skipped.link);
            record.plain("link", skipped.link)?;
            record.text("reason", &skipped.reason.to_string())?;
            record.optional_text("name", street.name.as_deref())?;
            record.optional("way", street.osm_way)
        })?;
        let Some(certificate) = solution.certificate() else { return Ok(()) };
        route.record("certificate", |record| {
            let exact = |numerator| scale.display_fraction(numerator, certificate.denominator());
            record.plain("bound", exact(certificate.exact_bound()))?;
            let names = network.graph().nodes().map(|node| network.node_name(node));
            record.map("potentials", names.zip(certificate.potentials().iter().map(|&value| exact(value.into()))))
        })
    })
}

fn write_step(record: &mut Record<'_, impl Write>, network: &Network, step: &Step) -> io::Result<()> {
    let ((from, to), street) = (step.ends(network.graph()), network.street(step.link));
    record.plain("link", step.link)?;
    record.text("from", network.node_name(from))?;
    record.text("to", network.node_name(to))?;
    record.plain("cost", network.cost_scale().display(step_cost(network, step)))?;
    record.plain("service", step.service)?;
    record.optional_text("name", street.name.as_deref())?;
    record.optional_text("id", street.id.as_deref())?;
    record.optional("way", street.osm_way)?;
    match step.direction {
        Direction::Forward => record.values("nodes", street.osm_nodes.iter()),
        Direction::Backward => record.values("nodes", street.osm_nodes.iter().rev()),
    }
}

pub(crate) fn step_cost(network: &Network, step: &Step) -> Cost {
    step.cost(network.graph()).expect("a solution is written with the network that it solves")
}

pub(crate) fn unit_name(unit: Unit) -> Option<&'static str> {
    match unit {
        Unit::Metres => Some("metres"),
        Unit::Seconds => Some("seconds"),
        _ => None,
    }
}
