//! Branch and cut, beside dives and ever wider windows. They trade results after each epoch.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

use super::Search;
use super::dives_and_sweeps::Improver;
use crate::Progress;
use crate::exact::{Team, Tree};
use crate::model::cuts::Cut;

/// A tree's work in one epoch, which about matches a dive's.
const EPOCH_WORK_A_ROAD: u64 = 10_000;
const LEAST_EPOCH_WORK: u64 = 1 << 25;
/// Without a time limit the team's size is fixed, so that the result does not depend on the threads.
const FIXED_TEAM: usize = 2;
/// After each so many dives in a row that gain nothing, the trees get one more epoch to themselves between two dives.
const VAIN_DIVES_A_REST: u64 = 12;
const LONGEST_REST: u64 = 7;

impl Search<'_> {
    pub(super) fn branch_and_cut(&mut self, improver: &mut Improver, epochs: u64, is_done: &dyn Fn(Progress) -> bool) {
        let _span = tracing::info_span!("branch and cut").entered();
        if self.watch.must_stop() {
            return;
        }
        let cuts: Vec<Cut> = self.relaxation.binding_cuts().map(|(cut, _)| cut.clone()).collect();
        let (effort, log) = (self.watch.effort, self.log.take().map(Mutex::new));
        let mut tree = Tree::new(self.instance, &cuts, self.best.cost, effort.seed, log.as_ref());
        tree.is_patient = self.watch.is_open_ended();
        let mut team =
            Team::new(tree, if effort.time_limit.is_some() { rayon::current_num_threads() } else { FIXED_TEAM });
        let (mut vain_dives, mut next_dive) = (0, 0);
        for epoch in 0..epochs {
            if is_done(self.progress()) || team.is_finished() {
                break;
            }
            let (before, dives) = (self.best.cost, epoch >= next_dive);
            self.epoch(&mut team, dives.then_some(improver));
            if self.best.cost < before {
                (vain_dives, next_dive) = (0, 0);
            } else if dives {
                vain_dives += 1;
                next_dive = epoch + 1 + (vain_dives / VAIN_DIVES_A_REST).min(LONGEST_REST);
            }
            tracing::debug!(cost = self.best.cost, bound = self.bound, nodes = team.nodes(), "epoch");
        }
        drop(team);
        self.log = log.map(|log| log.into_inner().unwrap_or_else(PoisonError::into_inner));
    }

    /// An improver takes the place of one tree.
    fn epoch(&mut self, team: &mut Team, improver: Option<&mut Improver>) {
        let (watch, resting) = (self.watch, usize::from(improver.is_some()));
        let work = LEAST_EPOCH_WORK.max(EPOCH_WORK_A_ROAD * self.instance.model.road_count() as u64);
        let (team_ended, is_improving) = (AtomicBool::new(false), AtomicBool::new(improver.is_some()));
        let improve = || {
            let stop = || watch.must_stop() || team_ended.load(Relaxed);
            let plan = improver?.step(&self.best, &self.relaxation, &mut self.router, &stop);
            is_improving.store(false, Relaxed);
            plan
        };
        let prove = || {
            // Against the clock the result need not repeat, so the trees do not sit waiting.
            let may_go_on = || watch.effort.time_limit.is_some() && is_improving.load(Relaxed);
            team.run(resting, work, &may_go_on, &|| watch.must_stop());
            team_ended.store(team.is_finished(), Relaxed);
        };
        let (plan, ()) = rayon::join(improve, prove);
        team.take_plans().into_iter().for_each(|plan| self.offer(Some(plan)));
        self.offer(plan.filter(|_| !team.is_finished()));
        team.confer(self.best.cost);
        self.bound = self.bound.max(team.bound());
    }
}
