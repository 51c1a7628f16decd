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
    /// The roots can reach nothing that takes their flow. The nodes on the sending side are a cut.
    Blocked(Vec<usize>),
}

pub(super) struct Search<'a> {
    pub graph: &'a mut Residual,
    /// The steps and nodes looked at so far.
    pub work: usize,
    cost_sum: i64,
    queue: Queue,
    reached: Vec<u32>,
    settled: Vec<u32>,
}

const fn sign(forward: bool) -> i64 {
    if forward { 1 } else { -1 }
}

impl<'a> Search<'a> {
    pub fn new(graph: &'a mut Residual, cost_sum: i64) -> Self {
        Self { graph, work: 0, cost_sum, queue: Queue::new(), reached: Vec::new(), settled: Vec::new() }
    }

    /// Grows a forest from `roots` until it holds takers for all they have, and sends along it.
    pub fn step<const FORWARD: bool>(&mut self, roots: &[u32], budget: usize) -> Outcome {
        self.queue.clear();
        self.settled.clear();
        let mut offered = 0;
        for &root in roots {
            offered += self.graph.nodes[root as usize].excess.abs();
            self.reach(root, 0, ROOT);
        }
        let limit = self.work.saturating_add(budget);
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
            let inside = |&node: &usize| (self.graph.nodes[node].distance != UNREACHED) == FORWARD;
            Outcome::Blocked((0..self.graph.node_count()).filter(inside).collect())
        } else {
            Outcome::OverBudget
        };
        self.settled.truncate(useful);
        let mut extreme = 0;
        for &node in &self.settled {
            let node = &mut self.graph.nodes[node as usize];
            node.potential -= sign(FORWARD) * (radius - node.distance) as i64;
            extreme = node.potential.abs().max(extreme);
        }
        self.forget();
        if roots.len() == 1 && (offered == 1 || knob(3) == 0) && useful > 0 {
            if offered == 1 {
                self.send_on_path::<FORWARD>();
            } else {
                self.send_on_forest::<FORWARD>();
            }
        } else {
            self.send_on_forest::<FORWARD>();
        }
        if extreme > 2 * self.cost_sum {
            self.tighten_potentials();
        }
        outcome
    }

    #[inline]
    fn reach(&mut self, node: u32, distance: u64, via: u32) {
        let state = &mut self.graph.nodes[node as usize];
        if state.distance == UNREACHED {
            self.reached.push(node);
        }
        (state.distance, state.via) = (distance, via);
        self.queue.push(distance, node);
    }

    #[inline]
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

    fn forget(&mut self) {
        for node in self.reached.drain(..) {
            self.graph.nodes[node as usize].distance = UNREACHED;
        }
    }

    /// The parent of a node in the forest, and the step between them that flow takes.
    fn parent<const FORWARD: bool>(&self, node: u32) -> Option<(u32, u32)> {
        let via = self.graph.nodes[node as usize].via;
        let step = self.graph.steps.get(via as usize)?;
        Some((step.head, if FORWARD { step.twin } else { via }))
    }

    /// Sends one unit between the root and the last node settled.
    fn send_on_path<const FORWARD: bool>(&mut self) {
        let mut node = self.settled[self.settled.len() - 1];
        self.graph.nodes[node as usize].excess += sign(FORWARD);
        while let Some((parent, step)) = self.parent::<FORWARD>(node) {
            self.graph.send(step, 1);
            node = parent;
        }
        self.graph.nodes[node as usize].excess -= sign(FORWARD);
    }

    /// Hands every taker's need up the forest as far as there is room.
    fn send_on_forest<const FORWARD: bool>(&mut self) {
        if knob(0) == 1
            || (knob(0) == 2 && self.graph.nodes[self.settled.get(1).map_or(0, |&n| n as usize)].via != ROOT)
        {
            let mut need = std::mem::take(&mut self.reached);
            let _ = &mut need;
            self.reached = need;
            // distance holds the need
            for &node in &self.settled {
                let n = &mut self.graph.nodes[node as usize];
                n.distance = (-sign(FORWARD) * n.excess).max(0) as u64;
            }
            for index in (0..self.settled.len()).rev() {
                let node = self.settled[index];
                let need = self.graph.nodes[node as usize].distance;
                if need > 0
                    && let Some((parent, step)) = self.parent::<FORWARD>(node)
                {
                    let amount = need.min(self.graph.room(step) as u64);
                    self.graph.nodes[node as usize].distance = amount;
                    self.graph.nodes[parent as usize].distance += amount;
                }
            }
            for index in 0..self.settled.len() {
                let node = self.settled[index];
                let need = std::mem::replace(&mut self.graph.nodes[node as usize].distance, UNREACHED) as i64;
                if need > 0
                    && let Some((parent, step)) = self.parent::<FORWARD>(node)
                {
                    let amount = need.min(sign(FORWARD) * self.graph.nodes[parent as usize].excess);
                    if amount > 0 {
                        self.graph.send(step, amount);
                        self.graph.nodes[node as usize].excess += sign(FORWARD) * amount;
                        self.graph.nodes[parent as usize].excess -= sign(FORWARD) * amount;
                    }
                }
            }
            return;
        }
        for index in (0..self.settled.len()).rev() {
            let node = self.settled[index];
            let need = -sign(FORWARD) * self.graph.nodes[node as usize].excess;
            if need > 0
                && let Some((parent, step)) = self.parent::<FORWARD>(node)
            {
                let amount = need.min(self.graph.room(step));
                self.graph.send(step, amount);
                self.graph.nodes[node as usize].excess += sign(FORWARD) * amount;
                self.graph.nodes[parent as usize].excess -= sign(FORWARD) * amount;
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
        self.queue.clear();
        for node in 0..count {
            self.reach(node as u32, highest.abs_diff(self.graph.nodes[node].potential), ROOT);
        }
        while let Some((distance, node)) = self.queue.pop() {
            if self.graph.nodes[node as usize].distance == distance {
                self.scan::<true>(node as usize);
            }
        }
        for node in &mut self.graph.nodes[..count] {
            node.potential = node.potential.wrapping_add_unsigned(node.distance).wrapping_sub(highest);
        }
        self.work += count + self.graph.steps.len();
        self.forget();
    }
}

pub fn knob(i: usize) -> usize {
    static K: std::sync::LazyLock<Vec<usize>> = std::sync::LazyLock::new(|| {
        std::env::var("K")
            .unwrap_or("2,64,4,0,4,0,0,0".into())
            .split(',')
            .map(|x| x.parse().unwrap())
            .chain([0; 9])
            .collect()
    });
    K[i]
}
