//! Ruin and recreate under simulated annealing.

use cpp_graph::Cost;
use fastrand::Rng;
use rayon::prelude::*;

use crate::clock::Stop;
use crate::instance::Instance;
use crate::instance::day::{Day, NONE};
use crate::instance::distances::Gauge;
use crate::search::attempts::Attempts;
use crate::search::gathering::Gathering;
use crate::search::objective::Objective;
use crate::search::recreate::complete;
use crate::search::regions::{region_count, regions};
use crate::search::schedule::Schedule;
use crate::start::split::refine;
use crate::start::territories::Map;

const ITERATIONS_AN_EPOCH: u64 = 1000;
/// Cutting a plan into regions and joining them takes time in its tasks, so an epoch grows with those.
const TASKS_AN_ITERATION_IN_REGIONS: u64 = 4;
/// Copying a plan takes long, so it waits for one chance for each so many of its tasks.
const TASKS_A_SAVE: u64 = 2000;

/// What a plan is judged by, in this order. The lower the better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score {
    pub absent_tasks: usize,
    /// Zero unless the longest route counts, as is `longest_time`.
    pub idle_vehicles: usize,
    pub longest_time: Cost,
    pub total_time: Cost,
}

impl Score {
    fn of(schedule: &Schedule, objective: &Objective) -> Self {
        let durations = schedule.routes().map(|route| schedule[route].total);
        let idle = || schedule.routes().filter(|&route| schedule[route].after == route).count();
        let (idle_vehicles, longest_time) =
            if objective.is_balanced() { (idle(), durations.clone().max().unwrap_or(0)) } else { (0, 0) };
        let total_time = durations.fold(0, Cost::saturating_add);
        Self { absent_tasks: schedule.absent.len(), idle_vehicles, longest_time, total_time }
    }
}

/// A plan as plain data.
pub struct Draft {
    pub days: Vec<Day>,
    /// The tasks that it leaves out.
    pub absent: Vec<u32>,
    pub score: Score,
}

pub struct Annealer<'a> {
    instance: &'a Instance<'a>,
    gauge: Gauge<'a>,
    objective: Objective<'a>,
    schedule: Schedule,
    random: Rng,
    /// The iterations since the plan was last refined.
    unrefined: u64,
    typical_cost: f64,
    best: Schedule,
    pub score: Score,
}

impl<'a> Annealer<'a> {
    /// Starts from these routes, with what they leave out put in where there is room.
    pub fn new(
        instance: &'a Instance<'a>,
        mut gauge: Gauge<'a>,
        days: &[Day],
        map: Option<&'a Map>,
        seed: u64,
        stop: Stop,
    ) -> Self {
        let (fleet, mut random) = (instance.job.fleet, Rng::with_seed(seed));
        // With no shift, one vehicle can do whatever several can, but for turning freely at the depot.
        let wanted = if fleet.is_balanced() {
            usize::MAX
        } else if fleet.shift.is_some() || !instance.job.turns.is_empty() {
            days.len() + 3 + days.len() / 10
        } else {
            1
        };
        let most = fleet.vehicles.unwrap_or(usize::MAX).min(instance.tasks.len());
        let mut schedule = Schedule::new(instance, &mut gauge, days, wanted.min(most));
        let objective = Objective::new(instance, &schedule, map);
        loop {
            complete(instance, &mut gauge, &mut schedule, &objective, &mut random, stop);
            schedule.keep();
            if schedule.absent.is_empty() || schedule.route_count as usize >= most || map.is_some() && stop() {
                break;
            }
            schedule =
                Schedule::new(instance, &mut gauge, &schedule.days(), most.min(2 * schedule.route_count as usize));
        }
        let (best, typical_cost) = (schedule.clone(), instance.typical_cost());
        let mut annealer = Self {
            instance,
            gauge,
            objective,
            schedule,
            random,
            unrefined: 0,
            typical_cost,
            best,
            score: Score::default(),
        };
        annealer.score = annealer.present_score();
        annealer
    }

    fn present_score(&self) -> Score {
        Score::of(&self.schedule, &self.objective)
    }

    fn save_if_best(&mut self) {
        let score = self.present_score();
        // With territories the score leaves out the straying, so only a plan that has cooled as far is a rival.
        if score < self.score || self.objective.pull().is_some() && score.absent_tasks <= self.score.absent_tasks {
            self.best.clone_from(&self.schedule);
            self.score = score;
        }
    }

    /// Lets the territories' borders fray a little more, where that saves time. `share` is of the whole search.
    pub fn loosen(&mut self, share: f64) {
        self.objective.loosen(share);
    }

    /// Into how many regions it would be cut now.
    pub fn region_count(&self) -> usize {
        region_count(&self.schedule.days())
    }

