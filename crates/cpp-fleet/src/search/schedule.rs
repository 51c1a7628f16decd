//! The plan being improved: each route a circular list of visits, with changes that can be undone.
//!
//! A route is its depot visit and then trips, each some tasks and the unload that ends it. Invariant: no trip is
//! empty, and the loads, gaps and durations are those of the lists.

use cpp_graph::Cost;

use crate::instance::contacts::Tip;
use crate::instance::day::{Day, NONE};
use crate::instance::distances::{FAR, Gauge};
use crate::instance::{DEPOT, Instance};

/// The tasks' visits come first and have their numbers, then the routes' depot visits, and then the unloads.
#[derive(Clone, Copy, Debug)]
pub struct Visit {
    pub before: u32,
    pub after: u32,
    pub way: u32,
    /// The depot visit of its route; [`NONE`] while it is in none.
    pub route: u32,
    /// The unload that ends a task's trip, or the depot visit where there is none.
    pub trip: u32,
    /// The length of a path from the visit before: the shortest, unless that is far and was not searched for.
    pub gap: Cost,
    /// At an unload, the trip's load. At a depot visit, the route's duration.
    pub total: i64,
}

const UNUSED: Visit = Visit { before: NONE, after: NONE, way: DEPOT, route: NONE, trip: NONE, gap: 0, total: 0 };

#[derive(Clone)]
pub struct Schedule {
    pub visits: Vec<Visit>,
    pub task_count: u32,
    pub route_count: u32,
    /// The tasks in no route.
    pub absent: Vec<u32>,
    /// The gap at each tip of a task's way, or `-FAR` where that way is not taken.
    gaps: Vec<Cost>,
    journal: Vec<(u32, Visit)>,
    old_gaps: Vec<(Tip, Cost)>,
    old_depots: Vec<Visit>,
    /// At the last [`Schedule::keep`].
    pub absent_before: Vec<u32>,
}

impl Schedule {
    /// These routes, and empty ones up to `route_count`.
    pub fn new(instance: &Instance, gauge: &mut Gauge, days: &[Day], route_count: usize) -> Self {
        let (task_count, route_count) = (instance.tasks.len() as u32, route_count.max(days.len()) as u32);
        let mut visits = vec![UNUSED; task_count as usize];
        visits.extend((task_count..task_count + route_count).map(|at| Visit {
            before: at,
            after: at,
            route: at,
            trip: at,
            ..UNUSED
        }));
        let mut schedule = Self {
            visits,
            task_count,
            route_count,
            absent: Vec::new(),
            gaps: vec![-FAR; 2 * instance.ways.len()],
            journal: Vec::new(),
            old_gaps: Vec::new(),
            old_depots: Vec::new(),
            absent_before: Vec::new(),
        };
        for (route, day) in schedule.routes().zip(days) {
            let mut ids = Vec::new();
            let mut trip = route;
            for &(task, way) in day.iter().rev() {
                let id = if task == NONE { schedule.new_unload() } else { task };
                trip = if task == NONE { id } else { trip };
                schedule.visits[id as usize] = Visit { way, route, trip, ..UNUSED };
                if task != NONE && trip != route {
                    schedule.visits[trip as usize].total += instance.tasks[task as usize].demand;
                }
                ids.push(id);
            }
            let mut after = route;
            for id in ids.into_iter().chain([route]).filter(|_| !day.is_empty()) {
                let gap = gauge.exact(schedule[id].way, schedule[after].way);
                (schedule.visits[id as usize].after, schedule.visits[after as usize].before) = (after, id);
                schedule.visits[after as usize].gap = gap;
                schedule.set_gaps([Tip::end(schedule[id].way), Tip::beginning(schedule[after].way)], gap);
                schedule.visits[route as usize].total += gap + instance.cost(schedule[id].way);
                after = id;
            }
        }
        schedule.absent = (0..task_count).filter(|&task| schedule[task].route == NONE).collect();
        schedule.keep();
        schedule
    }

