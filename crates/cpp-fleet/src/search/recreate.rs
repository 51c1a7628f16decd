//! Puts absent tasks back, each where it adds least among the places beside its neighbours, overlooking a few.

use std::cmp::Reverse;

use cpp_graph::Cost;
use fastrand::Rng;

use crate::clock::Stop;
use crate::instance::Instance;
use crate::instance::day::NONE;
use crate::instance::distances::{FAR, Gauge};
use crate::search::objective::Objective;
use crate::search::schedule::Schedule;

/// How many in 256 of the better places are overlooked.
const BLINKS: u8 = 3;
/// Where no contact has room, neighbours are tried, and more than these only while none has.
const NEIGHBOURS_TRIED: usize = 12;

/// With no more, the places beside the depot and the dumps are tried for every task.
const FEW_VISITS: usize = 250;
/// So often the tasks go back in the order in which they stood, or its reverse. Each then has a neighbour in place,
/// but short trips are packed worse.
const SHARE_IN_ORDER: f64 = 0.6;
/// With no more tasks than this, a new trip is tried for every task.
const FEW_TASKS: u32 = 24;
/// So many tasks are tried even with no time left, since a plan that lacks one is no plan.
const ALWAYS_TRIED: usize = 1000;

#[derive(Clone, Copy)]
pub struct Insertion {
    pub price: f64,
    way: u32,
    after: u32,
    /// The dump of a new trip.
    pub dump: Option<u32>,
}

impl Insertion {
    pub fn make(self, instance: &Instance, gauge: &Gauge, schedule: &mut Schedule, task: u32) {
        let after = self.dump.map_or(self.after, |dump| schedule.open_trip(instance, gauge, dump, self.after));
        schedule.insert(instance, gauge, task, self.way, after);
    }
}

/// Takes the last `most` absent tasks, in one of several orders.
fn pending(instance: &Instance, schedule: &mut Schedule, most: usize, random: &mut Rng) -> Vec<u32> {
    let mut pending = schedule.absent.split_off(schedule.absent.len().saturating_sub(most));
    let task = |task: &u32| &instance.tasks[*task as usize];
    if !instance.has_short_trips && random.f64() < SHARE_IN_ORDER {
        return if random.bool() { pending } else { pending.into_iter().rev().collect() };
    }
    random.shuffle(&mut pending);
    match random.u8(..11) {
        0..4 => {}
        4..8 => pending.sort_by_key(|id| Reverse(task(id).demand)),
        8..10 => pending.sort_by_key(|id| Reverse(task(id).alone)),
        _ => pending.sort_by_key(|id| task(id).alone),
    }
    pending
}

fn place(instance: &Instance, gauge: &Gauge, schedule: &mut Schedule, task: u32, best: Option<Insertion>) {
    match best {
        Some(insertion) => insertion.make(instance, gauge, schedule, task),
        None => schedule.absent.insert(0, task),
    }
}

/// Tries to put back the last `most` absent tasks.
pub fn recreate(
    instance: &Instance,
    gauge: &Gauge,
    schedule: &mut Schedule,
    objective: &Objective,
    most: usize,
    random: &mut Rng,
) {
    for task in pending(instance, schedule, most, random) {
        let best = find(instance, gauge, schedule, objective, task, &[], random);
        place(instance, gauge, schedule, task, best);
    }
}

/// Tries to put in all that a first plan lacks. A task far from all others has no distances at hand, so they are searched for.
pub fn complete(
    instance: &Instance,
    gauge: &mut Gauge,
    schedule: &mut Schedule,
    objective: &Objective,
    random: &mut Rng,
    stop: Stop,
) {
    let pending = pending(instance, schedule, usize::MAX, random);
    for (tried, &task) in pending.iter().enumerate() {
        if tried >= ALWAYS_TRIED && stop() {
            return schedule.absent.extend(&pending[tried..]);
        }
        let mut best = find(instance, gauge, schedule, objective, task, &[], random);
        if best.is_none() && !instance.distances.is_whole() {
            let present =
                instance.tasks[task as usize].neighbours.iter().copied().filter(|&other| schedule[other].route != NONE);
            // The end of the first route may be across the city, which is worth a search only if the task will fit.
            let has_time = |&route: &u32| instance.tasks[task as usize].alone <= instance.shift - schedule[route].total;
            let last = schedule.routes().take(1).filter(has_time).map(|route| schedule[route].before);
            for other in present.take(2).chain(last) {
                for way in instance.tasks[task as usize].ways.clone() {
                    gauge.exact(schedule[other].way, way);
                    gauge.exact(way, schedule[schedule[other].after].way);
                }
            }
            best = find(instance, gauge, schedule, objective, task, &[], random);
        }
        place(instance, gauge, schedule, task, best);
    }
}

