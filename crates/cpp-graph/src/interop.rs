//! Conversion to and from petgraph. Node and link positions are kept.

use petgraph::EdgeType;
use petgraph::graph::{DiGraph, IndexType, NodeIndex};

use crate::{Graph, GraphError, Link, LinkId, NodeId};

impl Graph {
    /// Builds a graph from petgraph's, with `link(from, to, weight)` saying what each of its edges is.
    ///
    /// ```
    /// use cpp_graph::{Graph, Link};
    ///
    /// let streets = petgraph::graph::UnGraph::<(), i64>::from_edges([(0, 1, 5), (1, 2, 3)]);
    /// let graph = Graph::from_petgraph(&streets, |from, to, &cost| Link::edge(from, to, cost))?;
    /// assert_eq!(graph.required_cost(), 8);
    /// assert_eq!(graph.to_petgraph().edge_count(), 4);
    /// # Ok::<(), cpp_graph::GraphError>(())
    /// ```
    pub fn from_petgraph<N, E, Kind: EdgeType, Index: IndexType>(
        source: &petgraph::Graph<N, E, Kind, Index>,
        mut link: impl FnMut(NodeId, NodeId, &E) -> Link,
    ) -> Result<Self, GraphError> {
        let node = |index: NodeIndex<Index>| NodeId::new(index.index());
        let links = source.raw_edges().iter().map(|edge| link(node(edge.source()), node(edge.target()), &edge.weight));
        Self::from_links(source.node_count(), links)
    }

    /// A directed graph with an edge for each open direction, weighted by its link and its cost of passing.
    pub fn to_petgraph(&self) -> DiGraph<NodeId, (LinkId, crate::Cost)> {
        let mut target = DiGraph::with_capacity(self.node_count(), 2 * self.link_count());
        for node in self.nodes() {
            target.add_node(node);
        }
        for (id, link) in self.links() {
            for direction in crate::Direction::BOTH {
                if let Some(cost) = link.passing_cost(direction) {
                    let (from, to) = link.ends(direction);
                    target.add_edge(NodeIndex::new(from.index()), NodeIndex::new(to.index()), (id, cost));
                }
            }
        }
        target
    }
}