    /// The routes' depot visits.
    pub fn routes(&self) -> std::ops::Range<u32> {
        self.task_count..self.task_count + self.route_count
    }

    pub fn is_task(&self, visit: u32) -> bool {
        visit < self.task_count
    }

    /// The depot visits and the unloads in use.
    pub fn stops(&self) -> impl Iterator<Item = u32> {
        (self.task_count..self.visits.len() as u32).filter(|&stop| self[stop].route != NONE)
    }

    pub fn days(&self) -> Vec<Day> {
        let day = |route: u32| {
            let visits = std::iter::successors(Some(self[route].after), |&visit| Some(self[visit].after));
            visits
                .take_while(|&visit| visit != route)
                .map(|at| (if self.is_task(at) { at } else { NONE }, self[at].way))
                .collect()
        };
        self.routes().map(day).collect()
    }

    /// The load of the trip that a task put in before this visit would join; `None` if it would be in no trip.
    #[inline]
    pub fn load_before(&self, instance: &Instance, visit: u32) -> Option<i64> {
        let Visit { trip, route, .. } = self[visit];
        if instance.dumps.is_empty() { Some(0) } else { (trip != route).then(|| self[trip].total) }
    }

    fn spare_unload(&mut self) -> u32 {
        let spare = (self.routes().end..self.visits.len() as u32).find(|&visit| self[visit].route == NONE);
        spare.unwrap_or_else(|| self.new_unload())
    }

    fn new_unload(&mut self) -> u32 {
        self.visits.push(UNUSED);
        self.visits.len() as u32 - 1
    }

    fn edit(&mut self, visit: u32) -> &mut Visit {
        self.journal.push((visit, self[visit]));
        &mut self.visits[visit as usize]
    }

    /// Must come before any other change to the route.
    #[inline]
    fn add_time(&mut self, route: u32, time: Cost) {
        if self.old_depots.iter().all(|old| old.route != route) {
            self.old_depots.push(self[route]);
            self.edit(route);
        }
        self.visits[route as usize].total += time;
    }

    #[inline]
    pub fn gap_at(&self, tip: Tip) -> Cost {
        self.gaps[tip.index()]
    }

    #[inline]
    fn set_gaps(&mut self, tips: [Tip; 2], gap: Cost) {
        self.old_gaps.extend(tips.map(|tip| (tip, std::mem::replace(&mut self.gaps[tip.index()], gap))));
    }

    /// `detour` is the length of some path between the two, to make do with where the shortest is not at hand.
    fn connect(&mut self, gauge: &Gauge, before: u32, after: u32, detour: Cost) {
        let gap = if before == after { 0 } else { gauge.known(self[before].way, self[after].way).min(detour) };
        let (route, change) = (self[after].route, gap - self[after].gap);
        self.set_gaps([Tip::end(self[before].way), Tip::beginning(self[after].way)], gap);
        self.edit(before).after = after;
        let next = self.edit(after);
        (next.before, next.gap) = (before, gap);
        self.add_time(route, change);
    }

    fn link_in(&mut self, instance: &Instance, gauge: &Gauge, visit: u32, way: u32, trip: u32, after: u32) {
        let Visit { before, route, .. } = self[after];
        let (last_way, next_way) = (self[before].way, self[after].way);
        let (gap, onward) = (gauge.known(last_way, way), gauge.known(way, next_way));
        *self.edit(visit) = Visit { before, after, way, route, trip, gap, total: 0 };
        self.add_time(route, gap + instance.cost(way) + onward - self[after].gap);
        self.edit(before).after = visit;
        let next = self.edit(after);
        (next.before, next.gap) = (visit, onward);
        self.set_gaps([Tip::end(last_way), Tip::beginning(way)], gap);
        self.set_gaps([Tip::end(way), Tip::beginning(next_way)], onward);
    }

