//! What happens to the alternating trees when regions meet, and when a blossom has shrunk to nothing.

use super::{Engine, GROWING, Link, NONE, SHRINKING, STILL};

impl Engine {
    /// Matches the regions at the two ends of a link.
    pub(super) fn pair(&mut self, link: Link) {
        for link in [link, link.reversed()] {
            let region = self.across(link);
            self.regions[region].mate = link.reversed();
        }
    }

    pub(super) fn enter_tree(&mut self, region: u32, tree: u32, rate: i8) {
        self.set_rate(region, rate);
        if std::mem::replace(&mut self.motions[region].tree, tree) != tree {
            self.lists.push(&mut self.trees[tree].regions, region);
        }
    }

    /// Hangs a matched pair below the outer region from which `link` comes.
    pub(super) fn extend_tree(&mut self, link: Link) {
        let tree = self.motions[self.nodes[link.from].region].tree;
        let inner = self.across(link);
        let outer = self.across(self.regions[inner].mate);
        if !self.afford(tree, self.regions[inner].volume + self.regions[outer].volume) {
            return;
        }
        self.regions[inner].parent = link.reversed();
        self.enter_tree(inner, tree, SHRINKING);
        self.enter_tree(outer, tree, GROWING);
        self.schedule_layer(inner);
        self.wake(outer);
    }

    /// Flips the path between two roots through `link`, and takes their trees apart. The far root may be asleep.
    pub(super) fn augment(&mut self, link: Link) {
        for mut link in [link, link.reversed()] {
            let mut outer = self.nodes[link.from].region;
            let tree = self.motions[outer].tree;
            loop {
                let old = std::mem::replace(&mut self.regions[outer].mate, link);
                if !old.exists() {
                    break;
                }
                let inner = self.across(old);
                let up = self.regions[inner].parent;
                self.regions[inner].mate = up;
                (outer, link) = (self.across(up), up.reversed());
            }
            if tree != NONE {
                self.dissolve(tree);
            }
        }
        self.wake_stopped();
    }

    /// Stops every region of a tree. [`Self::wake_stopped`] must follow.
    pub(super) fn dissolve(&mut self, tree: u32) {
        while let Some(region) = self.lists.pop(&mut self.trees[tree].regions) {
            if self.motions[region].tree == tree {
                if self.motions[region].rate == SHRINKING {
                    self.changed.push(region);
                } else if !self.regions[region].mate.exists() {
                    self.sleepers.push(region);
                }
                self.leave_tree(region);
            }
        }
        self.tree_count -= 1;
    }

    /// Looks at the edges of the regions that have stopped shrinking.
    pub(super) fn wake_stopped(&mut self) {
        let mut stopped = std::mem::take(&mut self.changed);
        for region in stopped.drain(..) {
            self.wake(region);
        }
        self.changed = stopped;
    }

    pub(super) fn leave_tree(&mut self, region: u32) {
        self.set_rate(region, STILL);
        self.motions[region].tree = NONE;
    }

    /// The nearest outer region above an outer region, or `NONE` above a root.
    fn grandparent(&self, outer: u32) -> u32 {
        let mate = self.regions[outer].mate;
        if mate.exists() { self.across(self.regions[self.across(mate)].parent) } else { NONE }
    }

    /// Climbs from two outer regions in turn, so that the work is bounded by the cycle's length.
    fn common_ancestor(&mut self, mut one: u32, mut other: u32) -> u32 {
        while one == NONE || !self.regions[one].visited {
            if one != NONE {
                self.regions[one].visited = true;
                self.pending.push(one);
                one = self.grandparent(one);
            }
            std::mem::swap(&mut one, &mut other);
        }
        for region in self.pending.drain(..) {
            self.regions[region].visited = false;
        }
        one
    }

