//! Which trees grow when: cheap work first, and neighbours together.
//!
//! In each round a tree may cover a fixed volume. One that wants more is taken apart, and its root sleeps until the
//! next round, when the budget is larger; another tree may still augment to it. So trees that reach a huge blossom at
//! different times wait for each other and open it once between them, not once each. Since budgets grow
//! geometrically, growing the trees again costs a constant factor.
//!
//! The early rounds plant their roots in batches. Nearby nodes have nearby indices, so a batch stays in the cache.

use super::{Engine, GROWING, NEVER, STILL};

const FIRST_BUDGET: u64 = 128;
const BUDGET_FACTOR: u64 = 8;
const BATCH_SIZE: usize = 128;

/// Trees with more budget than this range too far to gain from batches.
const LARGEST_BATCHED_BUDGET: u64 = 1024;

/// The event, at time 1, that plants the roots of odd level.
const PLANT_ODD_ROOTS: u32 = u32::MAX;

impl Engine {
    /// Grows trees in rounds until every terminal is matched, which must be possible.
    pub(super) fn run_in_rounds(&mut self) {
        let mut roots: Vec<u32> = (0..self.nodes.count()).filter(|&node| self.is_sleeping_root(node)).collect();
        self.budget = FIRST_BUDGET;
        while !roots.is_empty() {
            if roots.len() <= 2 {
                self.budget = u64::MAX;
            }
            for batch in roots.chunks(if self.budget <= LARGEST_BATCHED_BUDGET { BATCH_SIZE } else { usize::MAX }) {
                assert!(self.run_batch(batch), "a tree in a connected graph has another root to reach");
            }
            roots.clear();
            std::mem::swap(&mut roots, &mut self.sleepers);
            roots.retain(|&root| self.is_sleeping_root(root));
            roots.sort_unstable();
            roots.dedup();
            self.budget = self.budget.saturating_mul(BUDGET_FACTOR);
        }
    }

    /// Grows all trees together, with no budget, and tells whether every terminal was matched.
    pub(super) fn run_at_once(&mut self) -> bool {
        self.budget = u64::MAX;
        self.run_batch(&Vec::from_iter(0..self.nodes.count()))
    }

    fn is_sleeping_root(&self, region: u32) -> bool {
        let node = self.nodes[region];
        node.region == region
            && node.source == region
            && self.motions[region].rate == STILL
            && !self.regions[region].mate.exists()
    }

    /// Plants the sleeping roots among `roots`, and tells whether all their trees came to an end.
    fn run_batch(&mut self, roots: &[u32]) -> bool {
        self.restart_clock();
        self.plant(roots);
        self.queue.push(1, PLANT_ODD_ROOTS);
        let mut all_planted = false;
        while self.tree_count > 0 || !all_planted {
            match self.queue.pop() {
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
