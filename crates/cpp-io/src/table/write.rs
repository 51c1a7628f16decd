//! Link tables and routes as CSV, with the optional columns that some row needs.

use std::borrow::Cow;
use std::io::{self, Write};

use cpp_graph::LinkId;
use cpp_streets::{Network, Solution, Unit};

use super::cell::guarded;
use super::header::Column;
use crate::fields::StatedCosts;

/// Returns what the table could not hold.
pub(crate) fn write_network(out: impl Write, network: &Network) -> io::Result<Vec<String>> {
    let graph = network.graph();
    // A table may not have the required links that a map skips.
    let unreachable = if network.is_map() { network.unreachable_links() } else { Vec::new() };
    let mut required: Vec<bool> = graph.links().map(|(_, link)| link.required).collect();
    unreachable.iter().for_each(|skipped| required[skipped.link.index()] = false);

    let cell = |id: LinkId, column: Column| -> Option<Cow<'_, str>> {
        let (link, street) = (&graph[id], network.street(id));
        let cost = |cost| Cow::Owned(network.cost_scale().display(cost).to_string());
        match column {
            Column::From => Some(guarded(network.node_name(link.from))),
            Column::To => Some(guarded(network.node_name(link.to))),
            Column::Cost => Some(cost(link.cost)),
            Column::Oneway => Some(digit(!link.is_two_way()).into()),
            Column::ReverseCost => StatedCosts::of(link).reverse.map(cost),
            Column::ServiceCost => StatedCosts::of(link).service.map(cost),
            Column::ReverseServiceCost => StatedCosts::of(link).reverse_service.map(cost),
            Column::Required => Some(digit(required[id.index()]).into()),
            Column::Demand => {
                (street.demand != 0).then(|| network.demand_scale().display(street.demand).to_string().into())
            }
            Column::Name => street.name.as_deref().map(guarded),
            Column::Id => street.id.as_deref().map(guarded).or_else(|| Some(street.osm_way?.to_string().into())),
        }
    };
    let is_used = |&column: &Column| graph.links().any(|(id, _)| cell(id, column).is_some());
    let columns: Vec<Column> = Column::ALL.into_iter().filter(is_used).collect();
    let mut table = csv::Writer::from_writer(out);
    write_row(&mut table, columns.iter().map(|column| column.name()))?;
    for (id, _) in graph.links() {
        write_row(&mut table, columns.iter().map(|&column| cell(id, column).unwrap_or_default()))?;
    }
    table.flush()?;
    Ok(losses(network, unreachable.len()))
}

fn losses(network: &Network, unreachable: usize) -> Vec<String> {
    let graph = network.graph();
    let parts = [
        ("positions", graph.nodes().any(|node| network.position(node).is_some())),
        ("street shapes", graph.links().any(|(id, _)| !network.street(id).geometry.is_empty())),
        ("OSM node lists", graph.links().any(|(id, _)| !network.street(id).osm_nodes.is_empty())),
        ("the unit of costs", network.unit() != Unit::Unspecified),
        ("the depot", network.depot().is_some()),
        ("the capacity", network.capacity().is_some()),
    ];
    let lost: Vec<&str> = parts.into_iter().filter_map(|(part, is_there)| is_there.then_some(part)).collect();
    let mut notes = Vec::new();
    if !lost.is_empty() {
        notes.push(format!("a link table leaves out what RON would keep: {}", lost.join(", ")));
    }
    if unreachable > 0 {
        notes.push(format!("links out of reach are written as not required: {unreachable}"));
    }
    notes
}

pub(crate) fn write_route(out: impl Write, network: &Network, solution: &Solution) -> io::Result<()> {
    let (graph, scale) = (network.graph(), network.cost_scale());
    let mut table = csv::Writer::from_writer(out);
    write_row(&mut table, ["step", "link", "from", "to", "cost", "service", "total", "name", "id", "way"])?;
    let mut total = 0;
    for (index, step) in solution.route().steps.iter().enumerate() {
        let ((from, to), street) = (step.ends(graph), network.street(step.link));
        let cost = crate::route::step_cost(network, step);
        total += cost;
        let row: [&str; 10] = [
            &(index + 1).to_string(),
            &step.link.to_string(),
            &guarded(network.node_name(from)),
            &guarded(network.node_name(to)),
            &scale.display(cost).to_string(),
            digit(step.service),
            &scale.display(total).to_string(),
            &guarded(street.name.as_deref().unwrap_or_default()),
            &guarded(street.id.as_deref().unwrap_or_default()),
            &street.osm_way.map_or(String::new(), |way| way.to_string()),
        ];
        write_row(&mut table, row)?;
    }
    table.flush()
}

fn digit(truth: bool) -> &'static str {
    if truth { "1" } else { "0" }
}

/// Keeps the kind of an I/O error, which `csv`'s own conversion loses: a closed pipe is no failure.
fn write_row(table: &mut csv::Writer<impl Write>, cells: impl IntoIterator<Item = impl AsRef<str>>) -> io::Result<()> {
    let written = cells.into_iter().try_for_each(|cell| table.write_field(cell.as_ref()));
    written.and_then(|()| table.write_record(None::<&[u8]>)).map_err(|error| match error.kind() {
        csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
        _ => io::Error::other(error),
    })
}
