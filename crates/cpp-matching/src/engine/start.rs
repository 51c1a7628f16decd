//! The state at time zero.

use super::{Arc, Arrival, Engine, Layer, Link, List, Motion, NEVER, NONE, Node, Region, STILL, Tree};
use std::iter::repeat_n;

impl Engine {
    pub(super) fn reset(&mut self, node_count: usize, is_terminal: impl Fn(u32) -> bool) {
        let arcs = self.edges.0.iter().zip(0..).map(|(&super::Edge { ends: [a, b], twice_weight }, edge)| {
            [(a, Arc { head: b, edge, twice_weight }), (b, Arc { head: a, edge, twice_weight })]
        });
        self.arcs.fill(node_count, arcs);
        let nodes = 0..node_count as u32;
        let source = |node| if is_terminal(node) { node } else { NONE };
        self.nodes.refill(nodes.clone().map(|node| Node { offset: 0, region: node, source: source(node) }));
        self.arrivals.refill(repeat_n(Arrival { path: NONE, below: Layer::Terminal }, node_count));
        self.motions.refill(repeat_n(Motion { intercept: 0, tree: NONE, rate: STILL, keeps_lists: false }, node_count));
        self.regions.refill(nodes.map(|node| Region {
            mate: Link::ABSENT,
            parent: Link::ABSENT,
            top: Layer::Terminal,
            volume: self.arcs.positions(node).len() as u32,
            awaiting_growth: List::default(),
            awaiting_rest: List::default(),
            visited: false,
        }));
        self.trees.refill(repeat_n(Tree::default(), node_count));
        self.due.refill(repeat_n(NEVER, self.edges.0.len()));
        self.listed.refill(repeat_n([[NONE; 2]; 2], self.edges.0.len()));
        self.blossoms.0.clear();
        self.unused_blossoms.clear();
        self.joints.clear();
        self.lists.reset();
        self.queue.restart(|_| ());
        self.sleepers.clear();
        self.tree_count = 0;
    }

    /// Gives each node half of its lightest edge, then raises each in turn as far as it goes and matches it if it can.
    pub(super) fn match_greedily(&mut self) {
        for node in 0..self.nodes.count() {
            self.motions[node].intercept = self.arcs.of(node).iter().map(|arc| arc.twice_weight / 2).min().unwrap_or(0);
        }
        for node in 0..self.nodes.count() {
            if self.regions[node].mate.exists() {
                continue;
            }
            let room = |arc: &Arc| arc.twice_weight - self.motions[arc.head].intercept;
            let Some(level) = self.arcs.of(node).iter().map(room).min() else { continue };
            let free =
                self.arcs.of(node).iter().find(|arc| room(arc) == level && !self.regions[arc.head].mate.exists());
            if let Some(arc) = free {
                self.pair(Link { from: node, to: arc.head, path: arc.edge });
            }
            self.motions[node].intercept = level;
        }
    }
}
