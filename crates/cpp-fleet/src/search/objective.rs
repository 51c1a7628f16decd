//! What the annealing minimises.

use cpp_graph::Cost;

use crate::instance::Instance;
use crate::instance::day::NONE;
use crate::search::schedule::{Schedule, Visit};
use crate::start::territories::Map;

/// Where the longest route counts, a route's time counts to this power, so that every long one is pressed.
const BALANCING_POWER: i32 = 12;

const FIRST_PULL: f64 = 0.25;
/// Below this the territories would dissolve.
const LEAST_PULL: f64 = 0.03;
/// The pull would fall by this power of e, if it were eased all through the search.
const EASING: f64 = 6.0;

/// Two tasks that meet and are on different trips cost as much as one that strays by so many typical costs.
const BORDER: f64 = 0.5;

/// A smooth stand-in for the score, which also draws tasks to their territories.
pub struct Objective<'a> {
    /// A usual route's time, where the longest route counts.
    usual: Option<f64>,
    /// What an absent task or an idle vehicle costs.
    forfeit: f64,
    map: Option<&'a Map>,
    /// What it costs for a task to lie one unit outside its route's territory.
    pull: f64,
    /// What a border between trips costs for each unit of pull; 0 unless they keep to patches.
    border: f64,
}

impl<'a> Objective<'a> {
    /// In proportion to a first plan.
    pub fn new(instance: &Instance, schedule: &Schedule, map: Option<&'a Map>) -> Self {
        let longest = schedule.routes().map(|route| schedule[route].total).max().unwrap_or(0);
        let farthest = instance.tasks.iter().map(|task| task.alone).max().unwrap_or(0);
        let mean =
            schedule.routes().map(|route| schedule[route].total as f64).sum::<f64>() / f64::from(schedule.route_count);
        let usual =
            instance.job.fleet.is_balanced().then(|| mean.max(0.9 * longest as f64).max(farthest as f64).max(1.0));
        let border = if map.is_some_and(|map| map.has_patches) { BORDER * instance.typical_cost() } else { 0.0 };
        Self { border, usual, forfeit: 4.0 * usual.unwrap_or(0.0).max(farthest as f64) + 1.0, map, pull: FIRST_PULL }
    }

    /// The pull of the territories, if there are any.
    pub fn pull(&self) -> Option<f64> {
        self.map.map(|_| self.pull)
    }

    pub fn loosen(&mut self, share: f64) {
        // Routes end well below the usual time of the first plan, and time then counts for less against the pull.
        let least = if self.is_balanced() { LEAST_PULL / 3.0 } else { LEAST_PULL };
        self.pull = (self.pull * (-EASING * share).exp()).max(least);
    }

    pub fn is_balanced(&self) -> bool {
        self.usual.is_some()
    }

    #[inline]
    fn of_route(&self, duration: Cost, is_idle: bool) -> f64 {
        match self.usual {
            None => duration as f64,
            Some(_) if is_idle => self.forfeit,
            Some(usual) => (duration as f64 / usual).powi(BALANCING_POWER) * usual / f64::from(BALANCING_POWER),
        }
    }

    /// The least price of a unit of time that is added to a route in use.
    pub fn least_rate(&self, schedule: &Schedule) -> f64 {
        let Some(usual) = self.usual else { return 1.0 };
        let times =
            schedule.routes().filter(|&route| schedule[route].after != route).map(|route| schedule[route].total);
        (times.min().unwrap_or(0) as f64 / usual).powi(BALANCING_POWER - 1)
    }

    /// What putting a task in a route adds.
    #[inline]
    pub fn price(&self, schedule: &Schedule, route: u32, task: u32, added: Cost) -> f64 {
        let (total, straying) = (schedule[route].total, self.straying(schedule, route, task));
        if !self.is_balanced() {
            return added as f64 + straying;
        }
        self.of_route(total + added, false) - self.of_route(total, schedule[route].after == route) + straying
    }

    #[inline]
    fn straying(&self, schedule: &Schedule, route: u32, task: u32) -> f64 {
        self.map
            .filter(|_| route != NONE)
            .map_or(0.0, |map| self.pull * map.distance((route - schedule.task_count) as usize, task))
    }

    pub fn has_patches(&self) -> bool {
        self.border > 0.0
    }

    /// What the borders cost that a task would have with other trips, if it were put in this one.
    #[inline]
    pub fn borders(&self, instance: &Instance, schedule: &Schedule, task: u32, trip: u32) -> f64 {
        if !self.has_patches() {
            return 0.0;
        }
        let is_foreign = |&other: &u32| schedule[other].route != NONE && schedule[other].trip != trip;
        self.pull * self.border * instance.adjoining(task).filter(is_foreign).count() as f64
    }

    /// What the borders have come to cost more since these tasks were taken out of these trips.
    fn added_borders(&self, instance: &Instance, schedule: &Schedule, moved: &[(u32, u32)]) -> f64 {
        let mut count = 0.0;
        for &(task, old_trip) in moved.iter().filter(|&&(task, old_trip)| schedule[task].trip != old_trip) {
            for other in instance.adjoining(task) {
                let trip = schedule[other].trip;
                let other_old_trip = moved.iter().find(|entry| entry.0 == other).map_or(trip, |entry| entry.1);
                // Two tasks that both changed trips each count the other.
                let share = if other_old_trip == trip { 1.0 } else { 0.5 };
                count += share * (f64::from(schedule[task].trip != trip) - f64::from(old_trip != other_old_trip));
            }
        }
        self.pull * self.border * count
    }

    /// What the changes that are not yet kept add, but for the straying and the borders.
    pub fn added(&self, schedule: &Schedule) -> f64 {
        let of = |depot: &Visit| self.of_route(depot.total, depot.after == depot.route);
        let routes = schedule.changed_routes().map(|old| of(&schedule[old.route]) - of(old));
        routes.sum::<f64>() + self.forfeit * (schedule.absent.len() as f64 - schedule.absent_before.len() as f64)
    }

    /// What they add in straying and borders. `moved` has each task that was taken out, with its old trip.
    pub fn added_straying(&self, instance: &Instance, schedule: &Schedule, moved: &[(u32, u32)]) -> f64 {
        let strayed = |&(task, _): &(u32, u32)| {
            self.straying(schedule, schedule[task].route, task)
                - self.straying(schedule, schedule.old_route(task), task)
        };
        let borders = if self.has_patches() { self.added_borders(instance, schedule, moved) } else { 0.0 };
        moved.iter().map(strayed).sum::<f64>() + borders
    }
}
