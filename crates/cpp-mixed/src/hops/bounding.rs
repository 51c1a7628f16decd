//! Raises the bound in stages. Each relaxes the model of the likely hops, and then prices all the others.

use cpp_graph::Cost;

use super::duals::{HopDuals, HopProof};
use super::pricing::{Priced, price};
use super::{Hop, Hops, Stops, Tour};
use crate::bounds::proof::{Proof, Prover};
use crate::bounds::relaxation::{Relaxation, State};
use crate::model::prepared::Instance;
use crate::pace::watch::Stop;
use crate::routing::Router;

const ROUNDS_A_STAGE: usize = 3;
const STEPS_A_ROUND: usize = 150;
/// The potentials have further to go than on the streets, so they keep moving faster.
const PRIMAL_WEIGHT: f32 = 3.0;
/// The cuts that matter here hold whole districts: the clusters searched for one, and the hops across it.
const SEARCH_LIMIT: usize = 2000;
const LONGEST_BORDER: usize = 600;
/// Hops are priced up to this slack, in typical hops.
const MARGIN: f64 = 0.3;
/// Of the overcharged hops from one stop, the worst so many join the model.
const NEW_HOPS_A_STOP: usize = 3;

pub struct Bounder<'s> {
    stops: &'s Stops<'s>,
    grid: i64,
    pub hops: Hops,
    state: State,
}

impl<'s> Bounder<'s> {
    /// `hops` must hold a tour's. `first` is a proof on the streets, whose potentials it starts from.
    pub fn new(stops: &'s Stops<'s>, grid: i64, hops: Hops, first: &Proof) -> Self {
        let potentials = stops.nodes.iter().map(|node| first.potentials[node.index()] as f64 / grid as f64).collect();
        Self { stops, grid, hops, state: State::at(potentials) }
    }

    /// One stage: its proof, and the hops with little slack, as [`price`] orders them. `None` if told to stop, or if
    /// the hops cost more than a graph can hold.
    pub fn stage(&mut self, stop: Stop) -> Option<(HopProof, Vec<Priced>)> {
        let model = self.hops.model(self.stops)?;
        let instance = Instance::new(&model);
        let relaxation = self.relax(&instance, stop)?;
        let mut duals = HopDuals::new(self.stops, &instance, self.grid, relaxation.estimate())?;
        let margin = (MARGIN * instance.typical_cost) as Cost * duals.denominator;
        let priced = price(self.stops, &duals, margin, stop)?;
        duals.mend(self.stops, &priced)?;
        for own in priced.chunk_by(Priced::has_same_source) {
            let short = own.iter().filter(|priced| priced.slack < 0).map(|priced| priced.hop);
            let fresh: Vec<Hop> = short.filter(|hop| !self.hops.has(hop)).take(NEW_HOPS_A_STOP).collect();
            self.hops.extend(fresh);
        }
        self.state = relaxation.state();
        Some((duals.into_proof(self.stops), priced))
    }

    /// A tour that stays close to the relaxation.
    pub fn tour(&self, seed: u64, stop: Stop) -> Option<Tour> {
        let model = self.hops.model(self.stops)?;
        let instance = Instance::new(&model);
        let (estimate, mut router) =
            (Relaxation::resumed(&instance, &self.state).estimate(), Router::new(&instance, seed));
        let proof = Prover::new(&instance, self.grid).prove(&estimate)?;
        let plan = router.guided(&estimate.values, |road| proof.weights[road] as f64 / self.grid as f64)?;
        Some(Tour::of(&model, &router.polish(plan, stop)))
    }

    fn relax<'i>(&self, instance: &'i Instance<'i>, stop: Stop) -> Option<Relaxation<'i>> {
        let (prover, mut relaxation) = (Prover::new(instance, self.grid), Relaxation::resumed(instance, &self.state));
        for _ in 0..ROUNDS_A_STAGE {
            let nested = prover.prove(&relaxation.estimate())?.nested_cuts(instance).into_iter();
            if relaxation.binding_cuts().next().is_none() {
                relaxation.add_cuts(nested.map(|(cut, twice)| (cut, twice as f64 / (2 * self.grid) as f64)).collect());
            } else {
                relaxation.renew_cuts_within(nested.map(|(cut, _)| cut).collect(), SEARCH_LIMIT, LONGEST_BORDER);
            }
            relaxation.iterate(STEPS_A_ROUND, PRIMAL_WEIGHT, stop);
            if stop() {
                return None;
            }
        }
        Some(relaxation)
    }
}
