//! Splitting a T-join at the cut nodes, by one depth-first search in O(n + m).
//!
//! Every cycle lies within one block (biconnected component), so each block is a T-join of its own. A cut node is a
//! terminal of a block if the part of the graph behind it holds an odd number of terminals.

use crate::graph::{Adjacency, NONE, Table};
use std::ops::Range;

/// An edge seen from one end.
#[derive(Clone, Copy, Default)]
pub(super) struct Neighbour {
    pub node: u32,
    pub edge: u32,
}

pub(super) struct Block {
    /// The node by which the block hangs from the rest of its component.
    pub head: u32,
    /// Where its other nodes are in [`Blocks::members`].
    pub members: Range<usize>,
}

pub(super) struct Blocks {
    /// Each block comes after those that hang from it.
    pub blocks: Vec<Block>,
    pub members: Vec<u32>,
    /// Whether a node is a terminal of the one block of which it is a member and not the head.
    pub odd: Table<bool>,
}

struct Visit {
    node: u32,
    unexplored: Range<u32>,
    /// The earliest node that the subtree has an edge to, by order of discovery.
    low: u32,
    /// Where the node is among those that have no block yet.
    position: u32,
    subtree_odd: bool,
}

impl Blocks {
    /// Fails with the nodes of a component that holds an odd number of terminals.
    pub fn new(graph: &Adjacency<Neighbour>, odd: Table<bool>) -> Result<Self, Vec<u32>> {
        let mut order = Table::filled(odd.0.len(), NONE);
        let mut found = Self { blocks: Vec::new(), members: Vec::with_capacity(odd.0.len()), odd };
        let (mut ancestors, mut open) = (Vec::new(), Vec::new());
        let mut discovered = 0;
        for root in 0..order.count() {
            if order[root] != NONE {
                continue;
            }
            let first_member = found.members.len();
            let mut discover = |node, order: &mut Table<u32>, open: &mut Vec<u32>, subtree_odd| {
                order[node] = discovered;
                discovered += 1;
                open.push(node);
                let position = open.len() as u32 - 1;
                Visit { node, unexplored: graph.positions(node), low: order[node], position, subtree_odd }
            };
            let mut visit = discover(root, &mut order, &mut open, found.odd[root]);
            loop {
                if let Some(position) = visit.unexplored.next() {
                    let next = graph.item(position).node;
                    if order[next] == NONE {
                        let child = discover(next, &mut order, &mut open, found.odd[next]);
                        ancestors.push(std::mem::replace(&mut visit, child));
                    } else {
                        visit.low = visit.low.min(order[next]);
                    }
                } else if let Some(parent) = ancestors.pop() {
                    let child = std::mem::replace(&mut visit, parent);
                    visit.low = visit.low.min(child.low);
                    visit.subtree_odd ^= child.subtree_odd;
                    if child.low >= order[visit.node] {
                        let start = found.members.len();
                        found.members.extend(open.drain(child.position as usize..));
                        found.blocks.push(Block { head: visit.node, members: start..found.members.len() });
                        found.odd[visit.node] ^= child.subtree_odd;
                    }
                } else {
                    break;
                }
            }
            if visit.subtree_odd {
                return Err([&[root], &found.members[first_member..]].concat());
            }
            open.clear();
        }
        Ok(found)
    }
}
