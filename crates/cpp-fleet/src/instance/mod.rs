//! A job as the search sees it: numbered tasks with their ways, distances and neighbours.

pub mod contacts;
mod corridors;
pub mod day;
pub mod distances;
pub mod driving;
mod nearest;
pub mod roads;

use std::ops::Range;

use cpp_graph::{Adjacency, Cost, Directions, LinkId, MAX_TOTAL_COST, NodeId, Pass};
use cpp_paths::Search;
use rayon::prelude::*;

use crate::clock::Stop;
use crate::instance::contacts::Contact;
use crate::instance::day::NONE;
use crate::instance::distances::{Distances, FAR, Gauge, depot_trees};
use crate::instance::roads::{Roads, Way};
use crate::{Error, Job, Load};

/// The depot's way.
pub const DEPOT: u32 = 0;
const NEIGHBOURS: usize = 64;
/// A corridor leads to more junctions than this, where trips are long and where they are short.
const CORRIDOR_REACH: [usize; 2] = [50, 20];
const TASKS_A_SHORT_TRIP: i128 = 25;
const MOST_ADJOINING: usize = 16;
/// With no more tasks times nodes than this, tables take a few milliseconds and are always made.
const ALWAYS_TABULATED: usize = 200_000;

pub struct Task {
    pub link: LinkId,
    pub demand: i64,
    pub ways: Range<u32>,
    /// The nearest other tasks, nearest first. Empty until [`Instance::tabulate`].
    pub neighbours: Vec<u32>,
    /// The other tasks that meet this one, or some of them at a hub. Empty until then too.
    pub adjoining: Vec<u32>,
    /// Whether it lies on the way to many places from the depot or a dump, or back. False until then.
    pub is_on_corridor: bool,
    /// Empty until then.
    pub contacts: Box<[Contact]>,
    /// The time of a route that does this task alone.
    pub alone: Cost,
    /// What it adds to a route that passes it anyway.
    pub least_added: Cost,
}

pub struct Instance<'j> {
    pub job: Job<'j>,
    pub roads: Roads,
    /// The depot, the dumps, and then the tasks' ways.
    pub ways: Vec<Way>,
    pub dumps: Range<u32>,
    pub tasks: Vec<Task>,
    /// For each of the graph's links, its task.
    pub task_of: Vec<Option<u32>>,
    /// For each way, its task, or [`NONE`].
    pub owners: Vec<u32>,
    pub distances: Distances,
    /// The job's graph, with directions ignored.
    pub streets: Adjacency,
    pub capacity: i64,
    /// Whether a vehicle holds so few tasks that their packing matters.
    pub has_short_trips: bool,
    pub shift: Cost,
}

impl<'j> Instance<'j> {
    /// Refuses a job with a link that no route can serve.
    pub fn new(job: Job<'j>) -> Result<Self, Error> {
        if let Some(link) =
            job.required().max_by_key(|&link| job.demand(link)).filter(|&link| job.demand(link) > job.capacity())
        {
            return Err(Error::TooHeavy { link, demand: Load(job.demand(link)) });
        }
        let roads = Roads::new(&job)?;
        let (there, back) = depot_trees(&roads);
        let is_in_reach = |way: &&Way| there.distance(way.from).and(back.distance(way.to)).is_some();
        let mut ways: Vec<Way> =
            std::iter::once(&roads.depot).chain(roads.dumps.iter().filter(is_in_reach)).copied().collect();
        let dumps = 1..ways.len() as u32;
        if dumps.is_empty() && !job.fleet.dump_sites().is_empty() {
            return Err(Error::NoDump);
        }
        let (mut tasks, mut task_of) = (Vec::new(), vec![None; job.graph.link_count()]);
        let link_of = |way: &Way| way.pass.map(|pass| pass.link);
        for (link, services) in
            job.required().zip(roads.services.chunk_by(|first, second| link_of(first) == link_of(second)))
        {
            let first = ways.len() as u32;
            ways.extend(services.iter().filter(is_in_reach));
            task_of[link.index()] = Some(tasks.len() as u32);
            tasks.push(Task {
                link,
                demand: job.demand(link),
                ways: first..ways.len() as u32,
                neighbours: Vec::new(),
                adjoining: Vec::new(),
                contacts: Box::default(),
                is_on_corridor: false,
                alone: 0,
                least_added: 0,
            });
        }

        let distances = Distances::new(&roads, &ways, dumps.end as usize, (there, back));
        let (streets, shift) = (
            Adjacency::new(job.graph, Directions::Ignore),
            job.fleet.shift.map_or(FAR - 1, |shift| shift.min(FAR - 1)),
        );
        let owner = |way: &Way| way.pass.and_then(|pass| task_of[pass.link.index()]).unwrap_or(NONE);
        let owners = ways.iter().map(owner).collect();
        let load: i128 = tasks.iter().map(|task| i128::from(task.demand)).sum();
        let has_short_trips = load * TASKS_A_SHORT_TRIP > i128::from(job.capacity()) * tasks.len() as i128;
        let mut instance = Self {
            has_short_trips,
            job,
            roads,
            ways,
            dumps,
            tasks,
            task_of,
            owners,
            distances,
            streets,
            capacity: job.capacity(),
            shift,
        };
        for task in 0..instance.tasks.len() {
            let alone =
                |way: u32| instance.distances.stored(DEPOT, way) + instance.cost(way) + instance.via_dump(way, DEPOT).0;
            instance.tasks[task].alone = instance.tasks[task].ways.clone().map(alone).min().unwrap_or(FAR);
            let added = |way: u32| instance.cost(way) - instance.passing_cost(way);
            instance.tasks[task].least_added = instance.tasks[task].ways.clone().map(added).min().unwrap_or(0);
        }

        // Where serving a link is quicker than passing it, a route that serves more may be the quicker one.
        let saved = |task: &Task| (-task.least_added).max(0);
        let all_saved = instance.tasks.iter().map(saved).fold(0, Cost::saturating_add);
        match instance.tasks.iter().max_by_key(|task| task.alone) {
            Some(task) if task.alone >= FAR && job.fleet.unloading <= MAX_TOTAL_COST => {
                Err(Error::Unreachable(task.link))
            }
            // No plan worth having takes longer than a route for each task, and none of its legs is longer than two.
            Some(task) if task.alone.saturating_mul(instance.tasks.len() as Cost) > MAX_TOTAL_COST => {
                Err(Error::Overflow)
            }
            Some(task) if task.alone - (all_saved - saved(task)) > shift => {
                Err(Error::TooFar { link: task.link, duration: task.alone })
            }
            _ => Ok(instance),
        }
    }

