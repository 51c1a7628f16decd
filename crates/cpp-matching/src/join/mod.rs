//! Minimum T-joins: contract the free edges, split at the cut nodes, and run the blossom method on each block.

mod blocks;
mod ring;
mod solver;
mod zeros;

use crate::duals::checked_degrees;
use crate::graph::{Adjacency, Table, check_shape};
use crate::{Duals, Error, Violation};
use blocks::{Blocks, Neighbour};
use zeros::Contraction;

/// Times and potentials are at most the total weight, and the solver adds up a few of them.
const TOTAL_LIMIT: i64 = 1 << 60;

/// A cheapest T-join, with its proof.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TJoin {
    cost: i64,
    edges: Vec<usize>,
    duals: Duals,
}

impl TJoin {
    /// The total weight of the chosen edges.
    pub fn cost(&self) -> i64 {
        self.cost
    }

    /// The chosen edges' positions in the input, ascending.
    pub fn edges(&self) -> &[usize] {
        &self.edges
    }

    /// The packing of T-odd sets that proves the join optimal.
    pub fn duals(&self) -> &Duals {
        &self.duals
    }

    /// Checks from the duals alone, in O(m log n), that this is a cheapest T-join of the given problem.
    ///
    /// # Errors
    ///
    /// The first condition that fails.
    pub fn verify(
        &self,
        node_count: usize,
        edges: &[(usize, usize, i64)],
        terminals: &[usize],
    ) -> Result<(), Violation> {
        let degrees = checked_degrees(&self.duals, node_count, edges, &self.edges, self.cost)?;
        let is_terminal = mark_terminals(node_count, terminals).map_err(|_| Violation::DifferentProblem)?;
        if let Some(node) = (0..node_count).find(|&node| (degrees[node] % 2 == 1) != is_terminal[node]) {
            return Err(Violation::Degree { node });
        }
        if let Some(edge) = edges.iter().position(|&(_, _, weight)| weight < 0) {
            return Err(Violation::OverloadedEdge { edge });
        }
        self.duals.verify(edges, |node| is_terminal[node], false, self.cost)
    }
}

/// Finds a cheapest set of edges that meets each terminal an odd number of times and every other node an even number.
///
/// An edge is `(node, node, weight)`, with nodes from 0. Parallel edges, loops, zero weights and disconnected graphs
/// are legal. It needs no distance matrix: the worst case is O(n²m log m) time, and street networks take
/// close to linear time and memory.
///
/// ```
/// // With two terminals, a T-join is a shortest path.
/// let edges = [(0, 1, 2), (1, 2, 2), (0, 2, 5)];
/// let join = cpp_matching::t_join(3, &edges, &[0, 2])?;
/// assert_eq!((join.cost(), join.edges()), (4, &[0, 1][..]));
/// # Ok::<(), cpp_matching::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::OddComponent`] if no T-join exists; [`Error::NegativeWeight`]; [`Error::Overflow`] if the weights add up to
/// more than 2⁶⁰; [`Error::EndOutOfRange`], [`Error::TerminalOutOfRange`], [`Error::RepeatedTerminal`] or
/// [`Error::TooLarge`] for a malformed problem.
pub fn t_join(node_count: usize, edges: &[(usize, usize, i64)], terminals: &[usize]) -> Result<TJoin, Error> {
    check_shape(node_count, edges)?;
    check_weights(edges)?;
    let mut odd = mark_terminals(node_count, terminals)?;

    let contraction = Contraction::new(node_count, edges);
    let cluster = &contraction.cluster.0;
    let mut odd_clusters = Table::filled(contraction.cluster_count, false);
    terminals.iter().for_each(|&node| odd_clusters[cluster[node]] ^= true);
    let mut graph = Adjacency::default();
    let crossing = edges.iter().zip(0..).filter_map(|(&(a, b, _), edge)| {
        let (a, b) = (cluster[a], cluster[b]);
        (a != b).then_some([(a, Neighbour { node: b, edge }), (b, Neighbour { node: a, edge })])
    });
    graph.fill(contraction.cluster_count, crossing);
    let blocks = Blocks::new(&graph, odd_clusters).map_err(|mut component| {
        component.sort_unstable();
        let nodes = (0..node_count).filter(|&node| component.binary_search(&cluster[node]).is_ok()).collect();
        Error::OddComponent { nodes }
    })?;

    let mut chosen = vec![false; edges.len()];
    let mut duals = solver::solve(&graph, edges, &blocks, &mut chosen);
    duals.innermost = Table(cluster.iter().map(|&cluster| duals.innermost[cluster]).collect());
    let mut cost = 0;
    for (&(a, b, weight), &chosen) in edges.iter().zip(&chosen) {
        odd[a] ^= chosen;
        odd[b] ^= chosen;
        cost += i64::from(chosen) * weight;
    }
    contraction.pair_up(edges, odd, &mut chosen);
    Ok(TJoin { cost, edges: (0..edges.len()).filter(|&edge| chosen[edge]).collect(), duals })
}

fn check_weights(edges: &[(usize, usize, i64)]) -> Result<(), Error> {
    let mut room = TOTAL_LIMIT;
    for (edge, &(_, _, weight)) in edges.iter().enumerate() {
        if weight < 0 {
            return Err(Error::NegativeWeight { edge });
        }
        room -= weight;
        if room < 0 {
            return Err(Error::Overflow { edge });
        }
    }
    Ok(())
}

fn mark_terminals(node_count: usize, terminals: &[usize]) -> Result<Vec<bool>, Error> {
    let mut is_terminal = vec![false; node_count];
    for &node in terminals {
        let mark = is_terminal.get_mut(node).ok_or(Error::TerminalOutOfRange { node })?;
        if std::mem::replace(mark, true) {
            return Err(Error::RepeatedTerminal { node });
        }
    }
    Ok(is_terminal)
}