    /// The fewest iterations that are worth a call of [`Annealer::run`].
    pub fn epoch(&self) -> u64 {
        let is_cut = self.region_count() > 1;
        ITERATIONS_AN_EPOCH.max(u64::from(is_cut) * u64::from(self.schedule.task_count) / TASKS_AN_ITERATION_IN_REGIONS)
    }

    /// Runs some iterations at a temperature of `heat` typical costs.
    pub fn run(&mut self, iterations: u64, heat: f64, stop: Stop) {
        // More heat than pull would dissolve the territories.
        let heat = self.typical_cost * self.objective.pull().map_or(heat, |pull| heat.min(pull));
        let (mut left, count, period) = (iterations, self.region_count(), u64::from(self.schedule.task_count) + 1);
        while left > 0 && !stop() {
            let now = if count > 1 { left } else { left.min(period - self.unrefined) };
            if count > 1 {
                self.run_in_regions(count, now, heat, stop);
            } else {
                self.run_whole(now, heat, stop);
            }
            (left, self.unrefined) = (left - now, self.unrefined + now);
            self.save_if_best();
            if self.unrefined >= period {
                (self.schedule, self.unrefined) = (self.refined(&self.schedule.days()), 0);
                self.save_if_best();
            }
        }
    }

    fn run_whole(&mut self, iterations: u64, heat: f64, stop: Stop) {
        let Self { instance, gauge, objective, schedule, random, best, score, .. } = self;
        let (tasks, mut unsaved) = (Vec::from_iter(0..schedule.task_count), 0);
        let save = |schedule: &Schedule| {
            unsaved += TASKS_A_SAVE;
            if objective.pull().is_none() && unsaved > tasks.len() as u64 && Score::of(schedule, objective) < *score {
                best.clone_from(schedule);
                (*score, unsaved) = (Score::of(schedule, objective), 0);
            }
        };
        Attempts { instance, gauge, objective, heat, stop }.run(schedule, &tasks, iterations, random, save);
    }

    fn run_in_regions(&mut self, count: usize, iterations: u64, heat: f64, stop: Stop) {
        let Self { instance, gauge, objective, schedule, random, .. } = self;
        let mut days = schedule.days();
        let regions = regions(instance, schedule, &days, count, random);
        let region_of = |task: &u32| {
            let near = instance.tasks[*task as usize].neighbours.iter().map(|&other| schedule[other].route);
            near.filter(|&route| route != NONE).map(|route| regions[(route - schedule.task_count) as usize]).next()
        };
        let attempts = Attempts { instance, gauge, objective, heat, stop };
        let search = |(region, mut random): (usize, Rng)| {
            let absent = schedule.absent.iter().copied().filter(|task| region_of(task).unwrap_or(0) == region);
            let mut part = schedule.part(|route| regions[route] == region, absent.collect());
            let present = (0..part.task_count).filter(|&task| part[task].route != NONE);
            let tasks = Vec::from_iter(present.chain(part.absent.iter().copied()));
            let share = iterations * tasks.len() as u64 / u64::from(part.task_count);
            attempts.run(&mut part, &tasks, share, &mut random, |_| ());
            part.days()
        };
        let seeded = Vec::from_iter((0..count).map(|region| (region, random.fork())));
        let mut parts: Vec<Vec<Day>> = seeded.into_par_iter().map(search).collect();
        for (route, day) in days.iter_mut().enumerate() {
            *day = std::mem::take(&mut parts[regions[route]][route]);
        }
        *schedule = Schedule::new(instance, gauge, &days, 0);
    }

    fn refined(&mut self, days: &[Day]) -> Schedule {
        let has_patches = self.objective.has_patches();
        let days: Vec<Day> = days.iter().map(|day| refine(self.instance, &mut self.gauge, day, has_patches)).collect();
        Schedule::new(self.instance, &mut self.gauge, &days, 0)
    }

    /// The best plan so far.
    pub fn best(&self) -> Draft {
        Draft { days: self.best.days(), absent: self.best.absent.clone(), score: self.score }
    }

    /// The best plan, refined once more.
    pub fn finish(&mut self) -> Draft {
        self.schedule = self.refined(&self.best.days());
        self.present()
    }

    /// The finished plan with its islands given to the routes round them, for at most `allowance` more time in all.
    pub fn gathered(&mut self, allowance: Cost, stop: Stop) -> Draft {
        let longest =
            if self.objective.is_balanced() { self.present_score().longest_time } else { self.instance.shift };
        let Self { instance, gauge, objective, random, schedule, .. } = self;
        Gathering { instance, gauge, objective, random }.gather(schedule, allowance, longest, stop);
        self.present()
    }

    fn present(&self) -> Draft {
        Draft { days: self.schedule.days(), absent: self.schedule.absent.clone(), score: self.present_score() }
    }

    /// How many times the best plan unloads a vehicle.
    pub fn unload_count(&self) -> usize {
        self.best.stops().count() - self.best.route_count as usize
    }
}