    /// Finds the distances and the neighbours that improving a plan needs. `None` if it is stopped first.
    pub fn tabulate(&mut self, stop: Stop) -> Option<()> {
        let is_small = self.tasks.len().saturating_mul(self.roads.forward.node_count()) <= ALWAYS_TABULATED;
        let stop = || !is_small && stop();
        // Under turn rules a dump has a way for each street into it, and far from it their paths are the same.
        let mut sites = foldhash::HashSet::default();
        let is_first = |way: &u32| sites.insert(self.roads.site(&self.ways[*way as usize], self.job.graph));
        let stops = Vec::from_iter((0..self.dumps.end).filter(is_first));
        self.distances.tabulate(&self.roads.forward, &stops, &stop)?;
        let least_reach = CORRIDOR_REACH[usize::from(self.has_short_trips)] * self.roads.forward.node_count()
            / self.job.graph.node_count().max(1);
        for task in &mut self.tasks {
            let is_passed = |node: NodeId| self.distances.corridors.reach(node) as usize > least_reach;
            let mut ways = task.ways.clone().map(|way| self.ways[way as usize]);
            task.is_on_corridor = ways.any(|way| is_passed(way.from) && is_passed(way.to));
        }
        let new_search = || Search::new(self.streets.node_count());
        let of_task = |search: &mut Search, task: usize| {
            let neighbours = (!stop()).then(|| self.neighbours(search, task))?;
            Some((self.contacts(task, &neighbours), neighbours, self.meeting(task as u32)))
        };
        let lists: Option<Vec<_>> = (0..self.tasks.len()).into_par_iter().map_init(new_search, of_task).collect();
        self.tasks
            .iter_mut()
            .zip(lists?)
            .for_each(|(task, lists)| (task.contacts, task.neighbours, task.adjoining) = lists);
        Some(())
    }

    pub fn gauge(&self) -> Gauge<'_> {
        Gauge::new(&self.distances, &self.roads.forward)
    }

    #[inline]
    pub fn cost(&self, way: u32) -> Cost {
        self.ways[way as usize].cost.min(FAR)
    }

    /// The cost of driving a way without serving or unloading.
    pub fn passing_cost(&self, way: u32) -> Cost {
        self.ways[way as usize]
            .pass
            .and_then(|pass| self.job.graph[pass.link].passing_cost(pass.direction))
            .unwrap_or(0)
    }

    /// The least time from one way to another with an unload between, and the dump's way. Where vehicles are never
    /// unloaded, the plain distance.
    pub fn via_dump(&self, from: u32, to: u32) -> (Cost, Option<u32>) {
        let through = |dump: u32| {
            (self.distances.stored(from, dump) + self.cost(dump) + self.distances.stored(dump, to), Some(dump))
        };
        self.dumps.clone().map(through).min().unwrap_or_else(|| (self.distances.stored(from, to), None))
    }

    /// The task of a pass's link, with a way in its direction if there is one.
    pub fn visit(&self, pass: Pass) -> Option<(u32, u32)> {
        let task = self.task_of[pass.link.index()]?;
        let is_against = |way: &u32| self.ways[*way as usize].pass != Some(pass);
        Some((task, self.tasks[task as usize].ways.clone().min_by_key(is_against)?))
    }

    #[inline]
    pub fn adjoining(&self, task: u32) -> impl Iterator<Item = u32> {
        self.tasks[task as usize].adjoining.iter().copied()
    }

    fn meeting(&self, task: u32) -> Vec<u32> {
        let exits = self.ends(task).into_iter().flat_map(|end| self.streets.exits(end).iter().take(MOST_ADJOINING));
        exits.filter_map(|exit| self.task_of[exit.link.index()]).filter(|&other| other != task).collect()
    }

    pub fn ends(&self, task: u32) -> [NodeId; 2] {
        let link = &self.job.graph[self.tasks[task as usize].link];
        [link.from, link.to]
    }

    /// The mean cost of passing along a task, as the scale of what a move gains or loses.
    pub fn typical_cost(&self) -> f64 {
        let total: Cost = self.tasks.iter().map(|task| self.job.graph[task.link].least_passing_cost()).sum();
        (total as f64 / self.tasks.len().max(1) as f64).max(1.0)
    }

    fn neighbours(&self, search: &mut Search, task: usize) -> Vec<u32> {
        search.clear();
        self.ends(task as u32).into_iter().for_each(|end| search.add_source(end, 0));
        let mut found = Vec::new();
        while let Some((node, _)) = search.settle_next(&self.streets).filter(|_| found.len() < NEIGHBOURS) {
            for other in self.streets.exits(node).iter().filter_map(|exit| self.task_of[exit.link.index()]) {
                if other as usize != task && found.len() < NEIGHBOURS && !found.contains(&other) {
                    found.push(other);
                }
            }
        }
        found
    }
}
