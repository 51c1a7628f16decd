//! Groups of routes that lie together, and can be searched side by side.
//!
//! Their number depends only on the job, so the result does not depend on the threads.

use fastrand::Rng;
use foldhash::HashMap;

use crate::instance::Instance;
use crate::instance::day::{Day, NONE};
use crate::search::schedule::Schedule;
use crate::start::split::tasks_of;

/// With less, a region's border would keep too many moves from being made.
const TASKS_A_REGION: usize = 16_000;
const ROUTES_A_REGION: usize = 8;
/// One task in so many is asked which routes lie near it.
const TASKS_A_SAMPLE: usize = 8;

pub fn region_count(days: &[Day]) -> usize {
    let (tasks, routes) = (days.iter().map(Vec::len).sum::<usize>(), days.iter().filter(|day| !day.is_empty()).count());
    (tasks / TASKS_A_REGION).min(routes / ROUTES_A_REGION).max(1)
}

/// Each route's region. The regions have about as many tasks each, and the idle routes are dealt out among them.
pub fn regions(instance: &Instance, schedule: &Schedule, days: &[Day], count: usize, random: &mut Rng) -> Vec<usize> {
    let ties = |day: &Day| {
        let near =
            tasks_of(day).step_by(TASKS_A_SAMPLE).flat_map(|(task, _)| &instance.tasks[task as usize].neighbours);
        let mut ties = HashMap::<usize, u64>::default();
        for route in near.step_by(TASKS_A_SAMPLE).map(|&task| schedule[task].route).filter(|&route| route != NONE) {
            *ties.entry((route - schedule.task_count) as usize).or_default() += 1;
        }
        ties
    };
    let (mut left, idle): (Vec<usize>, Vec<usize>) = (0..days.len()).partition(|&route| !days[route].is_empty());
    random.shuffle(&mut left);
    let (mut regions, all) = (vec![0; days.len()], days.iter().map(Vec::len).sum::<usize>());
    let first = random.u32(..count as u32) as usize;
    idle.into_iter().enumerate().for_each(|(rank, route)| regions[route] = (first + rank) % count);
    // Each route's ties to the present region, and to all so far.
    let (mut pulls, mut dealt, mut present) = (vec![(0, 0); days.len()], 0, 0);
    while let Some(next) = (0..left.len()).max_by_key(|&at| pulls[left[at]]) {
        let route = left.swap_remove(next);
        let region = ((dealt + days[route].len() / 2) * count / all).min(count - 1);
        if std::mem::replace(&mut present, region) != region {
            pulls.iter_mut().for_each(|pull| pull.0 = 0);
        }
        (regions[route], dealt) = (region, dealt + days[route].len());
        for (other, ties) in ties(&days[route]) {
            pulls[other] = (pulls[other].0 + ties, pulls[other].1 + ties);
        }
    }
    regions
}

#[cfg(test)]
mod tests {
    use cpp_graph::{Graph, Link, NodeId, Turns};

    use super::*;
    use crate::instance::contacts::Tip;
    use crate::search::attempts::Attempts;
    use crate::search::objective::Objective;
    use crate::start::greedy::nearest_first;
    use crate::start::split::split;
    use crate::{Fleet, Job, Load};

    #[test]
    fn a_region_keeps_its_own_tasks_and_true_times() {
        for seed in 0..10 {
            let random = &mut Rng::with_seed(seed);
            let across = (0..144).filter(|node| node % 12 > 0).map(|node| (node - 1, node));
            let pairs = across.chain((12..144).map(|node| (node - 12, node)));
            let links = pairs.map(|(from, to)| Link::edge(NodeId::new(from), NodeId::new(to), random.i64(5..20)));
            let (graph, turns) = (Graph::from_links(144, links).unwrap(), Turns::new());
            let (demands, mut fleet) = (vec![Load(1); graph.link_count()], Fleet::new(NodeId::new(66)));
            (fleet.shift, fleet.capacity) = (Some(600), Some(Load(12)));
            let mut instance = Instance::new(Job::new(&graph, &turns, &demands, &fleet).unwrap()).unwrap();
            instance.tabulate(&|| false).unwrap();
            let (instance, gauge) = (&instance, &mut instance.gauge());
            let days = split(instance, gauge, &nearest_first(instance).0, 600, usize::MAX);
            let whole = Schedule::new(instance, gauge, &days, days.len() + 3);
            let (regions, objective) =
                (regions(instance, &whole, &whole.days(), 3, random), &Objective::new(instance, &whole, None));

            let mut served = Vec::new();
            for region in 0..3 {
                let mut part = whole.part(|route| regions[route] == region, Vec::new());
                let own =
                    |part: &Schedule| Vec::from_iter((0..part.task_count).filter(|&task| part[task].route != NONE));
                let (tasks, before) = (own(&part), part.days());
                assert!((40..140).contains(&tasks.len()), "seed {seed}");
                Attempts { instance, gauge, objective, heat: 3.0, stop: &|| false }.run(
                    &mut part,
                    &tasks,
                    500,
                    random,
                    |_| (),
                );
                let after = part.days();
                assert!(after != before && own(&part) == tasks, "seed {seed}");
                assert!(after.iter().zip(&regions).all(|(day, &of)| of == region || day.is_empty()), "seed {seed}");
                let afresh = Schedule::new(instance, gauge, &after, 0);
                assert!(
                    part.routes().all(|route| part[route].total == afresh[route].total && part[route].total <= 600)
                );
                let mut tips = (instance.dumps.end..instance.ways.len() as u32)
                    .flat_map(|way| [Tip::beginning(way), Tip::end(way)]);
                assert!(tips.all(|tip| part.gap_at(tip) == afresh.gap_at(tip)), "seed {seed}");
                served.extend(tasks);
            }
            served.sort_unstable();
            assert!(served.into_iter().eq(0..whole.task_count), "seed {seed}");
        }
    }
}
