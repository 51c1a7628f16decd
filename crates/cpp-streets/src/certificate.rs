//! Carries a certificate from the part that was solved to the whole network, in the time of one T-join.
//!
//! Nodes that lead into the part lie above all of its potentials, and the other nodes below. No link climbs from one
//! level to another, so no reduced cost is negative. The levels are a route's cost apart, so that a T-join gains
//! nothing by leaving the part.

use cpp_graph::{Cost, Directions, Graph, NodeId};
use cpp_mixed::{Certificate, CertificateError};

use crate::reach::reached;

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
    let potentials = numbers.iter().zip(reached(whole, anchor, Directions::Reverse)).map(|place| match place {
        (Some(node), _) => known[node.index()],
        (None, true) => above,
        (None, false) => below,
    });
    Certificate::new(whole, potentials.collect(), denominator)
}
