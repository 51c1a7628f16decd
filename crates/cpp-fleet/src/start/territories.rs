//! Compact territories: cut the tasks in two again and again, by distance along the streets, and give each part the
//! best single route.
//!
//! The cuts follow the short loops that the city's single route is made of.

use cpp_graph::{Cost, NodeId};
use cpp_paths::Search;
use cpp_streets::Tidier;
use rayon::prelude::*;
use tracing::info_span;

use crate::Error;
use crate::clock::{Clock, Stop};
use crate::instance::day::Day;
use crate::instance::distances::{Gauge, settle};
use crate::instance::{DEPOT, Instance};
use crate::start::excerpt::Excerpt;
use crate::start::loops::short_loops;
use crate::start::split::{longest_day, split};
use crate::start::tidied::tidied;

/// A territory's route may use the streets this many typical links beyond it: the least that leaves few tasks out.
const MARGINS: [f64; 5] = [3.0, 6.0, 12.0, 24.0, 48.0];
const FEW_LEFT_OUT: usize = 2;
/// In percent.
const GAP: f64 = 1.5;
/// How far a spare vehicle is from every task, in typical links.
const SPARE_DISTANCE: f64 = 32.0;
/// With no more tasks times territories than this, they take little time and are always finished.
const ALWAYS_FINISHED: usize = 2000;

/// How far each task lies outside each territory.
pub struct Map {
    distances: Vec<Vec<f32>>,
    spare: f64,
    /// Whether each trip should also keep to a patch of its own.
    pub has_patches: bool,
}

impl Map {
    /// No territories, but a patch for each trip.
    pub fn of_patches() -> Self {
        Self { distances: Vec::new(), spare: 0.0, has_patches: true }
    }

    /// A spare vehicle has no territory, and is as far from every task.
    #[inline]
    pub fn distance(&self, territory: usize, task: u32) -> f64 {
        self.distances.get(territory).map_or(self.spare, |distances| distances[task as usize].into())
    }
}

/// Tasks that stay together, and the share of a route's time that they take.
struct Lot {
    tasks: Vec<u32>,
    work: f64,
}

/// A route for each of `count` territories, as far as a shift goes. `single` is the order of the whole job's single route, and
/// `day_length` what a route is expected to take. `None` if the clock runs out first.
pub fn territories(
    instance: &Instance,
    single: &[(u32, u32)],
    count: usize,
    day_length: Cost,
    tidier: Option<&Tidier>,
    clock: &Clock,
) -> Result<Option<(Vec<Day>, Map)>, Error> {
    let must_stop = || instance.tasks.len() * count.min(instance.tasks.len()) > ALWAYS_FINISHED && clock.must_stop();
    if must_stop() {
        return Ok(None);
    }
    let mut lots = info_span!("loops").in_scope(|| lots(instance, &mut instance.gauge(), single, count, day_length));
    let count = count.clamp(1, lots.len());

    let Some(parts) = info_span!("parts").in_scope(|| parts(instance, &mut lots, count, &must_stop)) else {
        return Ok(None);
    };
    let in_time = |tasks: &Vec<u32>| (!must_stop()).then(|| route(instance, tasks, tidier, clock)).transpose();
    let routed: Option<Vec<Territory>> = parts.par_iter().map(in_time).collect::<Result<_, _>>()?;
    Ok(routed.map(|routed| {
        // Each overflow would otherwise begin a route of its own. Territories next in the list are mostly neighbours.
        let overflow = Day::from_iter(routed.iter().flat_map(|territory| territory.overflow.iter().copied()));
        let spare = instance.job.fleet.vehicles.map_or(usize::MAX, |vehicles| vehicles.saturating_sub(count));
        let (mut days, distances): (Vec<Day>, _) = routed.into_iter().map(|own| (own.day, own.distances)).unzip();
        days.extend(split(instance, &mut instance.gauge(), &overflow, instance.shift, spare));
        (days, Map { spare: SPARE_DISTANCE * instance.typical_cost(), distances, has_patches: tidier.is_some() })
    }))
}

/// The tasks of `count` parts of equal work; `None` if it is stopped.
fn parts(instance: &Instance, lots: &mut [Lot], count: usize, stop: Stop) -> Option<Vec<Vec<u32>>> {
    if count == 1 {
        return Some(vec![lots.iter().flat_map(|lot| lot.tasks.iter().copied()).collect()]);
    }
    let middle = (!stop()).then(|| bisect(instance, lots, count / 2, count))?;
    let (first, second) = lots.split_at_mut(middle);
    let (first, second) =
        rayon::join(|| parts(instance, first, count / 2, stop), || parts(instance, second, count - count / 2, stop));
    Some([second?, first?].concat())
}

fn distances_from(instance: &Instance, sources: impl Iterator<Item = NodeId>) -> Search {
    let mut search = Search::new(instance.streets.node_count());
    sources.for_each(|node| search.add_source(node, 0));
    search.finish(&instance.streets);
    search
}

