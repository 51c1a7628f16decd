//! Reading the duals, the chosen edges or the witness of failure out of the final state.

use super::{Engine, GROWING, Layer, NONE, SHRINKING};
use crate::{Duals, Error};

impl Engine {
    /// The names of the regions that are inside no other.
    fn outermost(&self) -> impl Iterator<Item = u32> {
        (0..self.nodes.count()).filter(|&node| self.nodes[node].region == node && self.nodes[node].source == node)
    }

    /// Replaces `duals` with one set for each layer. Call it before [`Self::take_edges`], which opens the blossoms.
    pub fn write_duals(&self, duals: &mut Duals) {
        duals.clear(self.nodes.0.len());
        let mut waiting = Vec::new();
        for region in self.outermost() {
            let mut next = Some((region, NONE));
            while let Some((region, mut set)) = next {
                let (mut level, mut layer) = (self.level(region), self.regions[region].top);
                loop {
                    let (floor, below) = self.floor(region, layer);
                    set = duals.nest(set, level - floor);
                    match layer {
                        Layer::Terminal => break duals.innermost[region] = set,
                        Layer::Node(node) => duals.innermost[node] = set,
                        Layer::Blossom(blossom) => {
                            let members = self.blossoms[blossom].cycle.iter().map(|&(member, _)| member);
                            waiting.extend(members.filter(|&member| member != region).map(|member| (member, set)));
                        }
                    }
                    (level, layer) = (floor, below);
                }
                next = waiting.pop();
            }
        }
    }

    /// Visits, in ascending order, the edges that lie on an odd number of the matched paths.
    pub fn take_edges(&mut self, mut visit: impl FnMut(u32)) {
        let mut used = vec![false; self.edges.0.len() + self.joints.len()];
        let mut waiting: Vec<u32> = self.outermost().collect();
        while let Some(region) = waiting.pop() {
            let mate = self.regions[region].mate;
            match self.regions[region].top {
                Layer::Terminal => used[mate.path as usize] ^= mate.from < mate.to,
                Layer::Node(node) => {
                    self.regions[region].top = self.arrivals[node].below;
                    waiting.push(region);
                }
                Layer::Blossom(blossom) => {
                    let cycle = self.unwrap(region, blossom);
                    self.match_around(&cycle, mate);
                    waiting.extend(cycle.iter().map(|&(member, _)| member));
                }
            }
        }
        for (joint, parts) in self.joints.iter().enumerate().rev() {
            if used[self.edges.0.len() + joint] {
                parts.iter().for_each(|&part| used[part as usize] ^= true);
            }
        }
        (0..self.edges.count()).filter(|&edge| used[edge as usize]).for_each(&mut visit);
    }

    /// Why there is no perfect matching. With no event left, each outer region is an odd component once the inner ones,
    /// all lone nodes by now, are taken away; and each tree has one outer region more than inner ones.
    pub fn obstacle(&self) -> Error {
        let with_rate = |rate| self.outermost().filter(move |&region| self.motions[region].rate == rate);
        let unmatched = with_rate(GROWING).next().expect("a tree is left") as usize;
        Error::NoPerfectMatching { unmatched, barrier: with_rate(SHRINKING).map(|node| node as usize).collect() }
    }
}