    /// Puts a task in before a visit, in that visit's trip.
    pub fn insert(&mut self, instance: &Instance, gauge: &Gauge, task: u32, way: u32, after: u32) {
        let trip = self[after].trip;
        self.link_in(instance, gauge, task, way, trip, after);
        if !instance.dumps.is_empty() {
            self.edit(trip).total += instance.tasks[task as usize].demand;
        }
    }

    /// Puts an unload in before a visit that begins a trip or ends a route, and returns it. A task must follow.
    pub fn open_trip(&mut self, instance: &Instance, gauge: &Gauge, dump: u32, after: u32) -> u32 {
        let unload = self.spare_unload();
        self.link_in(instance, gauge, unload, dump, unload, after);
        unload
    }

    /// Takes out the tasks from `first` to `last` of one trip, and its unload if they were all of it.
    pub fn remove(&mut self, instance: &Instance, gauge: &Gauge, first: u32, last: u32) {
        let (Visit { before, route, trip, .. }, mut after) = (self[first], self[last].after);
        if trip != route && after == trip && !self.is_task(before) {
            after = self[trip].after;
        }
        let (mut visit, mut saved, mut unloaded, mut detour) = (first, 0, 0, self[after].gap);
        while visit != after {
            saved += self[visit].gap + instance.cost(self[visit].way);
            detour += self[visit].gap + instance.passing_cost(self[visit].way);
            if self.is_task(visit) {
                unloaded += instance.tasks[visit as usize].demand;
                self.absent.push(visit);
            }
            self.set_gaps([Tip::beginning, Tip::end].map(|tip| tip(self[visit].way)), -FAR);
            self.edit(visit).route = NONE;
            visit = self[visit].after;
        }
        self.add_time(route, -saved);
        if trip != route {
            self.edit(trip).total -= unloaded;
        }
        self.connect(gauge, before, after, detour);
    }

    /// The route that a task was in at the last [`Schedule::keep`].
    pub fn old_route(&self, task: u32) -> u32 {
        self.journal.iter().find(|(visit, _)| *visit == task).map_or(self[task].route, |(_, old)| old.route)
    }

    /// The depot visits of the routes that have changed since then, as they were.
    pub fn changed_routes(&self) -> impl Iterator<Item = &Visit> {
        self.old_depots.iter()
    }

    /// A copy with only some of the routes, chosen by their numbers from 0, and with these tasks absent. The other tasks
    /// are nowhere.
    pub fn part(&self, is_kept: impl Fn(usize) -> bool, absent: Vec<u32>) -> Self {
        let mut part = Self { absent, ..self.clone() };
        for (id, visit) in (0..).zip(&mut part.visits).filter(|(_, visit)| visit.route != NONE) {
            if !is_kept((visit.route - self.task_count) as usize) {
                [Tip::beginning(visit.way), Tip::end(visit.way)].iter().for_each(|tip| part.gaps[tip.index()] = -FAR);
                *visit = Visit { before: id, after: id, ..UNUSED };
            }
        }
        part.keep();
        part
    }

    /// Makes the changes so far final.
    pub fn keep(&mut self) {
        self.journal.clear();
        self.old_gaps.clear();
        self.old_depots.clear();
        self.absent_before.clone_from(&self.absent);
    }

    /// Undoes the changes since the last [`Schedule::keep`].
    pub fn undo(&mut self) {
        self.journal.drain(..).rev().for_each(|(visit, old)| self.visits[visit as usize] = old);
        self.old_depots.clear();
        self.old_gaps.drain(..).rev().for_each(|(tip, old)| self.gaps[tip.index()] = old);
        self.absent.clone_from(&self.absent_before);
    }
}

impl std::ops::Index<u32> for Schedule {
    type Output = Visit;

    #[inline]
    fn index(&self, visit: u32) -> &Visit {
        &self.visits[visit as usize]
    }
}
