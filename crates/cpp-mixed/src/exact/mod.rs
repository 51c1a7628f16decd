//! Branch and cut: a search for a plan cheaper than a cutoff, or the proof that there is none.
//!
//! Invariant: every plan cheaper than the cutoff lies in an open node, or costs at least `unsettled`. A node is closed
//! only on a bound computed exactly from the simplex's duals, so rounding can lose a proof but never make a false one.

mod branching;
mod deep_cuts;
mod gomory;
pub mod log;
mod node;
pub mod simplex;
mod splits;
mod subtours;
mod team;

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use branching::{Candidate, History, Side};
use cpp_graph::Cost;
use log::{Event, Log};
pub use node::GRID_BITS;
use node::{Node, Row};
pub use team::Team;

use crate::exact::simplex::{Outcome, Simplex};
use crate::model::Plan;
use crate::model::cuts::{Cut, Precision};
use crate::model::prepared::Instance;
use crate::pace::watch::Stop;
use crate::routing::Router;

/// Past this much memory in open nodes, the search goes depth first.
const OPEN_BYTES: usize = 256 << 20;
/// How much the simplex does before the search looks at its limits again: some milliseconds.
const WORK_BETWEEN_CHECKS: u64 = 1 << 21;
const MOST_RETRIES: u8 = 2;
/// A row that has been slack for longer is dropped.
const IDLE_ROUNDS: u8 = 3;
/// Gomory's cuts are denser, so they wait until separation finds no more than this many others.
const FEW_CUTS: usize = 3;
const PRECISION: Precision = Precision { noise: 1e-4, shortfall: 0.01, search_limit: 2000 };

/// The node being worked on.
struct Active {
    node: Node,
    simplex: Simplex,
    /// The objective after each round of cuts.
    objectives: Vec<f64>,
    /// How often the simplex passed the cutoff with duals that did not prove it.
    retries: u8,
}

pub struct Tree<'i> {
    instance: &'i Instance<'i>,
    /// Scaled and slightly perturbed, against stalling.
    costs: Vec<f64>,
    active: Option<Active>,
    /// By bound, then newest first.
    open: BTreeMap<(Cost, i64), Node>,
    open_bytes: usize,
    shelved: i64,
    /// The least bound of the nodes that floating point could not settle.
    unsettled: Cost,
    cutoff: Cost,
    found: Option<Plan>,
    history: History,
    router: Option<Router<'i>>,
    seed: u64,
    log: Option<&'i Mutex<Log>>,
    /// Whether it has time for the cuts that take long to find.
    pub is_patient: bool,
    pub nodes: u64,
    /// Roughly the matrix entries touched so far.
    pub work: u64,
}

impl<'i> Tree<'i> {
    pub fn new(instance: &'i Instance<'i>, cuts: &[Cut], cutoff: Cost, seed: u64, log: Option<&'i Mutex<Log>>) -> Self {
        let (program, mut random) = (&instance.program, fastrand::Rng::with_seed(seed));
        // Perturbing costs the bound at most a small part of one unit. Passes only get cheaper, so that the duals stay
        // feasible for the true costs.
        let share = (0.02 / cutoff.max(1) as f64).min(1e-6);
        let mut cost = |(column, &cost): (usize, &Cost)| {
            let cost = cost as f64 / instance.typical_cost;
            cost - share * if column < program.pass_count { cost * random.f64() } else { random.f64() - 0.5 }
        };
        let mut root = Node::root(instance);
        add_rows(&mut root, cuts.iter().map(|cut| cut_row(instance, cut.clone())), log);
        Self {
            instance,
            costs: program.costs.iter().enumerate().map(&mut cost).collect(),
            active: None,
            open_bytes: root.bytes(),
            open: BTreeMap::from([((0, 0), root)]),
            shelved: 0,
            unsettled: Cost::MAX,
            cutoff,
            found: None,
            history: History::default(),
            router: None,
            seed,
            log,
            is_patient: false,
            nodes: 0,
            work: 0,
        }
    }

    /// One more tree for the same search, with no node yet.
    fn helper(&self, number: u64) -> Self {
        let (costs, history, seed) = (self.costs.clone(), History::default(), self.seed.wrapping_add(number));
        Self {
            costs,
            active: None,
            open: BTreeMap::new(),
            open_bytes: 0,
            found: None,
            history,
            router: None,
            seed,
            ..*self
        }
    }

    /// No plan costs less.
    pub fn bound(&self) -> Cost {
        let open =
            self.open.keys().next().map(|key| key.0).into_iter().chain(self.active.iter().map(|at| at.node.bound));
        open.fold(self.cutoff.min(self.unsettled), Cost::min)
    }

