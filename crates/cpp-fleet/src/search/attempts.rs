//! One iteration of the search: a ruin, a recreate, and whether the heat allows the result.

use fastrand::Rng;

use crate::clock::Stop;
use crate::instance::Instance;
use crate::instance::distances::Gauge;
use crate::search::objective::Objective;
use crate::search::recreate::recreate;
use crate::search::ruin::ruin;
use crate::search::schedule::Schedule;

/// The most absent tasks that one iteration tries to put back.
const MOST_PUT_BACK: usize = 40;
/// The iterations between two looks at the clock.
const ITERATIONS_A_LOOK: u64 = 32;
const ITERATIONS_A_NEIGHBOURHOOD: u64 = 100;

pub struct Attempts<'a> {
    pub instance: &'a Instance<'a>,
    pub gauge: &'a Gauge<'a>,
    pub objective: &'a Objective<'a>,
    /// In costs.
    pub heat: f64,
    pub stop: Stop<'a>,
}

impl Attempts<'_> {
    /// Ruins round these tasks. `on_rival` sees each plan that may be the best so far.
    pub fn run(
        &self,
        schedule: &mut Schedule,
        centres: &[u32],
        iterations: u64,
        random: &mut Rng,
        mut on_rival: impl FnMut(&Schedule),
    ) {
        let Self { instance, gauge, objective, heat, stop } = *self;
        let stay = if instance.distances.is_whole() { 1 } else { ITERATIONS_A_NEIGHBOURHOOD };
        let (mut anchor, mut moved) = (0, Vec::<(u32, u32)>::new());
        for done in (0..iterations).take_while(|done| !(done + 1).is_multiple_of(ITERATIONS_A_LOOK) || !stop()) {
            // On a city, staying in one neighbourhood for a while keeps its distances in the cache.
            let centre = if done.is_multiple_of(stay) {
                anchor = centres[random.u32(..centres.len() as u32) as usize];
                anchor
            } else {
                random.choice(&instance.tasks[anchor as usize].neighbours).copied().unwrap_or(anchor)
            };
            ruin(instance, gauge, schedule, centre, random);
            moved.clear();
            let absent = schedule.absent.iter().rev().take(MOST_PUT_BACK).filter(|_| objective.pull().is_some());
            moved.extend(absent.map(|&task| (task, schedule[task].trip)));
            recreate(instance, gauge, schedule, objective, MOST_PUT_BACK, random);
            let is_legal = schedule.changed_routes().all(|old| schedule[old.route].total <= instance.shift);
            let added = objective.added(schedule) + objective.added_straying(instance, schedule, &moved);
            // Where the longest route counts, a plan can be the best so far though the objective says otherwise.
            if is_legal && (added < 0.0 || objective.is_balanced()) {
                on_rival(schedule);
            }
            if is_legal && added < -heat * (1.0 - random.f64()).ln() {
                schedule.keep();
            } else {
                schedule.undo();
            }
        }
    }
}
