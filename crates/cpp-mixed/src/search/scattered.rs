//! The search among hops, in stages. In each, the tour is reordered beside a stage of the bound.

use cpp_graph::Cost;
use fastrand::Rng;

use super::Search;
use crate::Progress;
use crate::hops::{Bounder, Choices, Hop, Hops, Priced, Stops, Tour};

/// Fewer pieces of tasks are joined well enough on the streets.
const LEAST_PIECES: usize = 30;
/// With fewer junctions for each task, the hops make no smaller a model than the streets.
const LEAST_JUNCTIONS_A_TASK: usize = 3;
/// Leaves room in 64 bits for sums of hops on the grid, and for a tour of hops that each cost a whole tour.
const MOST_SCALED_COST: i128 = 1 << 55;
/// In percent.
const GAP_NOT_WORTH_A_STAGE: f64 = 0.3;

/// With so many junctions for each task, rounds and windows on the streets gain nothing that the hops do not.
const SPARSE_JUNCTIONS_A_TASK: usize = 12;

/// A cooling seldom changes a tour's broad course, so most begin anew from the relaxation. Their best parts are crossed.
const COOLINGS: [Start; 5] = [Start::Best, Start::Relaxation, Start::Relaxation, Start::Relaxation, Start::Best];
const STAGES_A_COOLING: usize = 3;
/// In mean costs of a task with its hop.
const FIRST_HEAT: f64 = 1.5;
const KICKS_A_TASK: usize = 40;
/// A kick takes longer in a longer tour, so past this many tasks a stage has no more of them.
const MOST_TASKS_KICKED: usize = 1500;

/// For each stop: the nearest hops whose costs moves know, that the relaxation starts with, and that moves always try.
const KNOWN_HOPS: usize = 40;
const FIRST_HOPS: usize = 5;
const NEAR_HOPS: usize = 3;
/// Moves also try so many hops from each stop that the duals leave least slack.
const TIGHT_HOPS: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Start {
    Best,
    Relaxation,
}

/// A search among hops, between two stages.
struct Stages<'s> {
    stops: &'s Stops<'s>,
    tour: Tour,
    choices: Choices,
    bounder: Bounder<'s>,
    near: Vec<Hop>,
    random: Rng,
}

impl Search<'_> {
    /// Whether the tasks are so many and so far apart that their hops make the better model.
    pub(super) fn is_scattered(&self) -> bool {
        let model = self.instance.model;
        let ways = model.tasks.iter().flat_map(|task| &task.ways).copied();
        let all_costs = || model.arcs().map(|arc| arc.2).chain(ways).map(|way| i128::from(way.cost)).sum::<i128>();
        let scale = i128::from(self.prover.grid).max(model.tasks.len() as i128);
        self.instance.separator.piece_roots.len() >= LEAST_PIECES
            && model.junction_count() >= LEAST_JUNCTIONS_A_TASK * model.tasks.len()
            && all_costs().max(self.best.cost.into()) * scale <= MOST_SCALED_COST
    }

    pub(super) fn is_sparse(&self) -> bool {
        self.instance.model.junction_count() >= SPARSE_JUNCTIONS_A_TASK * self.instance.model.tasks.len()
    }

    /// Makes each cooling once, or in an open-ended search for as long as that closes a fiftieth of the gap. `None` if it
    /// ends early, with what it has found by then.
    pub(super) fn search_hops(&mut self, is_done: &dyn Fn(Progress) -> bool) -> Option<()> {
        let goes_on = |progress: Progress| progress.gap() > GAP_NOT_WORTH_A_STAGE && !is_done(progress);
        goes_on(self.progress()).then_some(())?;
        let _span = tracing::info_span!("hops").entered();
        let stops = Stops::new(self.instance.model);
        let mut stages = self.first_stages(&stops)?;
        loop {
            let gap_before = self.progress().gap();
            for start in COOLINGS {
                self.begin_anew(&mut stages, start);
                for stage in 0..STAGES_A_COOLING {
                    let heat = |done: usize| FIRST_HEAT * (1.0 - done as f64 / STAGES_A_COOLING as f64);
                    self.stage(&mut stages, [stage, stage + 1].map(heat))?;
                    goes_on(self.progress()).then_some(())?;
                }
            }
            if !self.watch.is_open_ended() || self.progress().gap() > 0.98 * gap_before {
                return Some(());
            }
        }
    }

    fn first_stages<'s>(&self, stops: &'s Stops<'s>) -> Option<Stages<'s>> {
        let (watch, tour) = (self.watch, Tour::of(self.instance.model, &self.best));
        let nearest = |count: usize| stops.nearest(count, &|| watch.must_stop());
        let (mut choices, mut hops) = (Choices::new(stops, self.best.cost), Hops::own(stops));
        let (first, driven) = (nearest(FIRST_HOPS)?, stops.drive(&tour)?.1);
        choices.learn(nearest(KNOWN_HOPS)?.into_iter().chain(driven.iter().copied()));
        hops.extend(first.iter().copied().chain(driven));
        choices.prefer(first);
        let bounder = Bounder::new(stops, self.prover.grid, hops, &self.proof);
        Some(Stages {
            stops,
            tour,
            choices,
            bounder,
            near: nearest(NEAR_HOPS)?,
            random: Rng::with_seed(watch.effort.seed),
        })
    }

    /// Where there is no such tour, the present one stays.
    fn begin_anew(&self, stages: &mut Stages, start: Start) {
        let tour = match start {
            Start::Best => Some(Tour::of(self.instance.model, &self.best)),
            Start::Relaxation => stages.bounder.tour(stages.random.u64(..), &|| self.watch.must_stop()),
        };
        if let Some(((_, driven), tour)) = tour.and_then(|tour| Some((stages.stops.drive(&tour)?, tour))) {
            stages.choices.learn(driven);
            stages.tour = tour;
        }
    }

    /// `heat` is in mean costs of a task with its hop, at the stage's start and end.
    fn stage(&mut self, stages: &mut Stages, heat: [f64; 2]) -> Option<()> {
        let (Stages { stops, tour, choices, bounder, near, random }, watch) = (stages, self.watch);
        let (stop, task_count) = (|| watch.must_stop(), self.instance.model.tasks.len());
        let heat = heat.map(|share| (share * self.best.cost as f64 / task_count as f64) as Cost);
        let kicks = KICKS_A_TASK * task_count.min(MOST_TASKS_KICKED);
        let reorder = || {
            choices.learn(stops.measure(choices.unknown_mirrors(tour), &stop));
            *tour = choices.improve(tour, kicks, heat, random, &stop);
            stops.drive(tour)
        };
        let (bounded, driven) = rayon::join(|| bounder.stage(&stop), reorder);
        let (plan, driven) = driven?;
        self.offer(Some(plan));
        let (proof, priced) = bounded?;
        if proof.bound > self.bound {
            (self.bound, self.hop_proof) = (proof.bound, Some(proof));
        }
        let tightest = priced.chunk_by(Priced::has_same_source).flat_map(|own| own.iter().take(TIGHT_HOPS));
        choices.learn(priced.iter().map(|priced| priced.hop).chain(driven.iter().copied()));
        choices.prefer(tightest.map(|priced| priced.hop).chain(near.iter().copied()).collect());
        bounder.hops.extend(driven);
        tracing::debug!(cost = self.best.cost, bound = self.bound, "stage");
        Some(())
    }
}