/// Sorts lots along their longest stretch, and returns how many of them do the work of `first` routes out of `all`.
fn bisect(instance: &Instance, lots: &mut [Lot], first: usize, all: usize) -> usize {
    let mean = |search: &Search, lot: &Lot| {
        let distance = |&task: &u32| search.distance(instance.ends(task)[0]).unwrap_or(0) as f64;
        (lot.tasks.iter().map(distance).sum::<f64>() / lot.tasks.len() as f64) as Cost
    };
    let from = |lot: &Lot| {
        let mut search = Search::new(instance.streets.node_count());
        search.add_source(instance.ends(lot.tasks[0])[0], 0);
        let nodes = lots.iter().flat_map(|lot| &lot.tasks).map(|&task| instance.ends(task)[0]);
        settle(&mut search, &instance.streets, nodes);
        search
    };
    let farthest = |search: &Search| from(lots.iter().max_by_key(|lot| mean(search, lot)).unwrap_or(&lots[0]));
    let one_end = farthest(&from(&lots[0]));
    let other_end = farthest(&one_end);
    lots.sort_by_cached_key(|lot| mean(&one_end, lot) - mean(&other_end, lot));
    let mut left = lots.iter().map(|lot| lot.work).sum::<f64>() * first as f64 / all as f64;
    let middle = lots.iter().take_while(|lot| (left > lot.work / 2.0, left -= lot.work).0).count();
    middle.clamp(first, lots.len() - (all - first))
}

/// The single route's short loops, with the work of each.
fn lots(instance: &Instance, gauge: &mut Gauge, single: &[(u32, u32)], count: usize, day_length: Cost) -> Vec<Lot> {
    let graph = instance.job.graph;
    let (mut exits, mut works) = (vec![Vec::new(); graph.node_count()], vec![0.0; instance.tasks.len()]);
    for (&(task, way), &(_, next)) in single.iter().zip(single.iter().cycle().skip(1)) {
        let served = instance.ways[way as usize].pass.map(|pass| (pass.ends(graph), Some(task)));
        let passes = gauge.path(way, next).into_iter().flatten().filter_map(|step| instance.roads.original(step));
        for ((from, to), task) in served.into_iter().chain(passes.map(|step| (step.ends(graph), None))) {
            exits[from.index()].push((to, task));
        }
        // Far from the depot and the dumps, less of a day is left for serving.
        let details = &instance.tasks[task as usize];
        let hauling = instance.via_dump(way, way).0 as f64 * details.demand as f64 / instance.capacity.max(1) as f64;
        let commuting = details.alone - if instance.dumps.is_empty() { 0 } else { instance.via_dump(way, way).0 / 2 };
        let own = (instance.cost(way) + gauge.exact(way, next).min(details.alone)) as f64
            + if instance.dumps.is_empty() { 0.0 } else { hauling };
        works[task as usize] = own / (day_length - commuting).max(day_length / 10).max(1) as f64;
    }

    let groups = short_loops(exits, single.len() / count);
    groups.into_iter().map(|tasks| Lot { work: tasks.iter().map(|&task| works[task as usize]).sum(), tasks }).collect()
}

struct Territory {
    day: Day,
    /// The end of its order, which the shift has no room for.
    overflow: Day,
    /// Every task's distance from it.
    distances: Vec<f32>,
}

fn route(instance: &Instance, tasks: &[u32], tidier: Option<&Tidier>, clock: &Clock) -> Result<Territory, Error> {
    let search = distances_from(instance, tasks.iter().flat_map(|&task| instance.ends(task)));
    let distance =
        |ends: [NodeId; 2]| ends.iter().map(|&end| search.distance(end).unwrap_or(Cost::MAX) as f32).sum::<f32>() / 2.0;
    let mut is_own = vec![false; instance.job.graph.link_count()];
    tasks.iter().for_each(|&task| is_own[instance.tasks[task as usize].link.index()] = true);
    let mut margins = MARGINS.iter().map(|margin| (margin * instance.typical_cost()) as f32).peekable();
    let excerpt = loop {
        let margin = margins.next().unwrap_or_default();
        let mut excerpt = Excerpt::new(&instance.job, clock.for_single_route(GAP, 0.5), |id, link| {
            (distance([link.from, link.to]) <= margin).then(|| link.with_required(is_own[id.index()]))
        })?;
        if excerpt.drop_unservable()? <= FEW_LEFT_OUT || margins.peek().is_none() {
            break excerpt;
        }
    };
    let (mut order, mut gauge) = (excerpt.solve(instance)?.order, instance.gauge());

    // The loop is opened where the way from the depot and back adds least.
    let added = |&first: &usize| {
        let (last, first) = (order[(first + order.len() - 1) % order.len()].1, order[first].1);
        gauge.exact(DEPOT, first) + instance.via_dump(last, DEPOT).0 - gauge.exact(last, first)
    };
    let first = (0..order.len()).min_by_key(added).unwrap_or(0);
    order.rotate_left(first);
    // The order shapes the trips' patches, so a day of one trip needs none.
    let load: i64 = tasks.iter().map(|&task| instance.tasks[task as usize].demand).sum();
    let tidier = tidier.filter(|_| load > instance.capacity);
    let mut order = tidier.and_then(|tidier| tidied(instance, &mut gauge, &order, tidier, clock)).unwrap_or(order);
    // What is left out goes last, since it would otherwise begin a route of its own.
    order.iter().for_each(|&(task, _)| is_own[instance.tasks[task as usize].link.index()] = false);
    let left_out =
        tasks.iter().map(|&task| (task, &instance.tasks[task as usize])).filter(|(_, own)| is_own[own.link.index()]);
    order.extend(left_out.map(|(task, own)| (task, own.ways.start)));
    let (day, count) = longest_day(instance, &mut gauge, &order, instance.shift);
    let distances = (0..instance.tasks.len() as u32).map(|task| distance(instance.ends(task))).collect();
    Ok(Territory { day, overflow: order[count..].to_vec(), distances })
}
