//! OpenStreetMap in three layers: a parser for each format (`pbf`) fills an `extract`, `rules` say what its tags mean,
//! and `split` cuts its roads at crossings. Roads that no route can reach stay in the network, for the solver to list.

mod extract;
mod pbf;
mod rules;
mod split;

use cpp_graph::{Cost, Link};
use cpp_streets::{Coordinates, Network, Position, Scale, Street, Unit};

use self::extract::{Extract, Node};
use self::rules::{Omission, Travel};
use self::split::Stretches;
use crate::ReadError;

/// Decimetres: finer than any map is surveyed.
const LENGTH_SCALE: Scale = Scale::new(1);

/// How many way ids a note names.
const EXAMPLES: usize = 3;

/// Reads the roads of an `.osm.pbf` file.
pub(crate) fn read_pbf(bytes: &[u8]) -> Result<Network, ReadError> {
    let extract = tracing::info_span!("decode").in_scope(|| pbf::parse(bytes)).map_err(ReadError::new)?;
    tracing::info_span!("split").in_scope(|| build_network(extract))
}

fn build_network(extract: Extract) -> Result<Network, ReadError> {
    let stretches = Stretches::new(extract);
    let mut builder = Network::builder();
    builder.set_map(true).set_coordinates(Coordinates::Geographic).set_unit(Unit::Metres).set_cost_scale(LENGTH_SCALE);
    for (road, nodes) in stretches.iter() {
        let [from, to] = [nodes[0], nodes[nodes.len() - 1]].map(|end| {
            let node = builder.node(&end.id.to_string());
            builder.set_position(node, position(end));
            node
        });
        let mut street = Street::default();
        street.name = road.name.as_deref().map(str::to_owned);
        street.geometry = nodes.iter().copied().map(position).collect();
        street.osm_way = Some(road.way);
        street.osm_nodes = nodes.iter().map(|node| node.id).collect();
        let cost = length(&street.geometry);
        let link = if road.travel == Travel::Both { Link::edge(from, to, cost) } else { Link::arc(from, to, cost) };
        builder.add_link(link, street)?;
    }

    let notes: Vec<String> = stretches.omissions().chunk_by(|one, other| one.0 == other.0).map(describe).collect();
    if builder.network().graph().link_count() == 0 {
        let reasons: String = notes.iter().map(|note| format!("\n  {note}")).collect();
        return Err(ReadError::new(format!(
            "the map has no road to drive: export an area with streets, and their nodes with them{reasons}"
        )));
    }
    for note in notes {
        builder.note(note);
    }
    Ok(builder.build())
}

/// Counts the roads that share one reason, and names the first few.
fn describe(omissions: &[(Omission, i64)]) -> String {
    let count = omissions.len();
    let plural = if count == 1 { "" } else { "s" };
    let ways: Vec<String> = omissions.iter().take(EXAMPLES).map(|(_, way)| way.to_string()).collect();
    let more = if count > EXAMPLES { ", ..." } else { "" };
    format!("{count} road{plural} {} (way{plural} {}{more})", omissions[0].0.description(), ways.join(", "))
}

fn position(node: Node) -> Position {
    Position { x: node.longitude(), y: node.latitude() }
}

/// The length along great circles, rounded once for the whole line.
fn length(line: &[Position]) -> Cost {
    let metres: f64 = line.windows(2).map(|pair| pair[0].metres_to(pair[1])).sum();
    (metres * LENGTH_SCALE.factor() as f64).round() as Cost
}
