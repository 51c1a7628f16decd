//! The search of a model: a first plan, rounds of the relaxation, windows, and then branch and cut.
//!
//! Two jobs run side by side and trade results only when both are done. Each is measured in work, not time, so the
//! result does not depend on the threads.

use cpp_graph::Cost;
use tracing::info_span;

use crate::bound::{Proof, Prover};
use crate::cuts::Cut;
use crate::exact::Tree;
use crate::instance::Instance;
use crate::model::Plan;
use crate::relaxation::{Estimate, Relaxation};
use crate::routing::{Router, balancing_flow, crossover};
use crate::watch::Watch;
use crate::windows::WindowSearch;
use crate::{Error, Progress};

/// The work between two trades of results: some hundredths of a second.
const EPOCH: u64 = 1 << 25;

pub struct Search<'i> {
    instance: &'i Instance<'i>,
    watch: &'i Watch<'i>,
    prover: Prover<'i>,
    relaxation: Relaxation<'i>,
    router: Router<'i>,
    /// The odd sets of the last proof, for the relaxation's next round.
    blossoms: Vec<Cut>,
    proof: Proof,
    bound: Cost,
    pub best: Plan,
}

impl<'i> Search<'i> {
    /// Finds a first plan and bound, from the balancing flow's potentials. Both are optimal if the model's roads are
    /// all two-way or all one-way, and all to be served.
    pub fn start(instance: &'i Instance<'i>, grid: i64, watch: &'i Watch<'i>) -> Result<Self, Error> {
        let _span = info_span!("first route").entered();
        let (values, potentials) = balancing_flow(instance.model).map_err(|error| match error {
            cpp_flow::Error::Overflow => Error::Overflow,
            other => Error::Internal(other.to_string()),
        })?;
        let (prover, mut router) = (Prover::new(instance, grid), Router::new(instance, watch.effort.seed));
        let mut relaxation = Relaxation::new(instance, values, potentials);
        let estimate = relaxation.estimate();
        let proof = prover.prove(&estimate).ok_or(Error::Overflow)?;
        let best = if instance.separator.is_rural() {
            router.guided(&estimate.usage, |road| proof.weights[road] as f64 / grid as f64)
        } else {
            let mut least = vec![0; instance.model.road_count()];
            proof.join.edges().iter().for_each(|&road| least[road] = 1);
            router.with_parities(&least)
        };
        let blossoms = instance.separator.blossom_cuts(proof.join.duals());
        relaxation.add_cuts(blossoms.into_iter().map(|(cut, twice)| (cut, twice as f64 / (2 * grid) as f64)).collect());
        let (best, bound) = (best.ok_or(Error::Overflow)?, proof.bound);
        Ok(Self { instance, watch, prover, relaxation, router, blossoms: Vec::new(), proof, bound, best })
    }

    pub fn progress(&self) -> Progress {
        Progress::new(self.best.cost, self.bound)
    }

    /// The potentials that prove most, in units of one grid step.
    pub fn potentials(&self) -> &[i64] {
        &self.proof.potentials
    }

    /// Improves the plan and the bound until the effort is spent or `is_done` says so.
    pub fn run(&mut self, is_done: &dyn Fn(Progress) -> bool) {
        let span = info_span!("relaxation").entered();
        let mut estimate = None;
        for _ in 0..16 {
            if is_done(self.progress()) {
                return;
            }
            estimate = Some(self.round(estimate.as_ref(), 150));
        }
        let Some(estimate) = estimate else { return };
        drop(span);

        let span = info_span!("windows").entered();
        let mut windows = WindowSearch::new(self.instance, self.watch.effort.seed);
        let stop = || self.watch.must_stop();
        let budget = (30000.0 * self.instance.model.node_count() as f64) as u64;
        for _ in 0..4 {
            if is_done(self.progress()) {
                return;
            }
            if windows.work < budget {
                windows.improve(&mut self.best, &estimate.usage, 100, usize::MAX, &stop);
                self.best = self.router.polish(self.best.clone(), 1, &stop);
            }
            tracing::debug!(cost = self.best.cost, work = windows.work >> 20, "windows");
        }
        drop(span);

        let _span = info_span!("branch and cut").entered();
        self.branch_and_cut(windows, &estimate, is_done);
    }

