//! Several trees that search one set of open nodes, each on a thread of its own.
//!
//! They trade only between epochs, which are measured in work. So a team's result depends on its size, not on the threads.

use cpp_graph::Cost;
use rayon::prelude::*;

use super::Tree;
use crate::model::Plan;
use crate::pace::watch::Stop;

/// In epochs.
const MOST_OVERTIME: u64 = 8;

pub struct Team<'i> {
    trees: Vec<Tree<'i>>,
}

impl<'i> Team<'i> {
    pub fn new(first: Tree<'i>, size: usize) -> Self {
        let others = Vec::from_iter((1..size as u64).map(|number| first.helper(number)));
        Self { trees: std::iter::once(first).chain(others).collect() }
    }

    /// No plan costs less.
    pub fn bound(&self) -> Cost {
        self.trees.iter().map(Tree::bound).min().unwrap_or(0)
    }

    pub fn is_finished(&self) -> bool {
        self.trees.iter().all(Tree::is_finished)
    }

    pub fn nodes(&self) -> u64 {
        self.trees.iter().map(|tree| tree.nodes).sum()
    }

    pub fn take_plans(&mut self) -> Vec<Plan> {
        self.trees.iter_mut().filter_map(Tree::take_plan).collect()
    }

    /// Tells all of the best plan's cost and of what each has learnt of branching.
    pub fn confer(&mut self, cutoff: Cost) {
        let mut history = std::mem::take(&mut self.trees[0].history);
        self.trees[1..].iter().for_each(|tree| history.learn_from(&tree.history));
        for tree in &mut self.trees {
            tree.lower_cutoff(cutoff);
            tree.history = history.clone();
        }
    }

    /// Deals the open nodes out among all trees but the last `resting`, and has each do so much work, and more while it
    /// `may_go_on`. At least one works.
    pub fn run(&mut self, resting: usize, work: u64, may_go_on: Stop, stop: Stop) {
        let count = self.trees.len().saturating_sub(resting).max(1);
        self.trees[count..].iter_mut().for_each(Tree::shelve_active);
        let mut open = Vec::from_iter(self.trees.iter_mut().flat_map(Tree::take_open));
        open.sort_by_key(|&(key, _)| key);
        let mut hands = vec![Vec::new(); count];
        open.into_iter().enumerate().for_each(|(rank, entry)| hands[rank % count].push(entry));
        self.trees.par_iter_mut().zip(hands).for_each(|(tree, mut hand)| {
            // Of equal bounds, the newest stays first.
            hand.sort_by_key(|&((_, age), _)| std::cmp::Reverse(age));
            hand.into_iter().for_each(|(_, node)| tree.shelve(node));
            tree.run(tree.work + work, stop);
            // A thread that waits inside the job that ends `may_go_on` can take up a tree, so there has to be a limit.
            tree.run(tree.work + MOST_OVERTIME * work, &|| stop() || !may_go_on());
        });
    }
}
