//! Improves a tour by chains of moves, each time after a random kick, as Martin, Otto and Felten do for the salesman.

mod moves;
mod ring;

use std::collections::VecDeque;

use cpp_graph::Cost;
use fastrand::Rng;
use foldhash::HashMap;
use ring::Ring;

use super::{Hop, Stops, Tour};
use crate::lists::Lists;
use crate::pace::watch::Stop;

/// The most moves in a chain.
const DEPTH: usize = 3;
/// The most likely hops that lead to each cut of a kick. Two pairs of cuts far apart can change a tour's broad course.
const KICK_REACHES: [usize; 4] = [3, 3, 24, 3];

#[derive(Clone, Copy)]
struct Choice {
    task: u32,
    ends: [u32; 2],
    cost: Cost,
    /// The way that a reversed stretch does this task in, and what that costs more.
    mirror: u32,
    turned: Cost,
}

/// Every way of every task in one list, and what is known of the hops between them.
pub struct Choices {
    ways: Vec<Choice>,
    first_ways: Vec<u32>,
    stop_count: usize,
    costs: HashMap<[u32; 2], Cost>,
    /// What any other hop is taken to cost: more than a whole tour.
    unknown: Cost,
    /// For each stop, the ways that are likely to come next, by the cost of the hop.
    likely: Lists<(u32, Cost)>,
}

impl Choices {
    pub fn new(stops: &Stops, tour_cost: Cost) -> Self {
        let (streets, mut ways, mut first_ways) = (stops.streets, Vec::new(), Vec::new());
        for (task, own) in (0..).zip(streets.tasks.iter().map(|task| &task.ways)) {
            let first = ways.len();
            first_ways.push(first as u32);
            ways.extend(own.iter().enumerate().map(|(index, way)| {
                let against = own.iter().position(|other| streets.junctions_of(other) != streets.junctions_of(way));
                let (mirror, ends) = (against.unwrap_or(index), [way.from, way.to].map(|end| stops.number(end)));
                Choice {
                    task,
                    ends,
                    cost: way.cost,
                    mirror: (first + mirror) as u32,
                    turned: own[mirror].cost - way.cost,
                }
            }));
        }
        let costs = (0..stops.nodes.len() as u32).map(|stop| ([stop; 2], 0)).collect();
        Self {
            ways,
            first_ways,
            stop_count: stops.nodes.len(),
            costs,
            unknown: tour_cost + 1,
            likely: Lists::default(),
        }
    }

    pub fn learn(&mut self, hops: impl IntoIterator<Item = Hop>) {
        for (ends, cost) in hops {
            self.costs.entry(ends).and_modify(|known| *known = cost.min(*known)).or_insert(cost);
        }
    }

    /// The hops that the tour would take if it were reversed, and whose costs are not known.
    pub fn unknown_mirrors(&self, tour: &Tour) -> Vec<[u32; 2]> {
        let mirrors = self.ways_of(tour).map(|way| self.way(self.way(way).mirror).ends);
        let hops = mirrors.clone().zip(mirrors.cycle().skip(1)).map(|(ends, next)| [next[1], ends[0]]);
        hops.filter(|ends| !self.costs.contains_key(ends)).collect()
    }

    fn ways_of(&self, tour: &Tour) -> impl Iterator<Item = u32> + Clone {
        tour.0.iter().map(|&(task, choice)| self.first_ways[task as usize] + choice)
    }

    /// Sets the hops that moves try. Staying at a stop is always one.
    pub fn prefer(&mut self, mut hops: Vec<Hop>) {
        let stop_count = self.stop_count;
        let starts = (0..).zip(&self.ways).map(|(number, way)| (way.ends[0] as usize, number));
        let ways_from: Lists<u32> = Lists::grouped(stop_count, starts);
        hops.extend((0..stop_count as u32).map(|stop| ([stop; 2], 0)));
        self.learn(hops.iter().copied());
        hops.sort_unstable_by_key(|&(ends, cost)| (cost, ends));
        hops.dedup();
        let onward =
            |&([from, to], cost): &Hop| ways_from[to as usize].iter().map(move |&way| (from as usize, (way, cost)));
        self.likely = Lists::grouped(stop_count, hops.iter().flat_map(onward));
    }

    #[inline]
    fn way(&self, way: u32) -> &Choice {
        &self.ways[way as usize]
    }

