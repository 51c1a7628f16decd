//! Dijkstra's method (the dissertation's 3.1.3), in O(links × log links).
//!
//! Invariant: nodes are settled in order of distance, and a settled node's distance is final.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cpp_graph::{Adjacency, Cost, Direction, Directions, Exit, Graph, LinkId, NodeId, Step};

const UNREACHED: Cost = Cost::MAX;

/// A distance and then a node, in one number, so that the heap compares them without a branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Queued(i128);

impl Queued {
    #[inline]
    fn new(distance: Cost, node: NodeId) -> Self {
        Self(i128::from(distance) << 64 | node.index() as i128)
    }

    #[inline]
    fn parts(self) -> (Cost, NodeId) {
        ((self.0 >> 64) as Cost, NodeId::new(self.0 as u32 as usize))
    }
}

/// The shortest paths from `source` to every node, in O(links × log links).
pub fn dijkstra(graph: &Graph, source: NodeId, directions: Directions) -> Search {
    let mut search = Search::new(graph.node_count());
    search.add_source(source, 0);
    search.finish(&Adjacency::new(graph, directions));
    search
}

/// A search that can start from several nodes, stop early, and be reused at the cost of the nodes it reached.
///
/// ```
/// use cpp_graph::{Adjacency, Directions, Graph, Link, NodeId};
///
/// let [a, b, c] = [0, 1, 2].map(NodeId::new);
/// let graph = Graph::from_links(3, [Link::edge(a, b, 2), Link::edge(b, c, 3)])?;
/// let adjacency = Adjacency::new(&graph, Directions::Follow);
/// let mut search = cpp_paths::Search::new(3);
/// search.add_source(c, 0);
/// assert_eq!(search.settle_next(&adjacency), Some((c, 0)));
/// assert_eq!(search.settle_next(&adjacency), Some((b, 3)));
/// # Ok::<(), cpp_graph::GraphError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Search {
    distances: Vec<Cost>,
    arrivals: Vec<Option<(NodeId, LinkId, Direction)>>,
    reached: Vec<NodeId>,
    queue: BinaryHeap<Reverse<Queued>>,
}

impl Search {
    /// A search with no source yet.
    pub fn new(node_count: usize) -> Self {
        Self {
            distances: vec![UNREACHED; node_count],
            arrivals: vec![None; node_count],
            reached: Vec::new(),
            queue: BinaryHeap::new(),
        }
    }

    /// Forgets every source and distance.
    pub fn clear(&mut self) {
        self.reached.drain(..).for_each(|node| self.distances[node.index()] = UNREACHED);
        self.queue.clear();
    }

    /// Starts from `node` too, at this distance, which may be negative.
    pub fn add_source(&mut self, node: NodeId, distance: Cost) {
        self.offer(node, distance, None);
    }

    #[inline]
    fn offer(&mut self, node: NodeId, distance: Cost, arrival: Option<(NodeId, LinkId, Direction)>) {
        let known = &mut self.distances[node.index()];
        if distance < *known {
            if std::mem::replace(known, distance) == UNREACHED {
                self.reached.push(node);
            }
            self.arrivals[node.index()] = arrival;
            self.queue.push(Reverse(Queued::new(distance, node)));
        }
    }

    /// Settles the nearest node that is left, and returns it with its distance.
    pub fn settle_next(&mut self, adjacency: &Adjacency) -> Option<(NodeId, Cost)> {
        self.settle_next_with(adjacency, |_, exit| Some(exit.cost))
    }

    /// As [`Search::settle_next`], with `cost(from, exit)` giving each exit's cost, or `None` to close it.
    /// Costs must not be negative. A node farther than 64 bits can tell counts as not reached.
    #[inline]
    pub fn settle_next_with(
        &mut self,
        adjacency: &Adjacency,
        mut cost: impl FnMut(NodeId, &Exit) -> Option<Cost>,
    ) -> Option<(NodeId, Cost)> {
        let (distance, node) = loop {
            let (distance, node) = self.queue.pop()?.0.parts();
            if distance == self.distances[node.index()] {
                break (distance, node);
            }
        };
        for exit in adjacency.exits(node) {
            if let Some(cost) = cost(node, exit) {
                debug_assert!(cost >= 0, "Dijkstra's method needs non-negative costs");
                self.offer(exit.to, distance.saturating_add(cost), Some((node, exit.link, exit.direction)));
            }
        }
        Some((node, distance))
    }

    /// Settles every node that can be reached.
    pub fn finish(&mut self, adjacency: &Adjacency) {
        while self.settle_next(adjacency).is_some() {}
    }

    /// The least distance found to a node, final once the node is settled.
    #[inline]
    pub fn distance(&self, node: NodeId) -> Option<Cost> {
        Some(self.distances[node.index()]).filter(|&distance| distance != UNREACHED)
    }

    /// The node before this one on its path, and the step from there; `None` at a source or a node not reached.
    #[inline]
    pub fn arrival(&self, node: NodeId) -> Option<(NodeId, Step)> {
        self.distance(node)?;
        self.arrivals[node.index()].map(|(from, link, direction)| (from, Step { link, direction, service: false }))
    }

    /// The steps from the nearest source to `target`.
    pub fn path(&self, target: NodeId) -> Option<Vec<Step>> {
        self.distance(target)?;
        let arrivals = std::iter::successors(self.arrival(target), |&(from, _)| self.arrival(from));
        let mut steps: Vec<Step> = arrivals.map(|(_, step)| step).collect();
        steps.reverse();
        Some(steps)
    }
}
