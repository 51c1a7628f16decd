//! The search of a model: a first plan, rounds of the relaxation, windows, and then branch and cut.
//!
//! Two jobs run side by side and trade results only when both are done. Each is measured in work, not time, so the
//! result does not depend on the threads.

pub mod dive;
pub mod dives_and_sweeps;
mod epochs;
mod scattered;
pub mod windows;

use cpp_graph::Cost;
use tracing::info_span;

use crate::bounds::proof::{Proof, Prover};
use crate::bounds::relaxation::{Estimate, Relaxation};
use crate::exact::log::Log;
use crate::hops::HopProof;
use crate::model::cuts::Cut;
use crate::model::prepared::Instance;
use crate::model::{Model, Plan};
use crate::pace::fixed_effort::Schedule;
use crate::pace::watch::Watch;
use crate::routing::{Router, balancing_flow, crossover, junction_potentials, nearest_first};
use crate::search::dives_and_sweeps::Improver;
use crate::{Error, Progress};

const MOST_REPEATS: usize = 3;
/// Where tasks lie scattered, no repeat comes near closing a gap of this many percent, and the hops come at once.
const GAP_PAST_REPEATS: f64 = 4.0;
/// With no more roads than this, the fixed effort ends with one epoch of branch and cut.
const FEW_ROADS: usize = 6500;
/// With more, the rounds end at this gap in percent: a few metres in ten kilometres.
const GAP_NOT_WORTH_A_ROUND: f64 = 0.035;
/// With more roads, two proofs side by side would set the peak of memory.
const ROADS_FOR_TWO_PROOFS: usize = 250_000;
const ROADS_AN_EXTRA_ROUND: usize = 400;

/// What a search ends with.
pub struct Best {
    pub plan: Plan,
    pub bound: Cost,
    /// The duals that prove most, if there was time for any.
    pub proof: Option<Proof>,
    /// Duals on hops that prove more than those did at the time.
    pub hop_proof: Option<HopProof>,
    /// The record of branch and cut, if one was asked for and made.
    pub log: Option<Log>,
}

impl Best {
    /// Runs a search that has started. Where there was no time to start one, the plan is a greedy one.
    pub fn of(
        model: &Model,
        search: Option<Search>,
        keeps_log: bool,
        is_done: &dyn Fn(Progress) -> bool,
    ) -> Result<Self, Error> {
        let Some(mut search) = search else {
            let plan = nearest_first(model).ok_or(Error::Overflow)?;
            return Ok(Self { plan, bound: model.least_task_cost(), proof: None, hop_proof: None, log: None });
        };
        search.log = keeps_log.then(|| Log::new(model.node_count()));
        search.run(is_done);
        let Search { best, bound, proof, hop_proof, log, .. } = search;
        Ok(Self { plan: best, bound, proof: Some(proof), hop_proof, log })
    }
}

pub struct Search<'i> {
    instance: &'i Instance<'i>,
    watch: &'i Watch<'i>,
    prover: Prover<'i>,
    relaxation: Relaxation<'i>,
    router: Router<'i>,
    /// The nested cuts of the last proof, for the relaxation's next round.
    nested: Vec<Cut>,
    proof: Proof,
    hop_proof: Option<HopProof>,
    log: Option<Log>,
    rounds: usize,
    bound: Cost,
    best: Plan,
}

impl<'i> Search<'i> {
    /// Finds a first plan and bound, from the balancing flow's potentials. Both are optimal if the model's roads are
    /// all two-way or all one-way, and all to be served. `None` if the watch gives up first.
    pub fn start(instance: &'i Instance<'i>, grid: i64, watch: &'i Watch<'i>) -> Result<Option<Self>, Error> {
        let _span = info_span!("first route").entered();
        let model = instance.model;
        if watch.gives_up_on(model) {
            return Ok(None);
        }
        let start = if model.has_turns() { junction_potentials(instance) } else { balancing_flow(model) };
        let (values, potentials) = start.map_err(|error| match error {
            cpp_flow::Error::Overflow => Error::Overflow,
            other => Error::Internal(other.to_string()),
        })?;
        if watch.gives_up_on(model) {
            return Ok(None);
        }
        let (prover, mut router) =
            (Prover::new(instance, grid), Router::new(instance, watch.effort.seed).heeding(watch));
        let mut relaxation = Relaxation::new(instance, values, potentials);
        let estimate = relaxation.estimate();
        let proof = prover.prove(&estimate).ok_or(Error::Overflow)?;
        let first_plan = || {
            if instance.may_split() {
                return router.guided(&estimate.values, |road| proof.weights[road] as f64 / grid as f64);
            }
            let mut least = vec![0; model.road_count()];
            proof.join.edges().iter().for_each(|&road| least[road] = 1);
            router.with_parities(&least)
        };
        let (best, nested) = rayon::join(first_plan, || proof.nested_cuts(instance));
        relaxation.add_cuts(nested.into_iter().map(|(cut, twice)| (cut, twice as f64 / (2 * grid) as f64)).collect());
        let (best, bound) = (best.or_else(|| nearest_first(model)).ok_or(Error::Overflow)?, proof.bound);
        Ok(Some(Self {
            instance,
            watch,
            prover,
            relaxation,
            router,
            nested: Vec::new(),
            proof,
            hop_proof: None,
            log: None,
            rounds: 0,
            bound,
            best,
        }))
    }