    #[inline]
    fn hop(&self, from: u32, to: u32) -> Cost {
        self.costs.get(&[self.way(from).ends[1], self.way(to).ends[0]]).copied().unwrap_or(self.unknown)
    }

    #[inline]
    fn likely_after(&self, way: u32) -> &[(u32, Cost)] {
        &self.likely[self.way(way).ends[1] as usize]
    }

    /// The best tour met in so many kicks. A kick may lose a random share of `heat`, which falls evenly from the first
    /// value to the second. The tour's own hops must be known.
    pub fn improve(&self, tour: &Tour, kicks: usize, heat: [Cost; 2], random: &mut Rng, stop: Stop) -> Tour {
        let ring = Ring::new(self, self.ways_of(tour));
        let mut climber =
            Climber { choices: self, is_waiting: vec![false; ring.len()], waiting: VecDeque::new(), ring };
        climber.descend(stop);
        let (mut best, mut least) = (climber.ring.slots.clone(), climber.ring.cost);
        for kick in (0..kicks).take_while(|kick| kick % 256 != 0 || !stop()) {
            climber.ring.commit();
            let before = climber.ring.mark();
            climber.kick(random);
            climber.descend(stop);
            let allowed = (heat[0] as f64 + (heat[1] - heat[0]) as f64 * kick as f64 / kicks as f64) * random.f64();
            if (climber.ring.cost - before.cost) as f64 > allowed {
                climber.ring.undo(before);
            } else if climber.ring.cost < least {
                least = climber.ring.cost;
                best.copy_from_slice(&climber.ring.slots);
            }
        }
        Tour(best.iter().map(|slot| (slot.task, slot.way - self.first_ways[slot.task as usize])).collect())
    }
}

struct Climber<'c> {
    choices: &'c Choices,
    ring: Ring<'c>,
    waiting: VecDeque<u32>,
    is_waiting: Vec<bool>,
}

impl Climber<'_> {
    /// Tries a chain from each task whose hops have changed, until none gains.
    fn descend(&mut self, stop: Stop) {
        for chains in 1_usize.. {
            let touched = self.ring.touched.drain(..);
            self.waiting.extend(touched.filter(|&task| !std::mem::replace(&mut self.is_waiting[task as usize], true)));
            let Some(task) = self.waiting.pop_front().filter(|_| chains % 256 != 0 || !stop()) else { return };
            self.is_waiting[task as usize] = false;
            self.chain(task);
        }
    }

    /// Makes the best move that gains. While there is none, makes the most promising and cuts its last hop again.
    fn chain(&mut self, mut task: u32) {
        let (start, mut kept) = (self.ring.mark(), [0; DEPTH]);
        for depth in 0..DEPTH {
            let origin = self.ring.position(task);
            let found = moves::search(self.choices, &self.ring, origin, start.cost - self.ring.cost, &kept[..depth]);
            if let Some(closed) = found.closed {
                closed.apply(&mut self.ring, origin);
                debug_assert!(self.ring.cost < start.cost);
                return;
            }
            let Some((open, loose)) = found.open.filter(|_| depth + 1 < DEPTH) else { break };
            open.apply(&mut self.ring, origin);
            kept[depth] = std::mem::replace(&mut task, loose);
        }
        self.ring.undo(start);
    }

    /// Cuts the tour at two pairs of places, and exchanges two or all three of the stretches between them.
    fn kick(&mut self, random: &mut Rng) {
        let (ring, choices) = (&mut self.ring, self.choices);
        let mut position = random.usize(..ring.len());
        let mut cuts = KICK_REACHES.map(|reach| {
            for _ in 0..random.usize(1..=reach) {
                let next = random.choice(choices.likely_after(ring.at(position).way));
                position = next.map_or(position, |&(way, _)| ring.position(choices.way(way).task));
            }
            position
        });
        cuts.sort_unstable();
        let [first, second, third, fourth] = cuts;
        if first < second && second < third && third < fourth {
            let tasks = cuts.map(|cut| ring.at(cut).task);
            ring.exchange([first, second, third]);
            if random.bool() {
                let origin = ring.position(tasks[0]);
                ring.exchange([origin, ring.after(origin, tasks[1]), ring.after(origin, tasks[3])]);
            }
        }
    }
}
