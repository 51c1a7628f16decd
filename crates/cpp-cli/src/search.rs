//! A search as the user follows and steers it: the clock, the progress bar and Ctrl-C.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use cpp_streets::{Cancel, Effort, Observer};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::arguments::Search;
use crate::failure::Failure;
use crate::summary::{Measure, percent_above};

/// What a shell reports for a command ended by Ctrl-C.
const INTERRUPTED_STATUS: i32 = 130;

impl Search {
    /// Sizes the pool that the readers and the solver share.
    pub fn start_threads(&self) -> Result<(), Failure> {
        let Some(count) = self.threads else { return Ok(()) };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(count.into());
        pool.build_global().map_err(|error| Failure::unusable("--threads", error))
    }

    /// The effort that is left of a command that began at `start`.
    pub fn effort(&self, start: Instant) -> Effort {
        let mut effort = Effort::default();
        effort.gap = self.gap;
        effort.time_limit = self.time_limit.map(|limit| limit.saturating_sub(start.elapsed()));
        effort.seed = self.seed;
        effort
    }
}

/// From now on one Ctrl-C ends the search, and a second the command.
pub fn cancel_on_interrupt(cancel: Cancel) {
    // Where no handler can be set, Ctrl-C ends the command as it would any other.
    let _ = ctrlc::set_handler(move || {
        if cancel.is_cancelled() {
            std::process::exit(INTERRUPTED_STATUS);
        }
        cancel.cancel();
    });
}

/// Shows the search on standard error if that is a terminal, until the observer is dropped.
pub fn progress_bar(measure: Measure, time_limit: Option<Duration>) -> Option<Observer> {
    if !io::stderr().is_terminal() {
        return None;
    }
    let template =
        if time_limit.is_some() { "{bar:12} {elapsed} {wide_msg}" } else { "{spinner} {elapsed} {wide_msg}" };
    let milliseconds = |time: Duration| time.as_millis().try_into().unwrap_or(u64::MAX);
    let bar = ProgressBar::new(time_limit.map_or(0, milliseconds))
        .with_style(ProgressStyle::with_template(template).ok()?)
        .with_message("finding a first route")
        .with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(Duration::from_millis(100));
    Some(Observer::new(move |progress| {
        let [cost, bound] = [progress.cost, progress.lower_bound].map(|cost| measure.amount(cost));
        let gap =
            percent_above(progress.cost, progress.lower_bound).map_or(String::new(), |gap| format!("  gap {gap}"));
        bar.set_position(milliseconds(bar.elapsed()));
        bar.set_message(format!("cost {cost}  bound {bound}{gap}"));
    }))
}