    fn progress(&self) -> Progress {
        Progress::new(self.best.cost, self.bound)
    }

    /// Improves the plan and the bound until the effort is spent or `is_done` says so.
    fn run(&mut self, is_done: &dyn Fn(Progress) -> bool) {
        let (watch, road_count) = (self.watch, self.instance.model.road_count());
        let stop = || watch.must_stop();
        let mut improver = Improver::new(self.instance, watch.effort.seed);
        let schedule = Schedule::of(self.instance.model);
        let is_scattered = self.is_scattered();
        for repeat in 0..MOST_REPEATS {
            let gap = self.progress().gap();
            let needs_hops = is_scattered && road_count > FEW_ROADS && gap > GAP_PAST_REPEATS;
            if needs_hops && self.is_sparse() || repeat > 0 && (needs_hops || gap <= schedule.gap_worth_a_repeat) {
                break;
            }
            let span = info_span!("relaxation").entered();
            for round in 1..=schedule.rounds {
                if is_done(self.progress()) {
                    return;
                }
                self.round(round == schedule.rounds);
                if road_count > FEW_ROADS && self.progress().gap() <= GAP_NOT_WORTH_A_ROUND {
                    break;
                }
            }
            drop(span);

            let _span = info_span!("windows").entered();
            for &size in schedule.window_sizes {
                if is_done(self.progress()) {
                    return;
                }
                improver.sweep(&mut self.best, &self.relaxation.usage(), size, &mut self.router, &stop);
            }
        }

        if !watch.is_open_ended() && road_count <= FEW_ROADS {
            self.branch_and_cut(&mut improver, 1, is_done);
        }
        if is_scattered {
            self.search_hops(is_done);
        }
        if watch.is_open_ended() {
            // The simplex method takes minutes to start on a large network, where more rounds gain more.
            for _ in 0..road_count / ROADS_AN_EXTRA_ROUND {
                if is_done(self.progress()) {
                    return;
                }
                self.round(false);
                if self.rounds.is_multiple_of(10) {
                    improver.sweep_wider(&mut self.best, &self.relaxation.usage(), &mut self.router, &stop);
                }
            }
            self.branch_and_cut(&mut improver, u64::MAX, is_done);
        }
    }

    /// One round of the relaxation, beside the proof and the plan that the round before suggests. The last has no
    /// round after it, so it proves its own result too.
    fn round(&mut self, is_last: bool) {
        let Self { instance, relaxation, prover, router, watch, nested, best, .. } = self;
        let (previous, stop) = ((self.rounds > 0).then(|| relaxation.estimate()), || watch.must_stop());
        let schedule = Schedule::of(instance.model);
        let prove = |estimate: &Estimate| {
            let proof = prover.prove(estimate)?;
            let nested = proof.nested_cuts(instance).into_iter().map(|(cut, _)| cut).collect();
            Some((proof, nested))
        };
        let prove_own = |relaxation: &Relaxation, is_due: bool| {
            (is_due && !stop()).then(|| prove(&relaxation.estimate())).flatten()
        };
        let has_room = instance.model.road_count() <= ROADS_FOR_TWO_PROOFS;
        let relax = || {
            if previous.is_some() {
                relaxation.renew_cuts(std::mem::take(nested));
            }
            if !stop() {
                relaxation.iterate(schedule.steps_a_round, schedule.primal_weight(self.rounds), &stop);
            }
            prove_own(relaxation, is_last && has_room)
        };
        let harvest = || {
            let Some(estimate) = &previous else {
                return (None, schedule.polishes_again.then(|| router.polish(best.clone(), &stop)));
            };
            let has_plan = schedule.has_plan(self.rounds, watch.is_open_ended());
            let proved = (has_plan || schedule.has_proof(self.rounds)).then(|| prove(estimate)).flatten();
            let (wants_plan, grid) = (has_plan && !stop(), prover.grid as f64);
            let guided = |proof: &Proof| router.guided(&estimate.values, |road| proof.weights[road] as f64 / grid);
            let plan = proved.as_ref().map(|(proof, _)| proof).filter(|_| wants_plan).and_then(guided);
            (proved, plan.map(|plan| router.polish(plan, &stop)))
        };
        let (last_proved, (proved, plan)) = rayon::join(relax, harvest);
        let last_proved = last_proved.or_else(|| prove_own(relaxation, is_last && !has_room));
        for (proof, nested) in proved.into_iter().chain(last_proved) {
            (self.nested, self.bound) = (nested, self.bound.max(proof.bound));
            if proof.bound >= self.proof.bound {
                self.proof = proof;
            }
        }
        self.rounds += 1;
        self.offer(plan);
        tracing::debug!(cost = self.best.cost, bound = self.bound, "round");
    }

    fn offer(&mut self, plan: Option<Plan>) {
        if let Some(plan) = plan.filter(|plan| self.instance.is_whole(plan)) {
            self.best = crossover(self.instance, plan, self.best.clone());
        }
    }
}
