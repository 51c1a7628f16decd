//! Which edges to look at, and when.
//!
//! **Invariant:** an edge between two regions is looked at no later than it becomes tight. It is due in the queue at
//! the time that the present rates give, and is looked at again whenever an end speeds up beyond the rate it had then.
//! Slowing down costs nothing: the edge comes up early and is put back.
//!
//! A small region that speeds up looks at all its edges. A large one lists the edges that wait for it, so a blossom
//! that covers half a city can change its rate thousands of times without walking its boundary each time.

use super::{Engine, GROWING, Link, NEVER, NONE, Node, SHRINKING, STILL};

/// The volume above which listing edges is cheaper than looking at them all.
const LISTING_VOLUME: u32 = 32;

/// The change of rate that an edge waits for.
#[derive(Clone, Copy)]
enum Wait {
    Growth,
    Rest,
}

impl Engine {
    pub(super) fn set_rate(&mut self, region: u32, rate: i8) {
        let motion = &mut self.motions[region];
        if motion.rate == GROWING {
            // No edge waits for a growing region, so its empty lists are complete.
            motion.keeps_lists = self.regions[region].volume > LISTING_VOLUME;
        }
        motion.intercept += i64::from(motion.rate - rate) * self.queue.now();
        motion.rate = rate;
    }

    /// Looks at the edges of a region that has just sped up.
    pub(super) fn wake(&mut self, region: u32) {
        if self.motions[region].keeps_lists {
            self.wake_listed(region);
        } else {
            self.examine_region(region);
        }
    }

    /// Empties the lists that waited for the rate that `region` now has.
    pub(super) fn wake_listed(&mut self, region: u32) {
        let list = std::mem::take(&mut self.regions[region].awaiting_rest);
        self.examine_list(region, list, Wait::Rest);
        if self.motions[region].rate == GROWING {
            let list = std::mem::take(&mut self.regions[region].awaiting_growth);
            self.examine_list(region, list, Wait::Growth);
        }
    }

    fn examine_list(&mut self, region: u32, mut list: super::List, wait: Wait) {
        while let Some(edge) = self.lists.pop(&mut list) {
            for holder in &mut self.listed[edge][wait as usize] {
                if *holder == region {
                    *holder = NONE;
                }
            }
            self.examine(edge);
        }
    }

    pub(super) fn examine_region(&mut self, region: u32) {
        self.for_each_node(region, Self::examine_node);
    }

    pub(super) fn examine_node(&mut self, node: u32) {
        let near = self.nodes[node];
        for position in self.arcs.positions(node) {
            let arc = self.arcs.item(position);
            self.schedule(arc.edge, [near, self.nodes[arc.head]], arc.twice_weight);
        }
    }

    pub(super) fn examine(&mut self, edge: u32) {
        let super::Edge { ends: [a, b], twice_weight } = self.edges[edge];
        self.schedule(edge, [self.nodes[a], self.nodes[b]], twice_weight);
    }

    #[inline(always)]
    fn schedule(&mut self, edge: u32, [near, far]: [Node; 2], twice_weight: i64) {
        if near.region == far.region {
            return;
        }
        let (one, other) = (self.motions[near.region], self.motions[far.region]);
        let rate = one.rate + other.rate;
        if rate > 0 {
            let gap = twice_weight - (near.offset + one.intercept) - (far.offset + other.intercept);
            debug_assert_eq!(gap % i64::from(rate), 0);
            let time = gap >> (rate - 1);
            if time == self.queue.now() && rate == 2 && one.tree != other.tree {
                // Augmenting at once saves growing two trees that are about to go.
                self.due[edge] = time;
                self.queue.push_first(edge);
            } else if time < self.due[edge] {
                self.due[edge] = time;
                self.queue.push(time, edge);
            }
        }
        if one.keeps_lists && one.rate != GROWING {
            self.enlist(edge, near.region, if rate == 0 && one.rate == SHRINKING { Wait::Rest } else { Wait::Growth });
        }
        if other.keeps_lists && other.rate != GROWING {
            self.enlist(edge, far.region, if rate == 0 && other.rate == SHRINKING { Wait::Rest } else { Wait::Growth });
        }
    }

    fn enlist(&mut self, edge: u32, region: u32, wait: Wait) {
        let holders = &mut self.listed[edge][wait as usize];
        if holders.contains(&region) {
            return;
        }
        holders[usize::from(self.nodes[self.edges[edge].ends[0]].region != region)] = region;
        let region = &mut self.regions[region];
        match wait {
            Wait::Growth => self.lists.push(&mut region.awaiting_growth, edge),
            Wait::Rest => self.lists.push(&mut region.awaiting_rest, edge),
        }
    }

    pub(super) fn on_edge_due(&mut self, edge: u32) {
        if self.due[edge] != self.queue.now() {
            return;
        }
        self.due[edge] = NEVER;
        let super::Edge { ends: [mut a, mut b], twice_weight } = self.edges[edge];
        if self.motions[self.nodes[a].region].rate != GROWING {
            std::mem::swap(&mut a, &mut b);
        }
        let (near, far) = (self.nodes[a], self.nodes[b]);
        if near.region == far.region {
            return;
        }
        let (one, other) = (self.motions[near.region], self.motions[far.region]);
        let load = (near.offset + self.level(near.region)) + (far.offset + self.level(far.region));
        if one.rate + other.rate <= 0 || load < twice_weight {
            return self.schedule(edge, [near, far], twice_weight);
        }
        if far.source == NONE {
            return if self.afford(one.tree, self.degree(b)) { self.absorb(a, edge, b) } else { self.examine(edge) };
        }
        if one.tree == other.tree && self.queue.postpone(edge) {
            // The tree may yet augment in this instant, and then needs no blossom.
            self.due[edge] = self.queue.now();
            return;
        }
        let mut path = edge;
        for (node, source) in [(a, near.source), (b, far.source)] {
            if node != source {
                path = self.concatenate(path, self.arrivals[node].path);
            }
        }
        let link = Link { from: near.source, to: far.source, path };
        if other.rate == STILL && self.regions[far.region].mate.exists() {
            self.extend_tree(link);
        } else if one.tree == other.tree {
            self.close_cycle(link);
        } else {
            self.augment(link);
        }
        self.examine(edge);
    }
}
