//! The even variation (the dissertation's 4.4): a minimum T-join of the odd nodes, found on the sparse graph.

use cpp_graph::{LinkId, NodeId, Partition};

use crate::{Error, Variation};

/// Which links the even variation may copy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Over {
    /// Edges and arcs.
    AllLinks,
    /// Two-way edges only, which keeps a balanced variation balanced.
    EdgesOnly,
}

impl Variation<'_> {
    /// Adds the cheapest copies that make every degree even, in the time of one T-join.
    pub fn even(&self, over: Over) -> Result<Self, Error> {
        let _span = tracing::info_span!("even variation").entered();
        let graph = self.graph;
        let (ids, edges): (Vec<LinkId>, Vec<_>) = (graph.links())
            .filter(|(_, link)| over == Over::AllLinks || link.is_two_way())
            .map(|(id, link)| (id, (link.from.index(), link.to.index(), link.cost)))
            .unzip();
        let odd: Vec<usize> = self.traversals.odd_nodes(graph).iter().map(|node| node.index()).collect();
        let join = cpp_matching::t_join(graph.node_count(), &edges, &odd)
            .map_err(|_| unpaired_node(graph.node_count(), &edges, &odd).map_or(Error::Overflow, Error::NotEven))?;
        let mut traversals = self.traversals.clone();
        join.edges().iter().for_each(|&position| traversals.add_copy(graph, ids[position]));
        Self::priced(graph, traversals)
    }
}

/// An odd node in a connected piece that holds an odd number of them.
fn unpaired_node(node_count: usize, edges: &[(usize, usize, i64)], odd: &[usize]) -> Option<NodeId> {
    let mut pieces = Partition::new(node_count);
    for &(first, second, _) in edges {
        pieces.merge(first, second);
    }
    let mut unpaired = vec![false; node_count];
    odd.iter().for_each(|&node| unpaired[pieces.leader(node)] ^= true);
    odd.iter().copied().find(|&node| unpaired[pieces.leader(node)]).map(NodeId::new)
}