    /// Makes a blossom of the odd cycle that `link` closes in a tree.
    pub(super) fn close_cycle(&mut self, link: Link) {
        let (near, far) = (self.nodes[link.from].region, self.across(link));
        let base = self.common_ancestor(near, far);
        let blossom = self.new_blossom();
        let mut cycle = std::mem::take(&mut self.blossoms[blossom].cycle);
        self.climb(near, base, |_, up, above| cycle.push((above, up.reversed())));
        cycle.reverse();
        cycle.push((near, link));
        self.climb(far, base, |region, up, _| cycle.push((region, up)));

        let (mate, tree) = (self.regions[base].mate, self.motions[base].tree);
        let mut inner = std::mem::take(&mut self.changed);
        inner.extend(cycle.iter().map(|&(region, _)| region).filter(|&region| self.motions[region].rate == SHRINKING));
        self.blossoms[blossom].cycle = cycle;
        let largest = self.largest_member(blossom);
        self.enter_tree(largest, tree, GROWING);
        self.regions[largest].mate = mate;
        if inner.contains(&largest) {
            self.wake(largest);
        }
        self.wrap(largest, blossom);
        for region in inner.drain(..).filter(|&region| region != largest) {
            self.examine_region(region);
        }
        self.changed = inner;
    }

    /// Visits each step up from one outer region to another: the lower region, its link, and the upper region.
    fn climb(&self, mut region: u32, ancestor: u32, mut visit: impl FnMut(u32, Link, u32)) {
        while region != ancestor {
            let own = &self.regions[region];
            let up = if self.motions[region].rate == GROWING { own.mate } else { own.parent };
            let above = self.across(up);
            visit(region, up, above);
            region = above;
        }
    }

    /// An inner terminal of radius zero cannot shrink: its parent and its child touch through it.
    pub(super) fn implode(&mut self, region: u32) {
        let super::Region { mate, parent, .. } = self.regions[region];
        let path = self.concatenate(mate.path, parent.path);
        self.close_cycle(Link { from: mate.to, to: parent.to, path });
    }

    /// Opens an inner blossom: the even way round it stays in the tree, and the rest leaves in matched pairs.
    pub(super) fn expand(&mut self, region: u32, blossom: u32) {
        let super::Region { mate, parent, .. } = self.regions[region];
        let tree = self.motions[region].tree;
        let cycle = self.unwrap(region, blossom);
        let length = cycle.len();
        let entry = self.nodes[parent.from].region;
        let entry = cycle.iter().position(|&(member, _)| member == entry).expect("a link ends inside its blossom");
        self.regions[cycle[entry].0].parent = parent;
        let base = self.match_around(&cycle, mate);
        let steps = (entry + length - base) % length;
        let (steps, forwards) = if steps.is_multiple_of(2) { (steps, true) } else { (length - steps, false) };
        for step in 0..length {
            let position = if forwards { base + step } else { base + length - step } % length;
            let (member, onward) = cycle[position];
            if step > steps {
                self.leave_tree(member);
            } else if step % 2 == 1 {
                self.enter_tree(member, tree, GROWING);
            } else {
                self.enter_tree(member, tree, SHRINKING);
                self.schedule_layer(member);
                if step < steps {
                    let backward = cycle[(position + length - 1) % length].1.reversed();
                    self.regions[member].parent = if forwards { onward } else { backward };
                }
            }
        }
        for &(member, _) in &cycle {
            if member != region {
                self.examine_region(member);
            } else if self.motions[region].rate != SHRINKING {
                self.wake(region);
            }
        }
        self.recycle(blossom, cycle);
    }

    /// Gives `mate` to the member of an opened cycle that it starts in, pairs the rest, and returns that position.
    pub(super) fn match_around(&mut self, cycle: &[(u32, Link)], mate: Link) -> usize {
        let region = self.nodes[mate.from].region;
        let base = cycle.iter().position(|&(member, _)| member == region).expect("a link ends inside its blossom");
        self.regions[region].mate = mate;
        for step in (1..cycle.len()).step_by(2) {
            self.pair(cycle[(base + step) % cycle.len()].1);
        }
        base
    }
}
