//! Strongly connected components, by Kosaraju's two searches in O(nodes + links).

use crate::{Adjacency, Directions, Graph, NodeId};

/// The witness that a graph is not strongly connected.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("no path leads from node {from} to node {to}")]
pub struct Unreachable {
    /// No path leads from here to `to`.
    pub from: NodeId,
    /// No path leads here from `from`.
    pub to: NodeId,
}

/// The strongly connected components, numbered so that no link leads to a lower number.
#[derive(Clone, Debug)]
pub struct Components {
    labels: Vec<u32>,
    count: usize,
}

impl Components {
    /// How many components there are.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The number of a node's component.
    pub fn of(&self, node: NodeId) -> usize {
        self.labels[node.index()] as usize
    }

    /// Which of two nodes cannot reach the other; `None` if they share a component.
    pub fn witness(&self, first: NodeId, second: NodeId) -> Option<Unreachable> {
        let (from, to) = if self.of(first) > self.of(second) { (first, second) } else { (second, first) };
        (self.of(first) != self.of(second)).then_some(Unreachable { from, to })
    }
}

impl Graph {
    /// The strongly connected components, in O(nodes + links).
    pub fn strong_components(&self) -> Components {
        let order = finishing_order(&Adjacency::new(self, Directions::Follow));
        let reverse = Adjacency::new(self, Directions::Reverse);
        let mut components = Components { labels: vec![u32::MAX; self.node_count()], count: 0 };
        let mut pending = Vec::new();
        for &root in order.iter().rev() {
            if components.labels[root.index()] != u32::MAX {
                continue;
            }
            pending.push(root);
            while let Some(node) = pending.pop() {
                if components.labels[node.index()] == u32::MAX {
                    components.labels[node.index()] = components.count as u32;
                    pending.extend(reverse.exits(node).iter().map(|exit| exit.to));
                }
            }
            components.count += 1;
        }
        components
    }

    /// Checks that every node can reach every other, in O(nodes + links).
    ///
    /// ```
    /// use cpp_graph::{Graph, Link, NodeId, Unreachable};
    ///
    /// let [a, b] = [0, 1].map(NodeId::new);
    /// let graph = Graph::from_links(2, [Link::arc(a, b, 1)])?;
    /// assert_eq!(graph.check_strongly_connected(), Err(Unreachable { from: b, to: a }));
    /// # Ok::<(), cpp_graph::GraphError>(())
    /// ```
    pub fn check_strongly_connected(&self) -> Result<(), Unreachable> {
        let components = self.strong_components();
        self.nodes().find_map(|node| components.witness(NodeId::new(0), node)).map_or(Ok(()), Err)
    }
}

fn finishing_order(adjacency: &Adjacency) -> Vec<NodeId> {
    let mut seen = vec![false; adjacency.node_count()];
    let mut order = Vec::with_capacity(seen.len());
    let mut path = Vec::new();
    for root in (0..seen.len()).map(NodeId::new) {
        if !std::mem::replace(&mut seen[root.index()], true) {
            path.push((root, adjacency.exits(root).iter()));
        }
        while let Some((node, exits)) = path.last_mut() {
            if let Some(exit) = exits.find(|exit| !seen[exit.to.index()]) {
                seen[exit.to.index()] = true;
                path.push((exit.to, adjacency.exits(exit.to).iter()));
            } else {
                order.push(*node);
                path.pop();
            }
        }
    }
    order
}
