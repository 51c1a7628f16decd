//! One primal-dual step: Dijkstra's search on reduced costs, new potentials, and flow along the search's forest.
//!
//! A search runs `FORWARD` from nodes with an excess to nodes with a deficit, or the other way against the arcs. It
//! changes only the nodes it settles, so its cost is that of the region it covers.
//!
//! With S the sum of the absolute costs, potentials are within 2S of zero before a step, so distances are within 6S
//! and potentials within 7S after it. Those that left the range are then pulled back.

use super::queue::Queue;
use super::residual::{CLOSED, Residual, UNREACHED};

/// The `via` of a node where the search began.
const ROOT: u32 = u32::MAX;

pub(super) enum Outcome {
    /// The search found what it wanted, or at least part of it.
    Sent,
    OverBudget,
    /// The roots can reach nothing that takes their flow. This marks the sending side of the cut.
    Blocked(Vec<bool>),
}

pub(super) struct Search<'a> {
    pub graph: &'a mut Residual,
    /// The steps and nodes looked at so far.
    pub work: usize,
    cost_sum: i64,
    queue: Queue,
    settled: Vec<u32>,
}

const fn sign(forward: bool) -> i64 {
    if forward { 1 } else { -1 }
}

impl<'a> Search<'a> {
    pub fn new(graph: &'a mut Residual, cost_sum: i64) -> Self {
        Self { graph, work: 0, cost_sum, queue: Queue::new(), settled: Vec::new() }
    }

    /// Whether a node has an excess, or for a backward search a deficit.
    pub fn is_root(&self, node: u32, forward: bool) -> bool {
        sign(forward) * self.graph.nodes[node as usize].excess > 0
    }

    pub fn roots(&mut self, forward: bool) -> Vec<u32> {
        // Reading the nodes in order costs far less than searching them.
        self.work += self.graph.node_count() / 16;
        (0..self.graph.node_count() as u32).filter(|&node| self.is_root(node, forward)).collect()
    }

    /// Grows a forest from `roots` until it holds takers for all they have or the work nears `limit`, and sends
    /// along it.
    pub fn step<const FORWARD: bool>(&mut self, roots: &[u32], limit: usize) -> Outcome {
        let mut offered = 0;
        for &root in roots {
            offered += self.graph.nodes[root as usize].excess.abs();
            self.reach(root, 0, ROOT);
        }
        let (mut wanted, mut radius, mut useful) = (offered, 0, 0);
        let mut exhausted = true;
        while let Some((distance, node)) = self.queue.pop() {
            let state = &self.graph.nodes[node as usize];
            if state.distance != distance {
                continue;
            }
            self.settled.push(node);
            let taken = -sign(FORWARD) * state.excess;
            if taken > 0 {
                (wanted, radius, useful) = (wanted - taken, distance, self.settled.len());
            }
            let effort = 1 + self.graph.steps_of(node as usize).len();
            if wanted <= 0 || self.work + effort > limit {
                exhausted = false;
                break;
            }
            self.work += effort;
            self.scan::<FORWARD>(node as usize);
        }

        let outcome = if useful > 0 {
            Outcome::Sent
        } else if exhausted {
            let inside = |node: usize| (self.graph.nodes[node].distance != UNREACHED) == FORWARD;
            Outcome::Blocked((0..self.graph.node_count()).map(inside).collect())
        } else {
            Outcome::OverBudget
        };
        // What lies beyond the last taker stays as it is.
        let nodes = &mut self.graph.nodes;
        self.settled.drain(useful..).for_each(|node| nodes[node as usize].distance = UNREACHED);
        let extreme = self.advance::<FORWARD>(radius);
        self.queue.reset(|node| self.graph.nodes[node as usize].distance = UNREACHED);
        if extreme > 2 * self.cost_sum {
            self.tighten_potentials();
        }
        outcome
    }

    /// Moves the settled nodes' potentials so that the forest's reduced costs are zero, and returns the largest size.
    ///
    /// Each taker's need is handed up the forest as far as there is room, even where that is more than the root has:
    /// the root then becomes one taker in place of many.
    fn advance<const FORWARD: bool>(&mut self, radius: u64) -> i64 {
        let mut extreme = 0;
        while let Some(node) = self.settled.pop() {
            let state = &mut self.graph.nodes[node as usize];
            state.potential -= sign(FORWARD) * (radius - state.distance) as i64;
            state.distance = UNREACHED;
            extreme = state.potential.abs().max(extreme);
            let (need, via) = (-sign(FORWARD) * state.excess, state.via);
            if need > 0 && via != ROOT {
                let to_parent = self.graph.steps[via as usize];
                let step = if FORWARD { to_parent.twin } else { via };
                let amount = need.min(self.graph.room(step));
                self.graph.send(step, amount);
                self.graph.nodes[node as usize].excess += sign(FORWARD) * amount;
                self.graph.nodes[to_parent.head as usize].excess -= sign(FORWARD) * amount;
            }
        }
        extreme
    }

    #[inline(always)]
    fn reach(&mut self, node: u32, distance: u64, via: u32) {
        let state = &mut self.graph.nodes[node as usize];
        (state.distance, state.via) = (distance, via);
        self.queue.push(distance, node);
    }

    #[inline(always)]
    fn scan<const FORWARD: bool>(&mut self, node: usize) {
        let state = self.graph.nodes[node];
        // The sums fit in a `u64`, though their terms may be negative.
        let base = state.distance.wrapping_add_signed(sign(FORWARD) * state.potential);
        for index in self.graph.steps_of(node) {
            let step = self.graph.steps[index];
            let price = if FORWARD { step.price_out } else { step.price_in };
            let head = &self.graph.nodes[step.head as usize];
            let distance = base.wrapping_add_signed(price.wrapping_sub(sign(FORWARD) * head.potential));
            if (price != CLOSED) & (distance < head.distance) {
                self.reach(step.head, distance, step.twin);
            }
        }
    }

    /// Brings the potentials between minus the sum of the absolute costs and zero.
    pub fn normalize_potentials(&mut self) {
        let count = self.graph.node_count();
        let nodes = &mut self.graph.nodes[..count];
        let (lowest, highest) = nodes
            .iter()
            .fold((i64::MAX, i64::MIN), |(low, high), node| (low.min(node.potential), high.max(node.potential)));
        if highest.abs_diff(lowest) > self.cost_sum as u64 {
            self.tighten_potentials();
        } else {
            nodes.iter_mut().for_each(|node| node.potential -= highest);
        }
    }

    /// Sets each potential to the length of the shortest residual path that ends at its node.
    fn tighten_potentials(&mut self) {
        let count = self.graph.node_count();
        let highest = self.graph.nodes[..count].iter().map(|node| node.potential).max().unwrap_or(0);
        for node in 0..count {
            if self.graph.nodes[node].distance == UNREACHED {
                self.reach(node as u32, highest.abs_diff(self.graph.nodes[node].potential), ROOT);
            }
        }
        while let Some((distance, node)) = self.queue.pop() {
            if self.graph.nodes[node as usize].distance == distance {
                self.settled.push(node);
                self.scan::<true>(node as usize);
            }
        }
        self.queue.reset(|_| {});
        for node in self.settled.drain(..) {
            let node = &mut self.graph.nodes[node as usize];
            node.potential = node.potential.wrapping_add_unsigned(node.distance).wrapping_sub(highest);
            node.distance = UNREACHED;
        }
        self.work += count + self.graph.steps.len();
    }
}
