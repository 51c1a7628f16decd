//! Planning a job: one route for all of it, split into days; then two searches side by side, of which one may keep to
//! territories. The bound is found beside them.

mod bounding;
mod choice;
mod sharing;
mod tidying;

use std::time::Duration;

use cpp_graph::Cost;
use cpp_streets::{Order, Tidier};
use rayon::prelude::*;
use tracing::info_span;

use crate::bound::{Bound, Patience};
use crate::clock::Clock;
use crate::instance::Instance;
use crate::instance::day::Day;
use crate::instance::driving::driven;
use crate::planner::bounding::{beside, with_bound};
use crate::planner::choice::{Choice, Contest};
use crate::planner::sharing::shared_out;
use crate::planner::tidying::Tidying;
use crate::search::annealing::Annealer;
use crate::start::excerpt::{Excerpt, SingleRoute};
use crate::start::greedy::nearest_first;
use crate::start::split::{employ_all, split, split_evenly};
use crate::{Error, Job, Options, Plan, PlanProof, Territories, VehicleRoute};

/// On roads of no more nodes than this, a first single route is quick enough to find even with no time left.
const NODES_ALWAYS_SOLVED: usize = 30_000;
/// The single route's gap in percent on such roads, and on larger ones, where the search mends the rest more quickly.
const FINE_GAP: f64 = 0.5;
const ROUGH_GAP: f64 = 1.5;
/// With no more links, the bound takes a moment, and may end the search early.
const LINKS_BOUND_FIRST: usize = 200;

impl Job<'_> {
    /// Plans routes that serve every required link once, and verifies them.
    pub fn plan(&self, options: &Options) -> Result<Plan, Error> {
        self.plan_with(options, None)
    }

    pub(crate) fn plan_with(&self, options: &Options, tidier: Option<&Tidier>) -> Result<Plan, Error> {
        let limit = options.effort.time_limit.filter(|_| tidier.is_some());
        let reserve = limit.map_or(Duration::ZERO, |limit| limit - Order::Tidy.time_to_search(limit, self.graph));
        let clock = Clock::start(&options.effort, reserve);
        options.effort.on_threads(|| plan(*self, options, tidier, &clock))
    }
}

fn plan(job: Job, options: &Options, tidier: Option<&Tidier>, clock: &Clock) -> Result<Plan, Error> {
    if job.required().next().is_none() {
        return Ok(Plan {
            proof: options.certificate.then(|| PlanProof::of_serving(0)),
            ..verified(&job, Vec::new(), 0)?
        });
    }
    let instance = info_span!("roads").in_scope(|| Instance::new(job))?;
    let may_be_short = job.fleet.vehicles.is_some() && job.fleet.shift.is_some();
    let single = |instance: &Instance, clock: &Clock| single_route(instance, options.certificate, clock);
    let ((plan, single), bound) =
        if clock.effort.gap.is_some() || may_be_short || job.graph.link_count() <= LINKS_BOUND_FIRST {
            let find = || Bound::find(job.workload(), 0, Patience::BEFORE_SEARCH, clock, &|_| ());
            let (bound, single) = beside(find, || single(&instance, clock));
            let (bound, single) = (bound?, single?);
            let lower_bound = single.lower_bound.max(bound.proof.bound);
            ((search(instance, &single.order, lower_bound, options.territories, tidier, clock)?, single), bound)
        } else {
            with_bound(job, clock, |clock| {
                let single = single(&instance, clock)?;
                Ok((search(instance, &single.order, single.lower_bound, options.territories, tidier, clock)?, single))
            })?
        };
    let lower_bound = bound.proof.bound.max(single.lower_bound);
    if lower_bound > plan.cost {
        return Err(Error::Internal(format!("the bound {lower_bound} is above the cost {}", plan.cost)));
    }
    let of_route = single.proof.filter(|proof| proof.bound > bound.proof.bound).map(PlanProof::of_one_route);
    Ok(Plan { lower_bound, proof: options.certificate.then(|| of_route.unwrap_or(bound.proof)), ..plan })
}

