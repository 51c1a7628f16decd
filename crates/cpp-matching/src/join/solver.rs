//! Solving the blocks one after another, and putting their edges and duals together.

use super::blocks::{Blocks, Neighbour};
use super::ring;
use crate::Duals;
use crate::engine::{Edge, Engine};
use crate::graph::{Adjacency, NONE, Table};

/// Marks the edges of a cheapest T-join in `chosen`, and returns its duals.
pub(super) fn solve(
    graph: &Adjacency<Neighbour>,
    edges: &[(usize, usize, i64)],
    blocks: &Blocks,
    chosen: &mut [bool],
) -> Duals {
    let node_count = blocks.odd.0.len();
    let mut duals = Duals::empty(node_count);
    let mut solver = BlockSolver {
        graph,
        edges,
        engine: Engine::default(),
        local: Table::filled(node_count, NONE),
        is_terminal: Vec::new(),
        originals: Table::default(),
        latest: Table::default(),
        duals: Duals::empty(0),
        placed: Table::default(),
    };
    for block in blocks.blocks.iter().rev() {
        let members = &blocks.members[block.members.clone()];
        let around_head = duals.innermost[block.head];
        if !members.iter().any(|&node| blocks.odd[node]) {
            members.iter().for_each(|&node| duals.innermost[node] = around_head);
        } else if let [node] = *members {
            let bridges = graph.of(node).iter().filter(|neighbour| neighbour.node == block.head);
            let (weight, edge) =
                bridges.map(|bridge| (edges[bridge.edge as usize].2, bridge.edge)).min().expect("a block is connected");
            chosen[edge as usize] = true;
            duals.innermost[node] = duals.nest(around_head, 2 * weight);
        } else {
            solver.load(block.head, members, &blocks.odd);
            solver.solve(chosen);
            solver.graft_duals(around_head, members, &mut duals);
        }
    }
    duals
}

/// Memory for one block at a time. Within a block the head is node 0 and the members follow.
struct BlockSolver<'a> {
    graph: &'a Adjacency<Neighbour>,
    edges: &'a [(usize, usize, i64)],
    engine: Engine,
    /// Each node's number in the block being loaded, or `NONE`.
    local: Table<u32>,
    is_terminal: Vec<bool>,
    /// Each edge's position in the input.
    originals: Table<u32>,
    /// For each node, the last edge to it from a later node.
    latest: Table<u32>,
    duals: Duals,
    /// Where each of the block's sets went among those of the whole graph. Index 0 is what lies outside them all.
    placed: Table<Option<u32>>,
}

impl BlockSolver<'_> {
    /// Gives the engine a block, with only the lightest of any parallel edges.
    fn load(&mut self, head: u32, members: &[u32], odd: &Table<bool>) {
        self.is_terminal.clear();
        self.is_terminal.push(members.iter().fold(false, |parity, &node| parity ^ odd[node]));
        self.is_terminal.extend(members.iter().map(|&node| odd[node]));
        self.engine.edges.0.clear();
        self.originals.0.clear();
        self.latest.refill(std::iter::repeat_n(NONE, members.len() + 1));
        self.local[head] = 0;
        for (&node, near) in members.iter().zip(1..) {
            self.local[node] = near;
            let own_edges = self.originals.count();
            for neighbour in self.graph.of(node) {
                let far = self.local[neighbour.node];
                if far == NONE {
                    continue;
                }
                let weight = self.edges[neighbour.edge as usize].2;
                let twin = self.latest[far];
                if twin == NONE || twin < own_edges {
                    self.latest[far] = self.originals.add(neighbour.edge);
                    self.engine.edges.add(Edge::new(far, near, weight));
                } else if weight < self.edges[self.originals[twin] as usize].2 {
                    self.originals[twin] = neighbour.edge;
                    self.engine.edges[twin] = Edge::new(far, near, weight);
                }
            }
        }
        members.iter().chain([&head]).for_each(|&node| self.local[node] = NONE);
    }

    /// Marks the loaded block's edges in `chosen`, and keeps its duals.
    fn solve(&mut self, chosen: &mut [bool]) {
        let originals = &mut self.originals.0;
        let count = originals.len();
        if count == self.is_terminal.len() {
            // The search went round the cycle in order; only the last node's two edges may have come either way.
            if self.latest[0] as usize != count - 1 {
                originals.swap(count - 2, count - 1);
            }
            let weights: Vec<i64> = originals.iter().map(|&edge| self.edges[edge as usize].2).collect();
            ring::solve(&weights, &self.is_terminal, &mut self.duals, |edge| chosen[originals[edge] as usize] = true);
        } else {
            self.engine.solve_t_join(&self.is_terminal);
            self.engine.write_duals(&mut self.duals);
            self.engine.take_edges(|edge| chosen[originals[edge as usize] as usize] = true);
        }
    }

    /// Adds the block's sets to `whole`. A set that holds the head is replaced by its complement, which the same edges
    /// leave; all then fit inside `around_head`, and the family stays laminar.
    fn graft_duals(&mut self, around_head: u32, members: &[u32], whole: &mut Duals) {
        let Duals { sets, innermost } = &self.duals;
        let slot = |set: u32| set.wrapping_add(1);
        self.placed.refill(std::iter::repeat_n(None, sets.0.len() + 1));
        let (mut set, mut place) = (innermost[0], around_head);
        self.placed[slot(set)] = Some(place);
        while set != NONE {
            place = whole.nest(place, sets[set].twice_value);
            set = sets[set].parent;
            self.placed[slot(set)] = Some(place);
        }
        for set in 0..sets.count() {
            if let (None, Some(parent)) = (self.placed[slot(set)], self.placed[slot(sets[set].parent)]) {
                self.placed[slot(set)] = Some(whole.nest(parent, sets[set].twice_value));
            }
        }
        for (&node, local) in members.iter().zip(1..) {
            whole.innermost[node] = self.placed[slot(innermost[local])].expect("parents are placed first");
        }
    }
}
