//! Rids routes of their *islands*, the few streets that they serve apart from the rest.
//!
//! An island goes to the routes round it, or its own route takes the streets by which it drives there.
//! Invariant: each move that is kept leaves fewer islands.

use cpp_graph::Cost;
use fastrand::Rng;
use foldhash::HashMap;

use crate::clock::Stop;
use crate::instance::Instance;
use crate::instance::day::NONE;
use crate::instance::distances::Gauge;
use crate::search::islands::islands;
use crate::search::objective::Objective;
use crate::search::recreate::{Insertion, find};
use crate::search::schedule::Schedule;

/// An island of more tasks is not handed over, but may be reached.
const MOST_TASKS: usize = 40;
/// What being rid of one island may cost, in typical costs. The cheap ones go first, in case the allowance runs out.
const PRICES: [f64; 8] = [0.0, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0];
/// How often each move is tried at each price, but after so many tries only at a price that it was seen to cost.
const ATTEMPTS: usize = 3;
/// The most tasks that change routes to reach an island, or to make room.
const MOST_DISPLACED: usize = 24;

pub struct Gathering<'a, 'g> {
    pub instance: &'a Instance<'a>,
    pub gauge: &'a mut Gauge<'g>,
    pub objective: &'a Objective<'a>,
    pub random: &'a mut Rng,
}

/// What has come of trying one move on one island.
#[derive(Clone, Copy, Default)]
struct Trials {
    count: usize,
    /// The least that it would have added, where only its price was against it.
    least: Option<Cost>,
}

impl Trials {
    fn is_hopeful(&self, price: Cost) -> bool {
        self.count < ATTEMPTS || self.least.is_some_and(|least| least <= price)
    }

    fn record(&mut self, added: Option<Cost>, price: Cost) {
        self.count += 1;
        self.least = added.into_iter().chain(self.least).filter(|&added| added > price).min();
    }
}

fn total(schedule: &Schedule) -> Cost {
    schedule.routes().map(|route| schedule[route].total).sum()
}

impl Gathering<'_, '_> {
    /// Adds at most `allowance` to the routes' time, and lets none take over `longest`.
    pub fn gather(&mut self, schedule: &mut Schedule, mut allowance: Cost, longest: Cost, stop: Stop) {
        let (instance, first) = (self.instance, schedule.task_count);
        let mut left = Vec::from_iter(schedule.routes().map(|route| islands(instance, schedule, route)));
        let mut trials: HashMap<(u32, usize, bool), Trials> = HashMap::default();
        let prices = PRICES.map(|price| (price * instance.typical_cost()) as Cost);
        let rounds = prices.into_iter().flat_map(|price| [(price, true), (price, false)].repeat(ATTEMPTS));
        let count = left.len();
        for ((price, is_handed), own) in rounds.flat_map(|round| (0..count).map(move |own| (round, own))) {
            let mut next = 0;
            while let Some(island) = left[own].get(next).filter(|_| !stop()) {
                let (price, trials) =
                    (price.min(allowance), trials.entry((island[0], island.len(), is_handed)).or_default());
                next += 1;
                if !trials.is_hopeful(price) {
                    continue;
                }
                let before = total(schedule);
                let moved = if is_handed { self.hand_over(schedule, island) } else { self.reach_out(schedule, island) };
                let changed = Vec::from_iter(schedule.changed_routes().map(|old| old.route));
                let fits = moved.is_some() && changed.iter().all(|&route| schedule[route].total <= longest);
                let added = fits.then(|| total(schedule) - before);
                trials.record(added, price);
                if let Some(added) = added.filter(|&added| added <= price) {
                    let now = Vec::from_iter(changed.iter().map(|&route| islands(instance, schedule, route)));
                    let were: usize = changed.iter().map(|&route| left[(route - first) as usize].len()).sum();
                    if now.iter().map(Vec::len).sum::<usize>() < were {
                        changed.iter().zip(now).for_each(|(&route, now)| left[(route - first) as usize] = now);
                        (allowance, next) = (allowance - added, next - 1);
                        schedule.keep();
                    }
                }
                schedule.undo();
            }
        }
    }

    /// Moves an island's tasks to routes that they meet, from its shore inwards; `None` if one has no place.
    fn hand_over(&mut self, schedule: &mut Schedule, island: &[u32]) -> Option<()> {
        let instance = self.instance;
        (island.len() <= MOST_TASKS).then_some(())?;
        island.iter().for_each(|&task| schedule.remove(instance, self.gauge, task, task));
        let mut pending = schedule.absent.split_off(schedule.absent.len() - island.len());
        self.random.shuffle(&mut pending);
        while !pending.is_empty() {
            let neighbour = |task: u32| instance.adjoining(task).find(|&other| schedule[other].route != NONE);
            let (index, host) =
                pending.iter().enumerate().find_map(|(index, &task)| Some((index, neighbour(task)?)))?;
            let (task, trip, mut displaced) = (pending.swap_remove(index), schedule[host].trip, 0..MOST_DISPLACED);
            let insertion = loop {
                if let Some(insertion) = self.place_next_door(schedule, task) {
                    break insertion;
                }
                displaced.next()?;
                self.make_room(schedule, trip)?;
            };
            insertion.make(instance, self.gauge, schedule, task);
        }
        Some(())
    }

