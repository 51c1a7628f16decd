//! A fleet's lower bound, with its proof. `docs/fleet.md` has the method.
//!
//! Each round solves the relaxation roughly, and then renews its cuts. Some rounds make a proof of the duals, and
//! the bound is what `cpp-proof` finds that proof to be worth.

mod cut;
mod moves;
mod nesting;
mod proving;
mod relaxation;
mod rings;
mod separation;
mod walker;
mod wandering;

use cpp_graph::Cost;
use cpp_matching::TJoin;
use cpp_proof::Flaw;
use cpp_proof::plan::{PlanProof, Setting, Workload, Worth};

use self::cut::Cut;
use self::moves::Moves;
use self::proving::Prover;
use self::relaxation::Relaxation;
use self::separation::Separator;
use self::wandering::Pulls;
use crate::clock::{Clock, Stop};

const SWEEPS_A_ROUND: usize = 40;
/// The fixed effort is these rounds, and on a small job as many more as this work allows, which is some 0.1 s.
const ROUNDS: usize = 16;
const WORK_FOR_ALL: u64 = 30_000_000;
/// With more, proofs are made half as often, which leaves the last as good.
const MANY_SPANS: usize = 10_000;
/// A rise of less than this share of the bound is no progress.
const LEAST_RISE: f64 = 1e-4;

/// How long the bound may take. The shares are of the time limit, if there is one.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Patience {
    /// The rounds that it takes if there is time.
    pub rounds: usize,
    /// Until this share is gone, it goes on while it rises.
    pub share_at_leisure: f64,
    /// No round but the last begins after this share.
    pub most_share: f64,
}

#[doc(hidden)]
impl Patience {
    /// For a search that waits for the bound.
    pub const BEFORE_SEARCH: Self = Self { rounds: ROUNDS, share_at_leisure: 0.05, most_share: 0.25 };
    pub const BESIDE_SEARCH: Self = Self { rounds: ROUNDS, share_at_leisure: 0.3, most_share: 0.5 };
    pub const HASTY: Self = Self { rounds: 4, share_at_leisure: 0.01, most_share: 0.25 };
}

/// The best proof that was found.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Bound {
    pub proof: PlanProof,
    /// `None` where there was no time for more than the cost of serving.
    worth: Option<Worth>,
}

#[doc(hidden)]
impl Bound {
    /// Bounds the plans in which at least `least_routes` routes serve something, and tells `on_rise` of each new bound.
    /// Without a time limit the result is the same on any machine. It takes one thread.
    pub fn find(
        workload: Workload,
        least_routes: u64,
        patience: Patience,
        clock: &Clock,
        on_rise: &dyn Fn(Cost),
    ) -> Result<Self, Flaw> {
        let (_span, stop) = (tracing::info_span!("bound").entered(), || clock.must_stop());
        let mut best = Self { proof: PlanProof::of_serving(workload.required_cost()), worth: None };
        let Some(setting) = (!stop()).then(|| Setting::new(workload)).filter(|_| !stop()) else { return Ok(best) };
        let moves = Moves::new(&setting);
        let Some(mut rounds) = Rounds::new(&setting, &moves, &stop) else { return Ok(best) };
        let (mut last_rise, rounds_a_proof) = (0, if setting.lanes.spans.len() > MANY_SPANS { 4 } else { 2 });
        for round in (0..).take_while(|_| !stop()) {
            let has_leisure = rounds.work() < WORK_FOR_ALL
                || clock.effort.time_limit.is_some() && !clock.has_spent(patience.share_at_leisure);
            let is_rising = round < 2 * last_rise + ROUNDS;
            let is_done = round >= patience.rounds && !(has_leisure && is_rising);
            let is_last = round > 0 && (is_done || clock.has_spent(patience.most_share));
            let sweeps = SWEEPS_A_ROUND * if is_done { 2 } else { round.min(1) };
            rounds.relaxation.solve(&mut rounds.cuts, sweeps, &stop);
            let mut join = None;
            if (is_last || round % rounds_a_proof == 0) && !stop() {
                let mut proof;
                (proof, join) = rounds.prover.prove(&rounds.relaxation, &rounds.cuts);
                let worth = setting.evaluate(&proof)?;
                let proved = worth.with_routes(least_routes)?;
                rounds.relaxation.set_least_routes(proved.routes);
                if proved.bound > best.proof.bound {
                    if (proved.bound - best.proof.bound) as f64 > LEAST_RISE * proved.bound as f64 {
                        last_rise = round;
                    }
                    proof.bound = proved.bound;
                    best = Self { proof, worth: Some(worth) };
                    on_rise(proved.bound);
                }
            }
            if is_last {
                break;
            }
            rounds.separate(round, join.as_ref(), &stop);
        }
        Ok(best)
    }

    /// What the proof shows of the plans in which at least `least_routes` routes serve something.
    pub fn with_routes(&self, least_routes: u64) -> Result<Cost, Flaw> {
        self.worth.map_or(Ok(self.proof.bound), |worth| Ok(worth.with_routes(least_routes)?.bound))
    }
}

/// What passes from round to round.
struct Rounds<'a> {
    setting: &'a Setting,
    prover: Prover<'a>,
    relaxation: Relaxation,
    pulls: Pulls,
    cuts: Vec<Cut>,
    random: fastrand::Rng,
    separation_work: u64,
}

impl<'a> Rounds<'a> {
    /// `None` if it is stopped first.
    fn new(setting: &'a Setting, moves: &'a Moves, stop: Stop) -> Option<Self> {
        let relaxation = Some(Relaxation::new(setting, moves)).filter(|_| !stop())?;
        let cuts = Some(rings::first_cuts(setting, stop)).filter(|_| !stop())?;
        let (prover, pulls, random) = (Prover::new(setting, moves), Pulls::new(setting), fastrand::Rng::with_seed(0));
        Some(Self { setting, prover, relaxation, pulls, cuts, random, separation_work: 0 })
    }

    fn work(&self) -> u64 {
        self.relaxation.work + self.separation_work
    }

    fn separate(&mut self, round: usize, join: Option<&TJoin>, stop: Stop) {
        let usage = self.relaxation.usage();
        let mut separator = Separator::new(self.setting, &self.pulls, &usage, &mut self.random, stop);
        separator.renew(std::mem::take(&mut self.cuts));
        join.into_iter().for_each(|join| separator.offer_odd_sets(join));
        // Until the first sweeps there are no passes to go by.
        if round > 0 {
            separator.sow();
            if round % 4 == 1 {
                separator.offer_clusters(round % 8 == 1);
            }
            separator.offer_remainders(round.is_multiple_of(3));
        }
        self.separation_work += separator.walker.work;
        self.cuts = separator.cuts;
    }
}
