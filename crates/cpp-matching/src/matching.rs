//! Minimum-cost perfect matching on a general graph.

use crate::duals::checked_degrees;
use crate::engine::{Edge, Engine};
use crate::graph::check_shape;
use crate::{Duals, Error, Violation};

/// Potentials stay within a small multiple of the node count times the largest weight.
const MAGNITUDE_LIMIT: u64 = 1 << 57;

/// A cheapest perfect matching, with its proof.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Matching {
    cost: i64,
    edges: Vec<usize>,
    mates: Vec<usize>,
    duals: Duals,
}

impl Matching {
    /// The total weight of the matched edges.
    pub fn cost(&self) -> i64 {
        self.cost
    }

    /// The matched edges' positions in the input, ascending.
    pub fn edges(&self) -> &[usize] {
        &self.edges
    }

    /// For each node, the node it is matched to.
    pub fn mates(&self) -> &[usize] {
        &self.mates
    }

    /// The odd sets that prove the matching optimal.
    pub fn duals(&self) -> &Duals {
        &self.duals
    }

    /// Checks from the duals alone, in O(m log n), that this is a cheapest perfect matching of the given graph.
    ///
    /// # Errors
    ///
    /// The first condition that fails.
    pub fn verify(&self, node_count: usize, edges: &[(usize, usize, i64)]) -> Result<(), Violation> {
        let degrees = checked_degrees(&self.duals, node_count, edges, &self.edges, self.cost)?;
        if let Some(node) = degrees.iter().position(|&degree| degree != 1) {
            return Err(Violation::Degree { node });
        }
        self.duals.verify(edges, |_| true, true, self.cost)
    }
}

/// Finds a cheapest set of edges that meets every node exactly once.
///
/// An edge is `(node, node, weight)`, with nodes from 0. Weights may be negative, so negating them gives a heaviest
/// perfect matching. Parallel edges are legal, and loops are never chosen. The worst case is O(n²m log m) time, and sparse
/// graphs take far less.
///
/// ```
/// let edges = [(0, 1, 1), (1, 2, -4), (2, 3, 1), (3, 0, 7)];
/// let matching = cpp_matching::perfect_matching(4, &edges)?;
/// assert_eq!((matching.cost(), matching.mates()), (2, &[1, 0, 3, 2][..]));
/// # Ok::<(), cpp_matching::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::NoPerfectMatching`] with its witness; [`Error::Overflow`] if a weight's magnitude times `node_count`
/// exceeds 2⁵⁷; [`Error::EndOutOfRange`] or [`Error::TooLarge`] for a malformed graph.
pub fn perfect_matching(node_count: usize, edges: &[(usize, usize, i64)]) -> Result<Matching, Error> {
    check_shape(node_count, edges)?;
    let limit = MAGNITUDE_LIMIT / node_count.max(1) as u64;
    if let Some(edge) = edges.iter().position(|&(_, _, weight)| weight.unsigned_abs() > limit) {
        return Err(Error::Overflow { edge });
    }
    let candidates: Vec<usize> = (0..edges.len()).filter(|&edge| edges[edge].0 != edges[edge].1).collect();
    let mut engine = Engine::default();
    let given = candidates.iter().map(|&edge| edges[edge]);
    engine.edges.refill(given.map(|(a, b, weight)| Edge::new(a as u32, b as u32, weight)));
    if !engine.solve_matching(node_count) {
        return Err(engine.obstacle());
    }
    let mut matching = Matching { cost: 0, edges: Vec::new(), mates: vec![0; node_count], duals: Duals::empty(0) };
    engine.write_duals(&mut matching.duals);
    engine.take_edges(|candidate| {
        let edge = candidates[candidate as usize];
        let (a, b, weight) = edges[edge];
        matching.edges.push(edge);
        matching.cost += weight;
        (matching.mates[a], matching.mates[b]) = (b, a);
    });
    Ok(matching)
}
