//! The links at each node, in one flat array.

use crate::{Cost, Direction, Graph, LinkId, NodeId};

/// What a search makes of one-way links.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directions {
    /// Drive links only as they are open.
    Follow,
    /// Drive every link both ways, at the cost of its cheaper open direction.
    Ignore,
    /// Drive links only against their open directions, to search back from a target.
    Reverse,
}

/// One way to leave a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exit {
    /// The link taken.
    pub link: LinkId,
    /// The direction along the link that leads to `to`.
    pub direction: Direction,
    /// The node reached.
    pub to: NodeId,
    /// The cost of passing.
    pub cost: Cost,
}

/// Every node's exits, in the order of their links.
#[derive(Clone, Debug)]
pub struct Adjacency {
    starts: Vec<u32>,
    exits: Vec<Exit>,
}

impl Adjacency {
    /// Lists the exits, in O(nodes + links).
    pub fn new(graph: &Graph, directions: Directions) -> Self {
        let all = || {
            graph.links().flat_map(move |(id, link)| {
                Direction::BOTH.into_iter().filter_map(move |direction| {
                    let cost = match directions {
                        Directions::Follow => link.passing_cost(direction)?,
                        Directions::Ignore => link.least_passing_cost(),
                        Directions::Reverse => link.passing_cost(direction.reversed())?,
                    };
                    let (from, to) = link.ends(direction);
                    Some((from, Exit { link: id, direction, to, cost }))
                })
            })
        };
        let mut starts = vec![0_u32; graph.node_count() + 1];
        all().for_each(|(from, _)| starts[from.index() + 1] += 1);
        for node in 0..graph.node_count() {
            starts[node + 1] += starts[node];
        }
        let blank = Exit { link: LinkId::new(0), direction: Direction::Forward, to: NodeId::new(0), cost: 0 };
        let mut exits = vec![blank; starts[graph.node_count()] as usize];
        let mut next = starts.clone();
        all().for_each(|(from, exit)| {
            exits[next[from.index()] as usize] = exit;
            next[from.index()] += 1;
        });
        Self { starts, exits }
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The ways to leave a node.
    #[inline]
    pub fn exits(&self, node: NodeId) -> &[Exit] {
        &self.exits[self.starts[node.index()] as usize..self.starts[node.index() + 1] as usize]
    }
}