/// A good place for a task. With `hosts`, it is beside a neighbour in one of those routes.
pub fn find(
    instance: &Instance,
    gauge: &Gauge,
    schedule: &Schedule,
    objective: &Objective,
    task: u32,
    hosts: &[u32],
    random: &mut Rng,
) -> Option<Insertion> {
    let is_tiny = schedule.task_count <= FEW_TASKS;
    // With few places to choose from, always taking the best leaves too little to chance.
    let noise = if is_tiny && random.bool() { instance.tasks[task as usize].alone as f64 * random.f64() } else { 0.0 };
    let wants_new_trip = is_tiny || objective.is_balanced() || random.u8(..) < 4;
    let least_rate = objective.least_rate(schedule);
    let mut finder = Finder {
        instance,
        gauge,
        schedule,
        objective,
        task,
        hosts,
        noise,
        least_rate,
        random,
        best: None,
        most_added: FAR / 2,
    };
    if hosts.is_empty() {
        finder.try_contacts();
    }
    if finder.best.is_none() {
        finder.try_neighbours();
    }
    if hosts.is_empty() {
        finder.try_stops();
    }
    if hosts.is_empty() && (wants_new_trip || finder.best.is_none()) {
        finder.try_new_trips();
    }
    finder.best
}

struct Finder<'a> {
    instance: &'a Instance<'a>,
    gauge: &'a Gauge<'a>,
    schedule: &'a Schedule,
    objective: &'a Objective<'a>,
    task: u32,
    hosts: &'a [u32],
    /// The most that chance adds to a price.
    noise: f64,
    least_rate: f64,
    random: &'a mut Rng,
    best: Option<Insertion>,
    /// A place that adds as much as this is no better than the best.
    most_added: Cost,
}