    pub fn is_finished(&self) -> bool {
        self.active.is_none() && self.open.is_empty()
    }

    /// Tells of a plan of this cost found elsewhere.
    pub fn lower_cutoff(&mut self, cost: Cost) {
        self.cutoff = self.cutoff.min(cost);
    }

    /// The best plan found since the last call.
    pub fn take_plan(&mut self) -> Option<Plan> {
        self.found.take()
    }

    /// Searches until [`Tree::work`] reaches `work_limit`, or nothing is left.
    pub fn run(&mut self, work_limit: u64, stop: Stop) {
        while self.work < work_limit && !stop() {
            let Some(mut active) = self.active.take().or_else(|| self.next_open()) else { return };
            self.work += std::mem::take(&mut active.simplex.work);
            let outcome = active.simplex.solve(
                self.simplex_cutoff() + f64::from(active.retries) / self.instance.typical_cost,
                WORK_BETWEEN_CHECKS,
            );
            self.work += std::mem::take(&mut active.simplex.work);
            self.active =
                if outcome == Outcome::OutOfWork { Some(active) } else { self.advance(active, outcome, stop) };
        }
    }

    fn next_open(&mut self) -> Option<Active> {
        loop {
            let key = if self.open_bytes > OPEN_BYTES {
                self.open.keys().min_by_key(|key| key.1)
            } else {
                self.open.keys().next()
            };
            let node = self.open.remove(&key.copied()?)?;
            self.open_bytes -= node.bytes();
            if node.bound < self.cutoff {
                return Some(Active { simplex: node.simplex(&self.costs), node, objectives: Vec::new(), retries: 0 });
            }
        }
    }

    /// The objective past which no plan can beat the cutoff, with a margin for the perturbation and for rounding.
    fn simplex_cutoff(&self) -> f64 {
        let margin = 0.05 + 1e-11 * self.cutoff as f64;
        ((self.cutoff - 1 - self.instance.program.constant) as f64 + margin) / self.instance.typical_cost
    }

    /// Takes a solved node one step on: closes it, adds cuts to it, or branches. Returns what to solve next.
    fn advance(&mut self, mut active: Active, outcome: Outcome, stop: Stop) -> Option<Active> {
        let (instance, Active { node, simplex, objectives, retries }) = (self.instance, &mut active);
        node.store_basis(simplex);
        let mut values = vec![0.0; instance.program.column_count()];
        node.columns.iter().zip(simplex.values()).for_each(|(column, &value)| values[column.0 as usize] = value as f32);
        let usage = instance.program.usage(&values);
        let mut duals = node::on_grid(instance, &simplex.duals());
        self.prove(node, &mut duals);
        self.work += 30 * values.len() as u64;
        if outcome == Outcome::CutOff && node.bound < self.cutoff && *retries < MOST_RETRIES {
            // Shifted costs and drift can use up the margin. A fresh start has neither, and goes a unit further.
            (*simplex, *retries) = (node.simplex(&self.costs), *retries + 1);
            return Some(active);
        }
        if outcome == Outcome::CutOff || node.bound >= self.cutoff {
            return self.close(node);
        }

        let candidates = branching::candidates(instance, &values, &usage);
        objectives.push(simplex.objective());
        let is_root = node.depth == 0;
        let keeps_gaining = self.keeps_gaining(objectives, is_root);
        let mut rows = Vec::new();
        if keeps_gaining || candidates.is_empty() {
            rows.extend(instance.separator.violated(&usage, PRECISION).into_iter().map(|cut| cut_row(instance, cut)));
            if instance.model.has_turns() {
                rows.extend(subtours::rows(instance, &values));
            }
            self.work += 60 * usage.len() as u64;
        }
        let has_whole_passes = usage.iter().all(|&usage| branching::is_whole(usage));
        if rows.is_empty() && (has_whole_passes || (self.nodes + 1).is_power_of_two() || self.nodes.is_multiple_of(64))
        {
            self.round(&values, stop);
            self.prove(node, &mut duals);
            if node.bound >= self.cutoff || candidates.is_empty() {
                return self.close(node);
            }
        }
        if keeps_gaining && is_root && rows.len() <= FEW_CUTS {
            rows.extend(self.gomory_rows(node, simplex, &candidates, &values, stop));
        }
        if keeps_gaining && self.is_patient && !node.is_plain {
            rows.extend(self.split_rows(node, simplex.values(), &values, &usage, stop));
        }
        self.work += std::mem::take(&mut simplex.work);
        node.tidy(IDLE_ROUNDS);
        if rows.is_empty() {
            return self.branch(active.node, candidates);
        }
        add_rows(node, rows, self.log);
        *simplex = node.simplex(&self.costs);
        Some(active)
    }