/// From the order of a single route to a verified plan. `lower_bound` may end the search early.
fn search(
    mut instance: Instance,
    order: &Day,
    lower_bound: Cost,
    wanted: Territories,
    tidier: Option<&Tidier>,
    clock: &Clock,
) -> Result<Plan, Error> {
    let job = instance.job;
    let most = job.fleet.vehicles.unwrap_or(usize::MAX);
    if let Some(needed) = least_routes(&instance, lower_bound).filter(|&needed| needed > most) {
        return Err(Error::TooFewVehicles { needed });
    }
    let has_tables = info_span!("distances").in_scope(|| instance.tabulate(&|| clock.must_stop())).is_some();
    let instance = &instance;

    let (loose, days) = info_span!("split").in_scope(|| first_plan(instance, order, most, clock));
    let contest = Contest { instance, order, days: &days, lower_bound, wanted, tidier, clock };
    let mut choice = if has_tables { contest.improved(loose)? } else { contest.unimproved(&loose) };
    if !choice.best.absent.is_empty() {
        let left_out = choice.best.absent.iter().map(|&task| instance.tasks[task as usize].link).collect();
        return Err(Error::DoesNotFit { left_out });
    }
    if job.fleet.is_balanced() && clock.must_stop() {
        employ_all(instance, &mut instance.gauge(), &mut choice.best.days, most);
    }

    let Choice { best, has_territories, premium, was_too_late, spent_on_patches } = choice;
    let mut plan = driven_plan(instance, &best.days, lower_bound)?;
    if let Some(tidier) = tidier {
        let tidying = Tidying { instance, tidier, clock: &clock.with_reserve_released() };
        plan = info_span!("tidy").in_scope(|| tidying.tidied(plan, &best.days, spent_on_patches))?;
    }
    Ok(Plan { has_territories, territory_premium: premium, was_too_late_for_territories: was_too_late, ..plan })
}

fn driven_plan(instance: &Instance, days: &[Day], lower_bound: Cost) -> Result<Plan, Error> {
    let span = info_span!("paths").entered();
    let days = days.par_iter().filter(|day| !day.is_empty());
    let routes: Option<Vec<_>> =
        days.map_init(|| instance.gauge(), |gauge, day| driven(instance, gauge, day)).collect();
    let routes = shared_out(&instance.job, routes.ok_or_else(|| Error::Internal("a leg has no path".into()))?);
    drop(span);
    info_span!("verify").in_scope(|| verified(&instance.job, routes, lower_bound))
}

/// One route for all the tasks, whose bound holds for every plan.
fn single_route(instance: &Instance, with_proof: bool, clock: &Clock) -> Result<SingleRoute, Error> {
    if clock.must_stop() && instance.roads.forward.node_count() > NODES_ALWAYS_SOLVED {
        let (order, lower_bound) = info_span!("nearest first").in_scope(|| nearest_first(instance));
        return Ok(SingleRoute { order, lower_bound, proof: None });
    }
    let _span = info_span!("single route").entered();
    let gap = if instance.roads.forward.node_count() > NODES_ALWAYS_SOLVED { ROUGH_GAP } else { FINE_GAP };
    Excerpt::whole(&instance.job, clock.for_single_route(gap, 0.25), with_proof)?.solve(instance)
}

/// A search that starts from the order cut into at most `most` days, and those days.
fn first_plan<'a>(instance: &'a Instance, order: &Day, most: usize, clock: &Clock) -> (Annealer<'a>, Vec<Day>) {
    let (mut gauge, stop) = (instance.gauge(), || clock.must_stop());
    let days = if instance.job.fleet.is_balanced() {
        split_evenly(instance, &mut gauge, order, most, &stop)
    } else {
        split(instance, &mut gauge, order, instance.shift, most)
    };
    (Annealer::new(instance, gauge, &days, None, clock.effort.seed, &stop), days)
}

/// The fewest shifts that the work is proved to take.
fn least_routes(instance: &Instance, lower_bound: Cost) -> Option<usize> {
    let (fleet, load) = (instance.job.fleet, instance.tasks.iter().map(|task| task.demand.unsigned_abs()).sum::<u64>());
    let trips =
        if instance.dumps.is_empty() { 0 } else { load.div_ceil(instance.capacity.max(1).unsigned_abs()).max(1) };
    let time = lower_bound.unsigned_abs().saturating_add(trips.saturating_mul(fleet.unloading.unsigned_abs()));
    usize::try_from(time.div_ceil(fleet.shift?.max(1).unsigned_abs())).ok()
}

fn verified(job: &Job, routes: Vec<VehicleRoute>, lower_bound: Cost) -> Result<Plan, Error> {
    let totals = job.verify(&routes).map_err(|fault| Error::Internal(fault.to_string()))?;
    let cost = totals.iter().try_fold(0, |sum: Cost, totals| sum.checked_add(totals.cost)).ok_or(Error::Overflow)?;
    Ok(Plan {
        overlap: job.overlap(&routes),
        routes,
        totals,
        cost,
        lower_bound,
        proof: None,
        has_territories: false,
        territory_premium: None,
        was_too_late_for_territories: false,
        order_cost: None,
    })
}
