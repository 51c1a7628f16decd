//! Which trees grow when: cheap work first, and neighbours together.
//!
//! In each round a tree may cover a fixed volume. One that wants more is taken apart, and its root sleeps until the
//! next round, when the budget is larger; another tree may still augment to it. So trees that reach a huge blossom at
//! different times wait for each other and open it once between them, not once each. Since budgets grow
//! geometrically, growing the trees again costs a constant factor.
//!
//! The early rounds plant their roots in batches. Nearby nodes have nearby indices, so a batch stays in the cache.

use super::{Engine, GROWING, NEVER, STILL};

/// How the rounds of one run go.
pub(super) struct Rounds {
    first_budget: u64,
    budget_factor: u64,
    /// Time raises the duals, which the optimum bounds. A run that takes longer has no solution, and might overflow.
    time_limit: i64,
}

impl Rounds {
    pub const T_JOIN: Self = Self { first_budget: 128, budget_factor: 8, time_limit: i64::MAX };
    pub const SPARSE_MATCHING: Self = Self { first_budget: 512, budget_factor: 32, time_limit: 1 << 59 };
    /// All trees together, with no budget. It fails only when no event is left, which leaves a witness.
    pub const SINGLE: Self = Self { first_budget: u64::MAX, budget_factor: 1, time_limit: i64::MAX };
}

const BATCH_SIZE: usize = 128;

/// Trees with more budget than this range too far to gain from batches.
const LARGEST_BATCHED_BUDGET: u64 = 1024;

/// The event, at time 1, that plants the roots of odd level.
const PLANT_ODD_ROOTS: u32 = u32::MAX;

impl Engine {
    /// Grows trees until every terminal is matched, and tells whether that was possible.
    pub(super) fn run(&mut self, rounds: Rounds) -> bool {
        let mut roots: Vec<u32> = (0..self.nodes.count()).filter(|&node| self.is_sleeping_root(node)).collect();
        self.budget = rounds.first_budget;
        let mut time_left = rounds.time_limit;
        while !roots.is_empty() {
            if roots.len() <= 2 {
                self.budget = u64::MAX;
            }
            for batch in roots.chunks(if self.budget <= LARGEST_BATCHED_BUDGET { BATCH_SIZE } else { usize::MAX }) {
                if !self.run_batch(batch, time_left) {
                    return false;
                }
                time_left -= self.queue.now();
            }
            roots.clear();
            std::mem::swap(&mut roots, &mut self.sleepers);
            roots.retain(|&root| self.is_sleeping_root(root));
            roots.sort_unstable();
            roots.dedup();
            self.budget = self.budget.saturating_mul(rounds.budget_factor);
        }
        true
    }

    fn is_sleeping_root(&self, region: u32) -> bool {
        let node = self.nodes[region];
        node.region == region
            && node.source == region
            && self.motions[region].rate == STILL
            && !self.regions[region].mate.exists()
    }

    /// Plants the sleeping roots among `roots`, and tells whether all their trees came to an end.
    fn run_batch(&mut self, roots: &[u32], time_limit: i64) -> bool {
        self.restart_clock();
        self.plant(roots);
        self.queue.push(1, PLANT_ODD_ROOTS);
        let mut all_planted = false;
        while self.tree_count > 0 || !all_planted {
            match self.queue.pop().filter(|_| self.queue.now() <= time_limit) {
                None => return false,
                Some(PLANT_ODD_ROOTS) => {
                    self.plant(roots);
                    all_planted = true;
                }
                Some(edge) if edge < self.edges.count() => self.on_edge_due(edge),
                Some(event) => self.on_layer_due(event - self.edges.count()),
            }
        }
        true
    }

    /// Empties the queue while nothing moves. Edges that were due wait in the lists instead.
    fn restart_clock(&mut self) {
        let mut dropped = std::mem::take(&mut self.changed);
        self.queue.restart(|event| dropped.push(event));
        for edge in dropped.drain(..) {
            if edge < self.edges.count() && std::mem::replace(&mut self.due[edge], NEVER) != NEVER {
                self.examine(edge);
            }
        }
        self.changed = dropped;
    }

    /// Starts a tree at each sleeping root whose level has the parity of the time, so that trees meet at whole times.
    fn plant(&mut self, roots: &[u32]) {
        let mut planted = std::mem::take(&mut self.changed);
        for &root in roots {
            if !self.is_sleeping_root(root) {
                continue;
            }
            let volume = u64::from(self.regions[root].volume);
            let in_step = (self.level(root) ^ self.queue.now()) & 1 == 0;
            if in_step && volume <= self.budget {
                self.trees[root].volume = volume;
                self.tree_count += 1;
                self.enter_tree(root, root, GROWING);
                planted.push(root);
            } else {
                self.sleepers.push(root);
            }
        }
        planted.drain(..).for_each(|root| self.wake(root));
        self.changed = planted;
    }

    /// Counts more volume against a tree's budget. Over the budget, takes the tree apart and returns false.
    pub(super) fn afford(&mut self, tree: u32, volume: u32) -> bool {
        self.trees[tree].volume += u64::from(volume);
        let affordable = self.trees[tree].volume <= self.budget;
        if !affordable {
            self.dissolve(tree);
            self.wake_stopped();
        }
        affordable
    }
}
