//! The same solvers for [`petgraph`] graphs, with the feature `petgraph`. Directions are ignored.
//!
//! ```
//! use petgraph::graph::UnGraph;
//!
//! let graph = UnGraph::<(), i64>::from_edges([(0, 1, 3), (1, 2, 1), (2, 3, 3), (3, 0, 9)]);
//! let matched = cpp_matching::petgraph::perfect_matching(&graph, |edge| *edge.weight())?;
//! assert_eq!(matched.solution().cost(), 6);
//! assert_eq!(graph.edge_endpoints(matched.edges()[1]), Some((2.into(), 3.into())));
//!
//! let joined = cpp_matching::petgraph::t_join(&graph, |edge| *edge.weight(), [0.into(), 3.into()])?;
//! assert_eq!(joined.edges(), [0.into(), 1.into(), 2.into()]);
//! let edges = cpp_matching::petgraph::edge_list(&graph, |edge| *edge.weight());
//! assert_eq!(joined.solution().verify(4, &edges, &[0, 3]), Ok(()));
//! # Ok::<(), cpp_matching::Error>(())
//! ```

use crate::{Error, Matching, TJoin};
use petgraph::visit::{EdgeRef, IntoEdgeReferences, NodeCompactIndexable, NodeIndexable};

/// A solution together with its edges as the graph names them.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Selection<EdgeId, Solution> {
    edges: Vec<EdgeId>,
    solution: Solution,
}

impl<EdgeId, Solution> Selection<EdgeId, Solution> {
    /// The chosen edges.
    pub fn edges(&self) -> &[EdgeId] {
        &self.edges
    }

    /// The cost and the duals, with nodes and edges numbered as in [`edge_list`].
    pub fn solution(&self) -> &Solution {
        &self.solution
    }
}

/// The graph's edges in the order of `edge_references`, with nodes by `to_index`. Errors and `verify` count so.
pub fn edge_list<G>(graph: G, mut weight: impl FnMut(G::EdgeRef) -> i64) -> Vec<(usize, usize, i64)>
where
    G: IntoEdgeReferences + NodeIndexable,
{
    let numbered = |edge: G::EdgeRef| (graph.to_index(edge.source()), graph.to_index(edge.target()), weight(edge));
    graph.edge_references().map(numbered).collect()
}

fn edge_ids<G: IntoEdgeReferences>(graph: G, positions: &[usize]) -> Vec<G::EdgeId> {
    let ids: Vec<_> = graph.edge_references().map(|edge| edge.id()).collect();
    positions.iter().map(|&position| ids[position]).collect()
}

/// Finds a cheapest perfect matching.
///
/// # Errors
///
/// Those of [`crate::perfect_matching`].
pub fn perfect_matching<G>(
    graph: G,
    weight: impl FnMut(G::EdgeRef) -> i64,
) -> Result<Selection<G::EdgeId, Matching>, Error>
where
    G: IntoEdgeReferences + NodeCompactIndexable,
{
    let solution = crate::perfect_matching(graph.node_bound(), &edge_list(graph, weight))?;
    Ok(Selection { edges: edge_ids(graph, solution.edges()), solution })
}

/// Finds a cheapest T-join.
///
/// # Errors
///
/// Those of [`crate::t_join`].
pub fn t_join<G>(
    graph: G,
    weight: impl FnMut(G::EdgeRef) -> i64,
    terminals: impl IntoIterator<Item = G::NodeId>,
) -> Result<Selection<G::EdgeId, TJoin>, Error>
where
    G: IntoEdgeReferences + NodeIndexable,
{
    let terminals: Vec<usize> = terminals.into_iter().map(|node| graph.to_index(node)).collect();
    let solution = crate::t_join(graph.node_bound(), &edge_list(graph, weight), &terminals)?;
    Ok(Selection { edges: edge_ids(graph, solution.edges()), solution })
}
