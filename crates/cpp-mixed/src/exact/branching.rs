//! Choosing what to branch on: by what each choice gained before, or by trying it while that is not known well.

use std::collections::HashMap;

use super::node::{Node, Row};
use crate::exact::simplex::{Simplex, Status};
use crate::model::integer_program::{NO_COLUMN, Program};
use crate::model::prepared::Instance;

const SHORTLIST: usize = 10;
const TRIALS_TO_TRUST: u32 = 4;
const PIVOTS_A_TRIAL: usize = 20;

pub fn is_whole(value: f32) -> bool {
    (value - value.round()).abs() <= 1e-4
}

/// The sum of one column or two, and its fractional value.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub columns: [u32; 2],
    pub value: f32,
}

/// The fractional ones among the columns from `first` on.
pub fn columns_from(values: &[f32], first: usize) -> impl Iterator<Item = Candidate> {
    let columns = (0..).zip(values).skip(first).filter(|(_, value)| !is_whole(**value));
    columns.map(|(at, &value)| Candidate { columns: [at, NO_COLUMN], value })
}

/// The roads that are passed a fractional number of times.
pub fn roads(program: &Program, usage: &[f32]) -> impl Iterator<Item = Candidate> {
    let roads = program.road_columns.iter().zip(usage).filter(|(_, value)| !is_whole(**value));
    roads.map(|(&columns, &value)| Candidate { columns, value })
}

/// The roads passed a fractional number of times, or else the tasks split between ways. Under turn rules the ways
/// settle more, and come first.
pub fn candidates(instance: &Instance, values: &[f32], usage: &[f32]) -> Vec<Candidate> {
    let program = &instance.program;
    let mut found: Vec<Candidate> = if instance.model.has_turns() {
        columns_from(values, program.pass_count).collect()
    } else {
        roads(program, usage).collect()
    };
    if found.is_empty() {
        found.extend(columns_from(values, 0));
    }
    found
}

/// One side of a branch: a variable of the simplex, and its new bounds.
#[derive(Clone, Copy)]
pub struct Side {
    pub variable: usize,
    pub bounds: [i32; 2],
    /// A guess at the objective on this side.
    pub estimate: f64,
}

/// For each candidate, down and up: the total gain for a unit of change, and how often it was measured.
#[derive(Clone, Default)]
pub struct History {
    gains: HashMap<[u32; 2], ([f64; 2], u32)>,
    overall: ([f64; 2], u32),
}

impl History {
    /// Takes over what another has measured more often.
    pub fn learn_from(&mut self, other: &Self) {
        for (&columns, &record) in &other.gains {
            let own = self.gains.entry(columns).or_default();
            *own = if record.1 > own.1 { record } else { *own };
        }
    }

    fn distances(candidate: &Candidate) -> [f64; 2] {
        [candidate.value.fract().into(), (1.0 - candidate.value.fract()).into()]
    }

    fn expected_gains(&self, candidate: &Candidate) -> [f64; 2] {
        let (totals, count) = self.gains.get(&candidate.columns).copied().unwrap_or(self.overall);
        let mean = |side: usize| if count == 0 { 1.0 } else { totals[side] / f64::from(count) };
        [0, 1].map(|side| mean(side) * Self::distances(candidate)[side])
    }

    fn score([down, up]: [f64; 2]) -> f64 {
        (down + 1e-6) * (up + 1e-6)
    }

    /// Keeps the most promising candidates, and gives the node a row for each. Returns them with their rows.
    pub fn shortlist(&self, mut candidates: Vec<Candidate>, node: &mut Node) -> Vec<(Candidate, usize)> {
        let promise = |candidate: &Candidate| Self::score(self.expected_gains(candidate));
        candidates.sort_by_cached_key(|candidate| std::cmp::Reverse(promise(candidate).to_bits()));
        candidates.truncate(SHORTLIST);
        let mut add_row = |candidate: Candidate| {
            let terms = candidate.columns.iter().filter(|&&column| column != NO_COLUMN).map(|&column| (column, 1));
            node.rows.push(Row { idle: Some(u8::MAX), ..Row::at_least(terms.collect(), 0, 1) });
            (candidate, node.rows.len() - 1)
        };
        candidates.into_iter().map(&mut add_row).collect()
    }

    /// The two sides of the best branch, the more promising first.
    pub fn choose(
        &mut self,
        shortlist: &[(Candidate, usize)],
        node: &mut Node,
        simplex: &mut Simplex,
        cutoff: f64,
    ) -> [Side; 2] {
        let objective = simplex.objective();
        let (mut best, mut best_score) = (None, -1.0);
        for &(candidate, row) in shortlist {
            let (variable, floor) = (node.columns.len() + row, candidate.value as i32);
            let bounds = [[0, floor], [floor + 1, i32::MAX]];
            let mut gains = self.expected_gains(&candidate);
            if self.gains.get(&candidate.columns).is_none_or(|known| known.1 < TRIALS_TO_TRUST) {
                gains = bounds.map(|[lower, upper]| {
                    let bounds = super::node::Range::new(lower, upper, Status::Basic).bounds();
                    (simplex.probe(&[(variable, bounds)], PIVOTS_A_TRIAL, cutoff) - objective).max(0.0)
                });
                for record in [self.gains.entry(candidate.columns).or_default(), &mut self.overall] {
                    (0..2).for_each(|side| record.0[side] += gains[side] / Self::distances(&candidate)[side].max(0.05));
                    record.1 += 1;
                }
            }
            if Self::score(gains) > best_score {
                best_score = Self::score(gains);
                best = Some((
                    row,
                    [0, 1].map(|at| Side { variable, bounds: bounds[at], estimate: objective + gains[at] }),
                ));
            }
        }
        let (row, mut sides) = best.expect("a shortlist is never empty");
        node.rows[row].idle = None;
        sides.sort_by(|first, second| first.estimate.total_cmp(&second.estimate));
        sides
    }
}