    /// A place for a task in a trip that there is, of a route that it meets and is not in.
    fn place_next_door(&mut self, schedule: &Schedule, task: u32) -> Option<Insertion> {
        let routes = self.instance.adjoining(task).map(|other| schedule[other].route);
        let hosts = Vec::from_iter(routes.filter(|&route| route != NONE && route != schedule[task].route));
        (!hosts.is_empty())
            .then(|| find(self.instance, self.gauge, schedule, self.objective, task, &hosts, self.random))?
    }

    /// Gives the task on a trip's border that another route takes most cheaply to that route.
    fn make_room(&mut self, schedule: &mut Schedule, trip: u32) -> Option<()> {
        let visits = std::iter::successors(Some(schedule[trip].before), |&visit| Some(schedule[visit].before));
        let tasks = visits.take_while(|&visit| schedule.is_task(visit));
        let places = tasks.filter_map(|task| Some((task, self.place_next_door(schedule, task)?)));
        let (task, insertion) = places.min_by(|one, other| one.1.price.total_cmp(&other.1.price))?;
        // The trip's last task would take its unload along.
        (schedule.is_task(schedule[task].before) || schedule.is_task(schedule[task].after)).then_some(())?;
        schedule.remove(self.instance, self.gauge, task, task);
        schedule.absent.pop();
        insertion.make(self.instance, self.gauge, schedule, task);
        Some(())
    }

    /// Has an island's route serve what it passes on one of its ways there or away; `None` if that does not fit.
    fn reach_out(&mut self, schedule: &mut Schedule, island: &[u32]) -> Option<()> {
        let instance = self.instance;
        let legs = island.iter().flat_map(|&task| [[schedule[task].before, task], [task, schedule[task].after]]);
        let is_crossing = |leg: &[u32; 2]| leg.iter().any(|&end| schedule.is_task(end) && !island.contains(&end));
        let [from, to] = self.random.choice(Vec::from_iter(legs.filter(is_crossing)))?;
        let path = self.gauge.path(schedule[from].way, schedule[to].way)?;
        let passed = path.into_iter().filter_map(|step| instance.visit(instance.roads.original(step)?.pass()));
        let foreign =
            Vec::from_iter(passed.filter(|&(task, _)| ![schedule[to].route, NONE].contains(&schedule[task].route)));
        (1..=MOST_DISPLACED).contains(&foreign.len()).then_some(())?;
        let (trip, mut displaced) = (schedule[to].trip, 0..MOST_DISPLACED);
        let demand: i64 = foreign.iter().map(|&(task, _)| instance.tasks[task as usize].demand).sum();
        while demand > instance.capacity - schedule.load_before(instance, to)? {
            displaced.next()?;
            self.make_room(schedule, trip).filter(|()| schedule[to].trip == trip)?;
        }
        for (task, way) in foreign {
            if schedule[task].route != schedule[to].route {
                schedule.remove(instance, self.gauge, task, task);
                schedule.absent.pop();
                schedule.insert(instance, self.gauge, task, way, to);
            }
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use cpp_graph::{Graph, Link, NodeId, Turns};

    use super::*;
    use crate::{Fleet, Job, Load};

    #[test]
    fn islands_go_to_the_route_round_them_within_the_allowance() {
        let across = (0..64).filter(|node| node % 8 > 0).map(|node| (node - 1, node));
        let pairs = across.chain((8..64).map(|node| (node - 8, node)));
        let graph = Graph::from_links(64, pairs.map(|(from, to)| Link::edge(NodeId::new(from), NodeId::new(to), 10)));
        let (graph, turns, mut fleet) = (graph.unwrap(), Turns::new(), Fleet::new(NodeId::new(0)));
        fleet.shift = Some(100_000);
        let demands = vec![Load(0); graph.link_count()];
        let mut instance = Instance::new(Job::new(&graph, &turns, &demands, &fleet).unwrap()).unwrap();
        instance.tabulate(&|| false).unwrap();
        for (seed, allowance) in (0..20).zip([0, 10_000].into_iter().cycle()) {
            let (random, mut days) = (&mut Rng::with_seed(seed), vec![Vec::new(); 2]);
            for (task, details) in (0..).zip(&instance.tasks) {
                // The two halves, but for a few streets in the middle of each.
                let [from, to] = instance.ends(task).map(NodeId::index);
                let strays = [9, 12, 49, 52].contains(&from) && to == from + 1 && (from == 9 || random.bool());
                days[usize::from((from < 32) == strays)].push((task, details.ways.start));
            }
            let gauge = &mut instance.gauge();
            let mut schedule = Schedule::new(&instance, gauge, &days, 0);
            let has_islands = |plan: &Schedule| plan.routes().any(|route| !islands(&instance, plan, route).is_empty());
            let (before, objective) = (total(&schedule), Objective::new(&instance, &schedule, None));
            assert!(has_islands(&schedule));
            let mut gathering = Gathering { instance: &instance, gauge, objective: &objective, random };
            gathering.gather(&mut schedule, allowance, 100_000, &|| false);
            let afresh = Schedule::new(&instance, &mut instance.gauge(), &schedule.days(), 0);
            assert!(afresh.absent.is_empty() && total(&afresh) <= before + allowance, "seed {seed}");
            assert!(allowance == 0 || !has_islands(&afresh), "seed {seed}");
        }
    }
}