    /// One round of the relaxation, beside the proof and the plan that the round before suggests.
    fn round(&mut self, previous: Option<&Estimate>, steps: usize) -> Estimate {
        let Self { relaxation, prover, router, watch, blossoms, best, .. } = self;
        let stop = || watch.must_stop();
        let relax = || {
            if previous.is_some() {
                relaxation.renew_cuts(std::mem::take(blossoms));
            }
            relaxation.iterate(steps, &stop);
        };
        let harvest = || {
            let Some(estimate) = previous else { return (None, Some(router.polish(best.clone(), 1, &stop))) };
            let proof = prover.prove(estimate);
            let grid = prover.grid as f64;
            let guided = |proof: &Proof| router.guided(&estimate.usage, |road| proof.weights[road] as f64 / grid);
            let plan = proof.as_ref().filter(|_| !stop()).and_then(guided);
            (proof, plan.map(|plan| router.polish(plan, 1, &stop)))
        };
        let ((), (proof, plan)) = rayon::join(relax, harvest);
        tracing::debug!(
            bound = proof.as_ref().map(|proof| proof.bound),
            plan = plan.as_ref().map(|plan| plan.cost),
            best = self.best.cost,
            "round"
        );
        if let Some(proof) = proof {
            if 1.0 > 0.0 {
                self.blossoms =
                    self.instance.separator.blossom_cuts(proof.join.duals()).into_iter().map(|(cut, _)| cut).collect();
            }
            self.bound = self.bound.max(proof.bound);
            if proof.bound >= self.proof.bound {
                self.proof = proof;
            }
        }
        self.offer(plan);
        self.relaxation.estimate()
    }

    fn offer(&mut self, plan: Option<Plan>) {
        if let Some(plan) = plan.filter(|plan| self.instance.model.is_connected(plan)) {
            self.best = crossover(self.instance, plan, self.best.clone());
        }
    }

    fn branch_and_cut(&mut self, mut windows: WindowSearch, estimate: &Estimate, is_done: &dyn Fn(Progress) -> bool) {
        let is_open_ended = self.watch.is_open_ended();
        if !is_open_ended && self.instance.model.node_count() > 600 {
            return;
        }
        let cuts: Vec<Cut> = self.relaxation.binding_cuts().map(|(cut, _)| cut.clone()).collect();
        let mut tree = Tree::new(self.instance, &cuts, self.best.cost, self.watch.effort.seed);
        let (mut size, mut covered) = (150, 0);
        let (watch, node_count) = (self.watch, self.instance.model.node_count());
        let epochs = if is_open_ended { u64::MAX } else { 4 };
        let start = windows.work;
        for epoch in 1..=epochs {
            if is_done(self.progress()) || tree.is_finished() {
                break;
            }
            let improve = || {
                while windows.work < start + epoch * EPOCH && !watch.must_stop() && 2 * size < node_count {
                    let before = self.best.cost;
                    windows.improve(&mut self.best, &estimate.usage, size, 1, &|| watch.must_stop());
                    covered += size;
                    if self.best.cost < before {
                        self.best = self.router.polish(self.best.clone(), 1, &|| watch.must_stop());
                    }
                    if covered > 3 * node_count {
                        (size, covered) = (size * 3 / 2, 0);
                    }
                }
            };
            let limit = tree.work + EPOCH;
            rayon::join(|| tree.run(limit), improve);
            self.offer(tree.take_plan());
            tree.lower_cutoff(self.best.cost);
            self.bound = self.bound.max(tree.bound());
            tracing::debug!(cost = self.best.cost, bound = tree.bound(), nodes = tree.nodes, size, "tree");
        }
    }
}
