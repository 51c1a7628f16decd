//! Plans from T-joins and flows: choose parities, then alternate two exact steps until neither gains.

mod connectors;
mod crossover;
mod flows;

pub use crossover::crossover;
use fastrand::Rng;
pub use flows::balancing_flow;
use flows::{DirectedFlow, ParityFlow};

use crate::instance::Instance;
use crate::model::Plan;
use crate::watch::Stop;

/// Later rounds seldom gain.
const POLISHING_ROUNDS: usize = 3;

pub struct Router<'i> {
    instance: &'i Instance<'i>,
    directed: DirectedFlow,
    parity: ParityFlow,
    random: Rng,
}

impl<'i> Router<'i> {
    pub fn new(instance: &'i Instance<'i>, seed: u64) -> Self {
        let (directed, parity) = (DirectedFlow::new(instance.model), ParityFlow::new(instance.model));
        Self { instance, directed, parity, random: Rng::with_seed(seed) }
    }

    /// A plan that stays close to a fractional one. `reduced` has each road's reduced cost, if that is known.
    pub fn guided(&mut self, usage: &[f32], reduced: impl Fn(usize) -> f64) -> Option<Plan> {
        let (model, scale) = (self.instance.model, 256.0 / self.instance.typical_cost);
        let weights: Vec<i64> = (model.roads.links().zip(usage))
            .map(|((road, link), &usage)| {
                let unused = link.least_passing_cost() as f64 * f64::from(1.0 - usage.min(1.0));
                ((reduced(road.index()) + unused) * scale).clamp(0.0, 1e9) as i64
            })
            .collect();
        let (mut least, mut odd) = (vec![0; model.road_count()], model.odd_nodes());
        if self.instance.separator.is_rural() {
            for road in connectors::cheapest(self.instance, model.pieces(), &weights) {
                least[road.index()] = 1;
                [model.roads[road].from, model.roads[road].to].iter().for_each(|end| odd[end.index()] ^= true);
            }
        }
        self.instance.separator.join_for(&odd, &weights)?.edges().iter().for_each(|&road| least[road] += 1);
        let plan = self.with_parities(&least)?;
        self.joined(plan, &weights)
    }

    /// The plan with passes added until it is in one piece. Only an open route can still be in several: it may cross a
    /// strongly connected part without touching the tasks there.
    fn joined(&mut self, mut plan: Plan, weights: &[i64]) -> Option<Plan> {
        let model = self.instance.model;
        if !self.instance.separator.is_rural() || model.is_connected(&plan) {
            return Some(plan);
        }
        for road in connectors::cheapest(self.instance, model.parts(&plan), weights) {
            plan.passes[road.index()][0] += 1;
        }
        self.directed.complete(model, plan)
    }

    /// A plan that passes each road `least` times or an even number more, or as nearly as one-way roads allow.
    pub fn with_parities(&mut self, least: &[u32]) -> Option<Plan> {
        let model = self.instance.model;
        self.parity.complete(model, least).or_else(|| {
            let passes = least
                .iter()
                .zip(&self.instance.on_cycle)
                .map(|(&count, &on_cycle)| [count.min(on_cycle.into()), 0])
                .collect();
            self.directed.complete(model, Plan { passes, seconds: vec![false; model.tasks.len()], cost: 0 })
        })
    }

    /// Improves a plan by flows until they gain nothing.
    pub fn polish(&mut self, mut plan: Plan, stop: Stop) -> Plan {
        for _ in 0..POLISHING_ROUNDS {
            let before = plan.cost;
            for step in [Self::keeping_ways, Self::keeping_parities].iter().take_while(|_| !stop()) {
                plan = step(self, &plan).unwrap_or(plan);
            }
            if plan.cost == before {
                break;
            }
        }
        plan
    }

    /// The roads that keep a plan in one piece.
    fn connectors(&mut self, plan: &Plan) -> Vec<cpp_graph::LinkId> {
        if self.instance.separator.is_rural() {
            connectors::within(self.instance, plan, &mut self.random)
        } else {
            Vec::new()
        }
    }

    fn may_replace(&self, plan: &Plan, next: &Plan) -> bool {
        next.cost <= plan.cost && (!self.instance.separator.is_rural() || self.instance.model.is_connected(next))
    }

    fn keeping_ways(&mut self, plan: &Plan) -> Option<Plan> {
        let model = self.instance.model;
        let mut least = Plan { passes: vec![[0; 2]; model.road_count()], seconds: plan.seconds.clone(), cost: 0 };
        // Where a task's road is driven both ways, either pass can be the one that serves.
        for (task, second) in model.tasks.iter().zip(&mut least.seconds).filter(|(task, _)| task.second.is_some()) {
            let surcharge = |second: bool| {
                let way = task.way(second);
                way.road.and_then(|(road, direction)| Some(way.cost - model.roads[road].passing_cost(direction)?))
            };
            let other = task.way(!*second).road;
            if other.is_some_and(|(road, direction)| plan.passes[road.index()][direction.index()] > 0) {
                let (kept, turned) = (surcharge(*second), surcharge(!*second));
                *second ^= turned < kept || turned == kept && self.random.bool();
            }
        }
        for road in self.connectors(plan).into_iter().map(|road| road.index()) {
            let [forward, backward] = plan.passes[road];
            least.passes[road][usize::from(forward == 0 || backward > 0 && self.random.bool())] = 1;
        }
        self.directed.complete(model, least).filter(|next| self.may_replace(plan, next))
    }

    fn keeping_parities(&mut self, plan: &Plan) -> Option<Plan> {
        let mut least: Vec<u32> = (0..plan.passes.len()).map(|road| plan.passes_on(road) % 2).collect();
        for road in self.connectors(plan) {
            least[road.index()] = 2 - least[road.index()];
        }
        self.parity.complete(self.instance.model, &least).filter(|next| self.may_replace(plan, next))
    }
}