    fn prove(&mut self, node: &mut Node, duals: &mut [f64]) {
        self.log.into_iter().for_each(|log| locked(log).steady(node, duals));
        let before = node.bound;
        let fixed = node.prove(self.instance, duals, self.cutoff).unwrap_or_default();
        if let Some(log) = self.log.filter(|_| node.bound > before || !fixed.is_empty()) {
            locked(log).record_duals(node, duals, &fixed);
        }
    }

    /// Whether the last rounds of cuts closed enough of the gap to try another.
    fn keeps_gaining(&self, objectives: &[f64], is_root: bool) -> bool {
        let (rounds, share) = if is_root { (8, 0.02) } else { (1, 0.05) };
        let now = objectives[objectives.len() - 1];
        objectives.len() <= rounds
            || now - objectives[objectives.len() - 1 - rounds] > share * (self.simplex_cutoff() - now)
    }

    fn close(&mut self, node: &Node) -> Option<Active> {
        if node.bound < self.cutoff && self.is_patient && !node.is_plain {
            self.shelve(node.afresh());
        } else {
            self.unsettled = self.unsettled.min(node.bound);
        }
        None
    }

    /// Looks for a plan near a solution of the linear programme.
    fn round(&mut self, values: &[f32], stop: Stop) {
        let instance = self.instance;
        let exact = instance.program.plan(instance.model, values).filter(|plan| instance.model.is_connected(plan));
        let plan = exact.or_else(|| {
            let router = self.router.get_or_insert_with(|| Router::new(instance, self.seed));
            self.work += 2000 * instance.model.road_count() as u64;
            router.guided(values, |_| 0.0).map(|plan| router.polish(plan, stop))
        });
        if let Some(plan) = plan.filter(|plan| plan.cost < self.cutoff && instance.model.is_connected(plan)) {
            self.cutoff = plan.cost;
            self.found = Some(plan);
        }
    }

    fn branch(&mut self, mut node: Node, candidates: Vec<Candidate>) -> Option<Active> {
        if candidates.is_empty() {
            return self.close(&node);
        }
        let shortlist = self.history.shortlist(candidates, &mut node);
        let (mut simplex, cutoff) = (node.simplex(&self.costs), self.simplex_cutoff());
        let [first, second] = self.history.choose(&shortlist, &mut node, &mut simplex, cutoff);
        node.depth += 1;
        self.nodes += 1;
        let narrowed = |mut node: Node, side: Side| {
            let row = &mut node.rows[side.variable - node.columns.len()];
            [row.range.lower, row.range.upper] = side.bounds;
            if let Some(log) = self.log {
                let (columns, is_above) = (row.terms.iter().map(|term| term.0).collect(), side.bounds[0] > 0);
                let floor = if is_above { side.bounds[0] - 1 } else { side.bounds[1] };
                row.id = locked(log).record(&mut node.trail, Event::Side { columns, floor, is_above });
            }
            let bounds = row.range.bounds();
            (node, bounds)
        };
        let ((other, _), (node, bounds)) = (narrowed(node.clone(), second), narrowed(node, first));
        self.shelve(other);
        // Going on down spares a factorisation, and is worth it while this node is among the better ones.
        let least = self.bound().min(node.bound);
        if self.open_bytes <= OPEN_BYTES && node.bound - least > (self.cutoff - least) / 2 {
            self.work += simplex.work;
            self.shelve(node);
            return None;
        }
        simplex.narrow(first.variable, bounds);
        Some(Active { node, simplex, objectives: Vec::new(), retries: 0 })
    }

    fn shelve(&mut self, node: Node) {
        (self.open_bytes, self.shelved) = (self.open_bytes + node.bytes(), self.shelved + 1);
        self.open.insert((node.bound, -self.shelved), node);
    }

    fn shelve_active(&mut self) {
        if let Some(Active { mut node, simplex, .. }) = self.active.take() {
            node.store_basis(&simplex);
            self.shelve(node);
        }
    }

    fn take_open(&mut self) -> BTreeMap<(Cost, i64), Node> {
        self.open_bytes = 0;
        std::mem::take(&mut self.open)
    }
}

fn locked(log: &Mutex<Log>) -> MutexGuard<'_, Log> {
    log.lock().unwrap_or_else(PoisonError::into_inner)
}

fn cut_row(instance: &Instance, cut: Cut) -> (Row, Event) {
    (Row::of_cut(instance, &cut), Event::Cut(cut))
}

fn add_rows(node: &mut Node, rows: impl IntoIterator<Item = (Row, Event)>, log: Option<&Mutex<Log>>) {
    for (row, reason) in rows {
        let id = log.map_or(row.id, |log| locked(log).record(&mut node.trail, reason));
        node.rows.push(Row { id, ..row });
    }
}
