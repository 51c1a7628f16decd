//! Putting layers on a region and taking them off. No potential changes when a layer does.

use super::{Arrival, Blossom, Engine, GROWING, Layer, Link, NONE, Node, SHRINKING};

impl Engine {
    /// The level at which a layer of `region` was put on, and the layer below it.
    pub(super) fn floor(&self, region: u32, layer: Layer) -> (i64, Layer) {
        match layer {
            Layer::Terminal => (0, layer),
            Layer::Node(node) => (self.nodes[region].offset - self.nodes[node].offset, self.arrivals[node].below),
            Layer::Blossom(blossom) => (self.blossoms[blossom].floor, self.blossoms[blossom].below),
        }
    }

    /// Visits the nodes of a region, which may itself be inside a blossom. `visit` must not call this again.
    #[inline(always)]
    pub(super) fn for_each_node(&mut self, mut region: u32, mut visit: impl FnMut(&mut Self, u32)) {
        let mut layer = self.regions[region].top;
        loop {
            let node = match layer {
                Layer::Blossom(blossom) => {
                    let Blossom { cycle, below, .. } = &self.blossoms[blossom];
                    self.members.extend(cycle.iter().map(|&(member, _)| member).filter(|&member| member != region));
                    layer = *below;
                    continue;
                }
                Layer::Node(node) => node,
                Layer::Terminal => region,
            };
            visit(self, node);
            if node != region {
                layer = self.arrivals[node].below;
            } else if let Some(next) = self.members.pop() {
                (region, layer) = (next, self.regions[next].top);
            } else {
                return;
            }
        }
    }

    /// Queues the moment at which a shrinking region loses its top layer.
    pub(super) fn schedule_layer(&mut self, region: u32) {
        let (top, motion) = (self.regions[region].top, self.motions[region]);
        if self.perfect && top == Layer::Terminal {
            return;
        }
        let (time, event) = (motion.intercept - self.floor(region, top).0, self.edges.count() + region);
        if time == self.queue.now() && motion.keeps_lists {
            // Otherwise every tree that touches a hub would come up, find it shrinking, and wait again.
            self.queue.push_first(event);
        } else {
            self.queue.push(time, event);
        }
    }

    pub(super) fn on_layer_due(&mut self, region: u32) {
        if self.motions[region].rate != SHRINKING {
            return;
        }
        let top = self.regions[region].top;
        if self.level(region) != self.floor(region, top).0 {
            return;
        }
        match top {
            Layer::Terminal if self.perfect => {}
            Layer::Terminal => self.implode(region),
            Layer::Node(node) => self.release(region, node),
            Layer::Blossom(blossom) => self.expand(region, blossom),
        }
    }

    /// Takes the plain node `reached` into the region of `from`.
    pub(super) fn absorb(&mut self, from: u32, edge: u32, reached: u32) {
        let Node { region, source, .. } = self.nodes[from];
        let path = self.concatenate(self.arrivals[from].path, edge);
        self.nodes[reached] = Node { offset: -self.level(region), region, source };
        self.arrivals[reached] = Arrival { path, below: self.regions[region].top };
        self.regions[region].top = Layer::Node(reached);
        self.regions[region].volume += self.degree(reached);
        self.examine_node(reached);
    }

    fn release(&mut self, region: u32, node: u32) {
        self.nodes[node] = Node { offset: 0, region: node, source: NONE };
        self.regions[region].top = self.arrivals[node].below;
        self.regions[region].volume -= self.degree(node);
        self.schedule_layer(region);
        self.examine_node(node);
    }

    pub(super) fn new_blossom(&mut self) -> u32 {
        let unused = self.unused_blossoms.pop();
        unused.unwrap_or_else(|| self.blossoms.add(Blossom { cycle: Vec::new(), floor: 0, below: Layer::Terminal }))
    }

    pub(super) fn recycle(&mut self, blossom: u32, mut cycle: Vec<(u32, Link)>) {
        cycle.clear();
        self.blossoms[blossom].cycle = cycle;
        self.unused_blossoms.push(blossom);
    }

    pub(super) fn largest_member(&self, blossom: u32) -> u32 {
        let members = self.blossoms[blossom].cycle.iter().map(|&(member, _)| member);
        members.max_by_key(|&member| self.regions[member].volume).expect("a cycle has members")
    }

    /// Makes a blossom the top layer of `region`, one of its members. The others keep their levels for later.
    pub(super) fn wrap(&mut self, region: u32, blossom: u32) {
        let floor = self.level(region);
        for position in 0..self.blossoms[blossom].cycle.len() {
            let member = self.blossoms[blossom].cycle[position].0;
            if member != region {
                self.rename(member, region, self.level(member) - floor);
                if self.motions[member].keeps_lists {
                    self.set_rate(member, GROWING);
                    self.wake_listed(member);
                }
                self.leave_tree(member);
                self.motions[member].keeps_lists = false;
                self.regions[region].volume += self.regions[member].volume;
            }
        }
        self.blossoms[blossom].floor = floor;
        self.blossoms[blossom].below = std::mem::replace(&mut self.regions[region].top, Layer::Blossom(blossom));
    }

    /// Undoes [`Self::wrap`], and returns the blossom's cycle.
    pub(super) fn unwrap(&mut self, region: u32, blossom: u32) -> Vec<(u32, Link)> {
        let cycle = std::mem::take(&mut self.blossoms[blossom].cycle);
        self.regions[region].top = self.blossoms[blossom].below;
        for &(member, _) in cycle.iter().filter(|&&(member, _)| member != region) {
            self.rename(member, member, -self.nodes[member].offset);
            self.regions[region].volume -= self.regions[member].volume;
        }
        cycle
    }

    fn rename(&mut self, member: u32, region: u32, shift: i64) {
        self.for_each_node(member, |engine, node| {
            engine.nodes[node].region = region;
            engine.nodes[node].offset += shift;
        });
    }
}
