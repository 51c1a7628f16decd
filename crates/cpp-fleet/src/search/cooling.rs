//! Cools searches side by side. They trade nothing, so without a time limit the result does not depend on the threads.

use std::time::Instant;

use cpp_graph::Cost;
use cpp_mixed::Progress;
use rayon::prelude::*;

use crate::Fleet;
use crate::clock::Clock;
use crate::instance::Instance;
use crate::search::annealing::{Annealer, Score};

/// The fixed effort. The second part lets small jobs be searched more thoroughly.
const ITERATIONS_A_TASK: u64 = 10;
const ITERATIONS_FOR_ALL: u64 = 150_000;
/// The same on a city, where an iteration takes longer. Evening out its routes still needs the above.
const ITERATIONS_A_CITY_TASK: u64 = 4;
const ITERATIONS_FOR_A_CITY: u64 = 40_000;
/// Temperatures in typical costs, where there are this many iterations for each task, and a cap on them.
const HOTTEST: f64 = 5.0;
const MOST_HEAT: f64 = 3.0;
const COLDEST: f64 = 0.12;
const ITERATIONS_FOR_FULL_HEAT: f64 = 1000.0;
/// In fixed efforts, and in the most premium.
const MOST_OVERTIME: f64 = 2.0;
const HOPELESS: f64 = 1.25;

/// How many percent longer the second plan takes than the first, if neither leaves a task out.
pub fn premium(fleet: &Fleet, first: Score, second: Score) -> Option<f64> {
    let measure = |score: Score| if fleet.is_balanced() { score.longest_time } else { score.total_time }.max(1) as f64;
    (first.absent_tasks + second.absent_tasks == 0).then(|| 100.0 * (measure(second) / measure(first) - 1.0))
}

/// Cools the searches over the time left, or else over a number of iterations about linear in the tasks. The second
/// is loosened while it comes near `most_premium`.
pub fn anneal(
    instance: &Instance,
    searches: &mut [Annealer],
    lower_bound: Cost,
    most_premium: Option<f64>,
    clock: &Clock,
) {
    let (tasks, fleet, epoch) = (instance.tasks.len() as u64, instance.job.fleet, searches[0].epoch());
    let fixed = if instance.distances.is_whole() || fleet.is_balanced() {
        ITERATIONS_A_TASK * tasks + (1000 * tasks).min(ITERATIONS_FOR_ALL)
    } else {
        ITERATIONS_A_CITY_TASK * tasks + ITERATIONS_FOR_A_CITY
    };
    let (began, time, stop) = (Instant::now(), clock.time_left(), || clock.must_stop());
    let is_above = |searches: &[Annealer], share: f64| {
        most_premium.is_some_and(|most| premium(fleet, searches[0].score, searches[1].score) > Some(share * most))
    };
    let mut done_before = 0.0;
    for iterations in (0..).map(|epochs: u64| epochs * epoch) {
        let done = time.map_or(iterations as f64 / fixed as f64, |time| began.elapsed().div_duration_f64(time));
        let is_close = report(fleet, searches, lower_bound, clock);
        // Territories start further from their best, so they may go on alone while they are only just too dear.
        let has_overtime = done < MOST_OVERTIME && is_above(searches, 1.0) && !is_above(searches, HOPELESS);
        if done >= 1.0 && !has_overtime || done.is_nan() || is_close || stop() {
            return;
        }
        if is_above(searches, 0.75) {
            searches[1].loosen(done - done_before);
        }
        done_before = done;
        let expected = if time.is_some() { iterations as f64 / done.max(f64::MIN_POSITIVE) } else { fixed as f64 };
        let heat = heat(expected / tasks as f64, done.min(1.0));
        let working = if done < 1.0 { 0..searches.len() } else { 1..2 };
        searches[working].par_iter_mut().for_each(|search| search.run(epoch, heat, &stop));
    }
}

/// With few iterations for each task, heat would undo more than they could mend.
fn heat(iterations_a_task: f64, done: f64) -> f64 {
    let warmth = (iterations_a_task / ITERATIONS_FOR_FULL_HEAT).min(1.0).sqrt();
    let coldest = COLDEST * warmth.max(0.3);
    let hottest = (HOTTEST * warmth).clamp(coldest, MOST_HEAT);
    hottest * (coldest / hottest).powf(done)
}

/// Tells the observer of the cheapest whole plan, and returns whether that is close enough to the bound.
fn report(fleet: &Fleet, searches: &[Annealer], lower_bound: Cost, clock: &Clock) -> bool {
    let whole = searches.iter().filter(|search| search.score.absent_tasks == 0);
    let costs = whole.map(|search| search.score.total_time - fleet.unloading * search.unload_count() as Cost);
    let Some(progress) = costs.min().map(|cost| Progress::new(cost, lower_bound)) else { return false };
    clock.effort.observer.iter().for_each(|observer| observer.notify(progress));
    let is_total_cost = !fleet.is_balanced() && fleet.unloading == 0;
    (is_total_cost || clock.effort.gap.is_some()) && progress.gap() <= clock.effort.gap.unwrap_or(0.0)
}
