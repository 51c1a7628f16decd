//! Takes strings of tasks out of the trips round one task, as in Christiaens and Vanden Berghe's SISR.

use fastrand::Rng;

use crate::instance::Instance;
use crate::instance::day::NONE;
use crate::instance::distances::Gauge;
use crate::search::schedule::Schedule;

const MOST_STRINGS: usize = 3;
const LONGEST_STRING: usize = 10;
const LONGEST_LONG_STRING: usize = 40;
const SHARE_OF_LONG: f64 = 0.05;
/// Such a string leaves some tasks in its middle where they are.
const SHARE_WITH_A_HOLE: f64 = 0.2;

/// Ruins round the task `near`, or round one that is absent.
pub fn ruin(instance: &Instance, gauge: &Gauge, schedule: &mut Schedule, near: u32, random: &mut Rng) {
    let left_out = schedule.absent.get(random.usize(..2 * schedule.absent.len() + 1)).copied();
    let centre = left_out.unwrap_or(near);

    // A trip that passes a place twice has two strings there, and they may be worth exchanging.
    let (strings, may_repeat) = (random.usize(1..=MOST_STRINGS), random.bool());
    let mut ruined = Vec::with_capacity(strings);
    for &task in std::iter::once(&centre).chain(&instance.tasks[centre as usize].neighbours) {
        if schedule[task].route == NONE || !may_repeat && ruined.contains(&schedule[task].trip) {
            continue;
        }
        ruined.push(schedule[task].trip);
        let longest = if random.f64() < SHARE_OF_LONG { LONGEST_LONG_STRING } else { LONGEST_STRING };
        let length = random.usize(1..=longest);
        let kept = if random.f64() >= SHARE_WITH_A_HOLE { 0 } else { random.usize(1..=LONGEST_STRING) };
        let mut first = task;
        for _ in 0..random.usize(..length + kept) {
            first = Some(schedule[first].before).filter(|&before| schedule.is_task(before)).unwrap_or(first);
        }
        let head = if kept == 0 { length } else { random.usize(1..=length) };
        let last = advanced(schedule, first, head - 1);
        let rest = advanced(schedule, last, kept + 1);
        let has_tail = head < length && rest != last;
        if has_tail {
            schedule.remove(instance, gauge, rest, advanced(schedule, rest, length - head - 1));
        }
        schedule.remove(instance, gauge, first, last);
        if ruined.len() == strings {
            break;
        }
    }
}

/// The task so many further on, or the last of its trip.
fn advanced(schedule: &Schedule, task: u32, count: usize) -> u32 {
    (0..count).fold(task, |task, _| Some(schedule[task].after).filter(|&after| schedule.is_task(after)).unwrap_or(task))
}