impl Finder<'_> {
    fn try_contacts(&mut self) {
        let (instance, schedule) = (self.instance, self.schedule);
        let task = &instance.tasks[self.task as usize];
        for contact in &task.contacts {
            let gap = schedule.gap_at(contact.tip);
            if contact.reach() - gap >= self.most_added {
                continue;
            }
            let (other_way, way) = (contact.tip.way(), contact.way(task));
            let other = instance.owners[other_way as usize];
            let after = if contact.tip.is_end() { schedule[other].after } else { other };
            if !self.has_room_before(after) {
                continue;
            }
            let (from, to) = if contact.tip.is_end() {
                (way, schedule[after].way)
            } else {
                (schedule[schedule[other].before].way, way)
            };
            let added = (contact.reach() + instance.cost(way)) / 2 + self.gauge.known(from, to) - gap;
            if added < self.most_added {
                self.offer(added, way, after, None);
                if self.most_added <= task.least_added {
                    return;
                }
            }
        }
    }

    #[inline]
    fn has_room_before(&self, after: u32) -> bool {
        let (instance, demand) = (self.instance, self.instance.tasks[self.task as usize].demand);
        self.schedule.load_before(instance, after).is_some_and(|load| demand <= instance.capacity - load)
    }

    fn try_neighbours(&mut self) {
        let (schedule, task) = (self.schedule, &self.instance.tasks[self.task as usize]);
        let hosts = self.hosts;
        let is_open = |route: u32| if hosts.is_empty() { route != NONE } else { hosts.contains(&route) };
        let present = task.neighbours.iter().filter(|&&other| is_open(schedule[other].route));
        // Neighbours often follow one another, and so share a place. A clash here only has a place tried twice.
        let mut tried = [NONE; 64];
        for (rank, &other) in present.enumerate() {
            if rank >= NEIGHBOURS_TRIED && self.best.is_some() {
                break;
            }
            for after in [other, schedule[other].after] {
                if std::mem::replace(&mut tried[after as usize % 64], after) != after {
                    self.try_before(after);
                }
            }
            if self.most_added <= task.least_added {
                return;
            }
        }
    }

    /// The legs from and to the depot and the dumps.
    fn try_stops(&mut self) {
        let (instance, schedule, task) = (self.instance, self.schedule, &self.instance.tasks[self.task as usize]);
        let is_likely = task.is_on_corridor || schedule.visits.len() <= FEW_VISITS;
        if self.best.is_some() && (!is_likely || self.most_added <= task.least_added) {
            return;
        }
        for stop in schedule.stops().filter(|&stop| schedule[stop].after != stop) {
            let (own, distances) = (schedule[stop].way, &instance.distances);
            for after in [stop, schedule[stop].after] {
                // The path to or from the stop is at hand, and most often shows that the task lies beyond the gap.
                let path =
                    |way: u32| if after == stop { distances.tabled(way, own) } else { distances.tabled(own, way) };
                let is_within = |way: u32| instance.cost(way) + 2 * (path(way) - schedule[after].gap) < self.most_added;
                if self.has_room_before(after) && task.ways.clone().any(is_within) {
                    self.try_before(after);
                }
            }
        }
    }

    #[inline(always)]
    fn try_before(&mut self, after: u32) {
        let (instance, next) = (self.instance, &self.schedule[after]);
        let task = &instance.tasks[self.task as usize];
        if !self.has_room_before(after) {
            return;
        }
        let last_way = self.schedule[next.before].way;
        for way in task.ways.clone() {
            let so_far = instance.cost(way) + self.gauge.known(way, next.way) - next.gap;
            if so_far < self.most_added {
                let added = so_far + self.gauge.known(last_way, way);
                if added < self.most_added {
                    self.offer(added, way, after, None);
                }
            }
        }
    }

    /// A trip of this task alone, after an unload or at the start of a route.
    fn try_new_trips(&mut self) {
        let (instance, schedule) = (self.instance, self.schedule);
        let unloading = instance.dumps.clone().map(|dump| instance.cost(dump)).min();
        let least_added = instance.tasks[self.task as usize].least_added + unloading.unwrap_or(0);
        let has_time = |stop: u32| least_added <= instance.shift - schedule[schedule[stop].route].total;
        let may_open = |stop: u32| schedule[stop].after == stop || unloading.is_some() && has_time(stop);
        for stop in schedule.stops().filter(|&stop| may_open(stop)) {
            let after = schedule[stop].after;
            for way in instance.tasks[self.task as usize].ways.clone() {
                let (onward, dump) = instance.via_dump(way, schedule[after].way);
                let added =
                    self.gauge.known(schedule[stop].way, way) + instance.cost(way) + onward - schedule[after].gap;
                self.offer(added, way, after, dump);
            }
        }
    }

    fn offer(&mut self, added: Cost, way: u32, after: u32, dump: Option<u32>) {
        let route = self.schedule[after].route;
        if added < FAR / 2 && added <= self.instance.shift - self.schedule[route].total {
            let chance = if self.noise > 0.0 { self.noise * self.random.f64() } else { 0.0 };
            let mut price = self.objective.price(self.schedule, route, self.task, added) + chance;
            if self.best.is_none_or(|best| price < best.price) {
                let trip = if dump.is_some() { NONE } else { self.schedule[after].trip };
                price += self.objective.borders(self.instance, self.schedule, self.task, trip);
            }
            if self.best.is_none_or(|best| price < best.price && self.random.u8(..) >= BLINKS) {
                self.best = Some(Insertion { price, way, after, dump });
                self.most_added = if self.objective.is_balanced() {
                    ((price.max(0.0) / self.least_rate.max(f64::MIN_POSITIVE)).min((FAR / 2) as f64) as Cost) + 1
                } else {
                    // Rounded up, without a call of the mathematical library.
                    price as Cost + Cost::from((price as Cost as f64) < price)
                };
            }
        }
    }
}
