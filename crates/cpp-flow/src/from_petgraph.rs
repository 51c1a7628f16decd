//! Problems from petgraph's graphs.

use petgraph::Directed;
use petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, IntoNodeReferences, NodeIndexable, NodeRef};

use crate::Problem;

impl Problem {
    /// The problem on a directed petgraph graph, given each node's supply and each edge's `(capacity, cost)`.
    ///
    /// Nodes keep their indices. Arcs are numbered in the order of `edge_references`, which for a `Graph` is that of
    /// its edge indices. Needs the feature `petgraph`.
    ///
    /// ```
    /// let mut graph = petgraph::Graph::new();
    /// let (farm, town) = (graph.add_node(3), graph.add_node(-3));
    /// let rail = graph.add_edge(farm, town, (2, 10));
    /// graph.add_edge(farm, town, (5, 40));
    ///
    /// let solution = cpp_flow::Problem::from_petgraph(&graph, |node| *node.1, |edge| *edge.weight()).solve()?;
    /// assert_eq!((solution.cost(), solution.flows()[rail.index()]), (60, 2));
    /// # Ok::<(), cpp_flow::Error>(())
    /// ```
    pub fn from_petgraph<G>(
        graph: G,
        mut supply: impl FnMut(G::NodeRef) -> i64,
        mut capacity_and_cost: impl FnMut(G::EdgeRef) -> (i64, i64),
    ) -> Self
    where
        G: IntoNodeReferences + IntoEdgeReferences + NodeIndexable + GraphProp<EdgeType = Directed>,
    {
        let mut problem = Self::new(graph.node_bound());
        for node in graph.node_references() {
            problem.set_supply(graph.to_index(node.id()), supply(node));
        }
        for edge in graph.edge_references() {
            let (capacity, cost) = capacity_and_cost(edge);
            problem.add_arc(graph.to_index(edge.source()), graph.to_index(edge.target()), capacity, cost);
        }
        problem
    }
}
