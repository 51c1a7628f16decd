//! Floyd's method (the dissertation's 3.1.2), in O(nodes³) time and O(nodes²) memory.
//!
//! Invariant: after round `k`, each entry is the shortest path whose inner nodes are all among the first `k`.

use cpp_graph::{Adjacency, Cost, Directions, Exit, Graph, NodeId, Step};

/// The shortest path between every two nodes.
#[derive(Clone, Debug)]
pub struct AllPairs {
    node_count: usize,
    distances: Vec<Option<Cost>>,
    first_exits: Vec<Option<Exit>>,
}

/// The shortest paths between all pairs, in O(nodes³) time and O(nodes²) memory: for small graphs.
pub fn floyd(graph: &Graph, directions: Directions) -> AllPairs {
    let (node_count, adjacency) = (graph.node_count(), Adjacency::new(graph, directions));
    let cells = node_count * node_count;
    let mut pairs = AllPairs { node_count, distances: vec![None; cells], first_exits: vec![None; cells] };
    for node in graph.nodes() {
        pairs.offer(node, node, 0, None);
        adjacency.exits(node).iter().for_each(|&exit| pairs.offer(node, exit.to, exit.cost, Some(exit)));
    }
    for via in graph.nodes() {
        for from in graph.nodes() {
            let Some(first_leg) = pairs.distance(from, via) else { continue };
            let first_exit = pairs.first_exits[pairs.cell(from, via)];
            for to in graph.nodes() {
                if let Some(second_leg) = pairs.distance(via, to) {
                    pairs.offer(from, to, first_leg + second_leg, first_exit);
                }
            }
        }
    }
    pairs
}

impl AllPairs {
    fn cell(&self, from: NodeId, to: NodeId) -> usize {
        from.index() * self.node_count + to.index()
    }

    fn offer(&mut self, from: NodeId, to: NodeId, distance: Cost, first_exit: Option<Exit>) {
        let cell = self.cell(from, to);
        if self.distances[cell].is_none_or(|known| distance < known) {
            (self.distances[cell], self.first_exits[cell]) = (Some(distance), first_exit);
        }
    }

    /// The length of the shortest path, if there is one.
    pub fn distance(&self, from: NodeId, to: NodeId) -> Option<Cost> {
        self.distances[self.cell(from, to)]
    }

    /// The steps of the shortest path, if there is one.
    pub fn path(&self, from: NodeId, to: NodeId) -> Option<Vec<Step>> {
        self.distance(from, to)?;
        let leave = |node: NodeId| self.first_exits[self.cell(node, to)];
        let exits = std::iter::successors(leave(from), |exit| leave(exit.to));
        Some(exits.map(|exit| Step { link: exit.link, direction: exit.direction, service: false }).collect())
    }
}
