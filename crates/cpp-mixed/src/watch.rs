//! Keeps a search to its effort: the clock, the target gap, cancellation and progress reports.

use std::time::Instant;

use crate::{Effort, Progress};

/// Tells a long job when to break off.
pub type Stop<'a> = &'a (dyn Fn() -> bool + Sync);

pub struct Watch<'e> {
    pub effort: &'e Effort,
    deadline: Option<Instant>,
}

impl<'e> Watch<'e> {
    pub fn start(effort: &'e Effort) -> Self {
        Self { effort, deadline: effort.time_limit.and_then(|limit| Instant::now().checked_add(limit)) }
    }

    /// Whether the search goes on past its fixed effort.
    pub fn is_open_ended(&self) -> bool {
        self.effort.gap.is_some() || self.effort.time_limit.is_some()
    }

    pub fn must_stop(&self) -> bool {
        self.effort.cancel.is_cancelled() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Reports progress, and tells whether the search should end.
    pub fn is_done(&self, progress: Progress) -> bool {
        self.effort.observer.iter().for_each(|observer| observer.notify(progress));
        progress.gap() <= self.effort.gap.unwrap_or(0.0).max(0.0) || self.must_stop()
    }
}
