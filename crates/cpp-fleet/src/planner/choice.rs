//! Two searches side by side, of which the second may keep to territories and patches, and the choice between them.

use cpp_graph::Cost;
use cpp_streets::Tidier;
use tracing::info_span;

use crate::clock::Clock;
use crate::instance::Instance;
use crate::instance::day::Day;
use crate::search::annealing::{Annealer, Draft};
use crate::search::cooling::{anneal, premium};
use crate::start::split::split;
use crate::start::territories::{Map, territories};
use crate::start::tidied::tidied;
use crate::{Error, Territories};

/// The most that territories may add by default, in percent.
const CHEAP_PREMIUM: f64 = 2.0;
/// With no territories, patches are paid for out of a tidy order's 1%, and may take this much of it.
const PATCH_PREMIUM: f64 = 0.6;
/// The most that keeping each territory in one piece may add, in percent. It is part of the territories' premium.
const ISLAND_PREMIUM: f64 = 1.0;

/// The plan that is kept.
pub struct Choice {
    pub best: Draft,
    pub has_territories: bool,
    /// Of territories.
    pub premium: Option<f64>,
    /// Whether territories were wanted, and time ran out first.
    pub was_too_late: bool,
    /// What patches add to the cost, where there are no territories.
    pub spent_on_patches: Cost,
}

pub struct Contest<'a> {
    pub instance: &'a Instance<'a>,
    /// The single route, and the days cut from it.
    pub order: &'a Day,
    pub days: &'a [Day],
    pub lower_bound: Cost,
    pub wanted: Territories,
    pub tidier: Option<&'a Tidier<'a>>,
    pub clock: &'a Clock<'a>,
}

impl Contest<'_> {
    fn wants_territories(&self) -> bool {
        self.wanted != Territories::Never && self.days.len() > 1
    }

    fn most_routes(&self) -> usize {
        self.instance.job.fleet.vehicles.unwrap_or(usize::MAX)
    }

    /// Where there is no time for either search.
    pub fn unimproved(&self, loose: &Annealer) -> Choice {
        let was_too_late = self.wants_territories();
        Choice { best: loose.best(), has_territories: false, premium: None, was_too_late, spent_on_patches: 0 }
    }

    pub fn improved(&self, loose: Annealer) -> Result<Choice, Error> {
        let Self { instance, clock, .. } = *self;
        let (compact, most_premium) = if self.wants_territories() {
            (self.territories(&loose)?, (self.wanted == Territories::IfCheap).then_some(CHEAP_PREMIUM))
        } else {
            (self.patches(), Some(PATCH_PREMIUM))
        };
        let (other_days, map) = compact.as_ref().map_or((self.days, None), |(days, map)| (days, Some(map)));
        let other =
            || Annealer::new(instance, instance.gauge(), other_days, map, !clock.effort.seed, &|| clock.must_stop());
        let mut searches = vec![loose, info_span!("second plan").in_scope(other)];
        // Against the clock the result need not repeat, so threads that regions leave idle get searches of their own.
        let threads = clock.effort.time_limit.map_or(0, |_| rayon::current_num_threads() / searches[0].region_count());
        let spare = |number: usize| {
            let seed = clock.effort.seed.wrapping_add(number as u64);
            Annealer::new(instance, instance.gauge(), self.days, None, seed, &|| clock.must_stop())
        };
        searches.extend((searches.len()..threads).map(spare));
        info_span!("ruin and recreate")
            .in_scope(|| anneal(instance, &mut searches, self.lower_bound, most_premium, clock));

        let compact = &mut searches.remove(1);
        let loose = searches.iter_mut().min_by_key(|search| search.score).expect("the first search is left");
        let (first, mut second) = info_span!("refine").in_scope(|| rayon::join(|| loose.finish(), || compact.finish()));
        let may_be_kept =
            most_premium.is_none() || premium(instance.job.fleet, first.score, second.score) <= most_premium;
        // A gap leaves nothing sure to spend.
        if map.is_some()
            && may_be_kept
            && self.wants_territories()
            && self.tidier.is_some()
            && clock.effort.gap.is_none()
        {
            let (allowance, clock) = (self.for_islands(&first, &second, most_premium), clock.with_reserve_released());
            second = info_span!("gather").in_scope(|| compact.gathered(allowance, &|| clock.must_stop()));
        }
        let premium = map.and(premium(instance.job.fleet, first.score, second.score));
        let is_for_patches = map.is_some() && !self.wants_territories();
        let for_patches = if is_for_patches { self.cost(&second) - self.cost(&first) } else { 0 };
        let is_worth_it = premium.is_some_and(|premium| most_premium.is_none_or(|most| premium <= most));
        let is_affordable = 100.0 * for_patches as f64 <= PATCH_PREMIUM * self.cost(&first) as f64;
        let takes_second = second.score < first.score
            || is_worth_it && is_affordable && second.score.idle_vehicles <= first.score.idle_vehicles;
        Ok(Choice {
            best: if takes_second { second } else { first },
            has_territories: takes_second && map.is_some() && !is_for_patches,
            premium: premium.filter(|_| !is_for_patches),
            was_too_late: self.wants_territories() && map.is_none(),
            spent_on_patches: if takes_second && is_affordable { for_patches.max(0) } else { 0 },
        })
    }

    /// What the second plan may spend on its islands and still be kept. Its longest route does not grow for them.
    fn for_islands(&self, first: &Draft, second: &Draft, most_premium: Option<f64>) -> Cost {
        let share = |draft: &Draft, percent: f64| (draft.score.total_time as f64 * percent / 100.0) as Cost;
        let of_total = most_premium.filter(|_| !self.instance.job.fleet.is_balanced());
        let spare = of_total.map_or(Cost::MAX, |most| share(first, 100.0 + most) - second.score.total_time - 1);
        share(second, ISLAND_PREMIUM).min(spare).max(0)
    }

    fn cost(&self, draft: &Draft) -> Cost {
        let unloads = draft.days.iter().map(Vec::len).sum::<usize>() + draft.absent.len() - self.instance.tasks.len();
        draft.score.total_time - self.instance.job.fleet.unloading * unloads as Cost
    }

    /// `None` if time runs out.
    fn territories(&self, loose: &Annealer) -> Result<Option<(Vec<Day>, Map)>, Error> {
        let (instance, fleet) = (self.instance, self.instance.job.fleet);
        let day_length = if fleet.is_balanced() { loose.score.longest_time } else { instance.shift };
        // Territories cannot be cut to fill every shift to the minute.
        let shifts = (loose.score.total_time as f64 / instance.shift.max(1) as f64 * 1.025).ceil() as usize;
        let count = if fleet.shift.is_some() { shifts.min(self.most_routes()) } else { self.most_routes() };
        info_span!("territories")
            .in_scope(|| territories(instance, self.order, count, day_length, self.tidier, self.clock))
    }

    /// Days cut from a tidy order, if that is wanted and there are several trips. A gap leaves them nothing sure to spend.
    fn patches(&self) -> Option<(Vec<Day>, Map)> {
        let (instance, gauge) = (self.instance, &mut self.instance.gauge());
        let has_trips = self.days.iter().map(Vec::len).sum::<usize>() > instance.tasks.len() + 1;
        let may_spend = !instance.job.fleet.is_balanced() && self.clock.effort.gap.is_none() && !self.clock.must_stop();
        let tidier = self.tidier.filter(|_| has_trips && may_spend)?;
        let order = info_span!("patches").in_scope(|| tidied(instance, gauge, self.order, tidier, self.clock))?;
        Some((split(instance, gauge, &order, instance.shift, self.most_routes()), Map::of_patches()))
    }
}
