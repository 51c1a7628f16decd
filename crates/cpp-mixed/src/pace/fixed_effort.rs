//! The fixed effort: rounds of the relaxation, and then a sweep of windows of each size.

use std::ops::Range;

use crate::model::Model;

const LEAST_PRIMAL_WEIGHT: f32 = 0.5;

pub struct Schedule {
    pub rounds: usize,
    pub steps_a_round: usize,
    /// A plan is made from the last round of every so many, and a proof from the second.
    rounds_a_plan: usize,
    rounds_a_proof: usize,
    /// Plans from these rounds would be bettered before long, so only a search that may end at any time makes them.
    rounds_with_no_plan: Range<usize>,
    /// Of flows, on each new plan. Later ones seldom gain.
    pub polishing_rounds: usize,
    /// Whether the first plan and each swept one are polished too. Under turn rules a flow splits the plan, and
    /// patching it costs about what the flow gains.
    pub polishes_again: bool,
    pub window_sizes: &'static [usize],
    /// Rounds and sweeps are repeated while the gap is above this many percent, as it is where tasks lie scattered.
    pub gap_worth_a_repeat: f64,
    first_primal_weight: f32,
    primal_weight_decay: f32,
}

const PLAIN: Schedule = Schedule {
    rounds: 16,
    steps_a_round: 150,
    rounds_a_plan: 2,
    rounds_a_proof: 1,
    rounds_with_no_plan: 0..0,
    polishing_rounds: 3,
    polishes_again: true,
    window_sizes: &[100, 200, 400],
    gap_worth_a_repeat: 0.3,
    first_primal_weight: 16.0,
    primal_weight_decay: 0.8,
};

/// On a large model a plan takes longer than two rounds.
const LARGE: Schedule = Schedule { rounds_a_proof: 2, rounds_with_no_plan: 4..11, ..PLAIN };
const LEAST_LARGE_ROADS: usize = 75_000;

/// Lanes make the model five times as large. Its gap closes sooner by short rounds with fresh cuts, and by small windows.
const WITH_TURNS: Schedule = Schedule {
    rounds: 10,
    steps_a_round: 50,
    rounds_a_plan: 10,
    rounds_a_proof: 4,
    rounds_with_no_plan: 0..0,
    polishing_rounds: 1,
    polishes_again: false,
    window_sizes: &[30, 45, 70],
    gap_worth_a_repeat: 1.2,
    first_primal_weight: 8.0,
    primal_weight_decay: 0.7,
};

impl Schedule {
    pub fn of(model: &Model) -> &'static Self {
        match (model.has_turns(), model.road_count() >= LEAST_LARGE_ROADS) {
            (true, _) => &WITH_TURNS,
            (false, true) => &LARGE,
            (false, false) => &PLAIN,
        }
    }

    /// Whether a plan is made beside this round, counted from 0.
    pub fn has_plan(&self, round: usize, is_open_ended: bool) -> bool {
        (round + 1).is_multiple_of(self.rounds_a_plan) && (is_open_ended || !self.rounds_with_no_plan.contains(&round))
    }

    /// A plan needs one too.
    pub fn has_proof(&self, round: usize) -> bool {
        round % self.rounds_a_proof == 1 % self.rounds_a_proof
    }

    /// Potentials have far to go at first, and must settle later.
    pub fn primal_weight(&self, round: usize) -> f32 {
        let weight = (0..round).fold(self.first_primal_weight, |weight, _| weight * self.primal_weight_decay);
        weight.max(LEAST_PRIMAL_WEIGHT)
    }
}
