//! Carries a certificate from the part that was solved to the whole network, in the time of one T-join.
//!
//! Nodes that lead into the part lie above all of its potentials, and the other nodes below. No link climbs from one
//! level to another, so no reduced cost is negative. The levels are a route's cost apart, so that a T-join gains
//! nothing by leaving the part.

use cpp_graph::{Cost, Directions, Graph, NodeId};
use cpp_mixed::{Certificate, CertificateError};

/// `numbers` holds each node's id in the part, of which `anchor` is a node.
pub(crate) fn extended(
    whole: &Graph,
    anchor: NodeId,
    numbers: &[Option<NodeId>],
    of_part: &Certificate,
    route_cost: Cost,
) -> Result<Certificate, CertificateError> {
    let (known, denominator) = (of_part.potentials(), of_part.denominator());
    let margin = route_cost.saturating_mul(denominator.into());
    let above = known.iter().copied().fold(0, i64::max).saturating_add(margin);
    let below = known.iter().copied().fold(0, i64::min).saturating_sub(margin);
    let way_in = cpp_paths::dijkstra(whole, anchor, Directions::Reverse);
    let potentials = whole.nodes().map(|node| match (numbers[node.index()], way_in.distance(node)) {
        (Some(number), _) => known[number.index()],
        (None, Some(_)) => above,
        (None, None) => below,
    });
    Certificate::new(whole, potentials.collect(), denominator)
}
