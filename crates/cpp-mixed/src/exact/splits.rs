//! Multipliers for cuts that stay near one road, by Bonami's test of whether a point survives a split.
//!
//! On a large network a row of the tableau reaches everywhere, and its cut is too long to be of use. A point with a
//! fraction `f` on some road is a mean of two that are whole there only if the road can rise by `f(1 - f)` while every
//! row is kept and no variable uses more than its share of its room. The dual simplex method, begun at the point itself,
//! spreads outward from the road, so its multipliers are few.

use super::branching::Candidate;
use super::node::{Node, Range};
use super::simplex::{Simplex, Status, Variable};
use crate::lists::Lists;
use crate::model::integer_program::NO_COLUMN;

/// Less room than this is none.
const LEAST_ROOM: f64 = 1e-6;
/// What any change costs, so that the nearest ones are tried first.
const FRICTION: f64 = 1e-6;
/// Shares of the rise that a point needs. Below the first the search ends, and below the second it gives a cut.
const DEEP_ENOUGH: f64 = 0.3;
const WORTH_A_CUT: f64 = 0.9;

/// The programme of the changes to a point. Each column that is off its bounds has one for its rise and one for its fall.
pub struct Changes {
    simplex: Simplex,
    /// How far each variable is from its lower bound and its upper: the moving columns, and then the rows.
    rooms: Vec<[f64; 2]>,
    /// For each of the programme's columns, its number among the moving ones.
    numbers: Vec<u32>,
    moving_count: usize,
}

impl Changes {
    /// `point` has the values of the node's columns and then of its rows.
    pub fn new(node: &Node, point: &[f64], column_count: usize, random: &mut fastrand::Rng) -> Self {
        let room = |range: &Range, value: f64| {
            let [lower, upper] = range.bounds();
            [value - lower, upper - value].map(|room| if room < LEAST_ROOM { 0.0 } else { room })
        };
        let (mut numbers, mut rooms) = (vec![NO_COLUMN; column_count], Vec::new());
        for ((column, range), &value) in node.columns.iter().zip(point) {
            if !room(range, value).contains(&0.0) {
                numbers[*column as usize] = rooms.len() as u32;
                rooms.push(room(range, value));
            }
        }
        let (moving_count, mut rows) = (rooms.len(), Lists::default());
        for (row, &value) in node.rows.iter().zip(&point[node.columns.len()..]) {
            // A proof has no lower bound on the lower side of a branch, so no cut may count from one.
            let is_one_sided = row.range.upper == i32::MAX || row.range.upper == row.range.lower;
            // Cuts from other such cuts have multipliers with denominators too large to use.
            let is_usable = is_one_sided && row.is_plain();
            let terms = row.terms.iter().map(|&(column, times)| (numbers[column as usize], f64::from(times)));
            let moving = terms.filter(|&(number, _)| number != NO_COLUMN && is_usable);
            rows.push(moving.flat_map(|(number, times)| [(2 * number, times), (2 * number + 1, -times)]));
            rooms.push(room(&row.range, value));
        }
        let variable = |cost, status| Variable { cost, lower: 0.0, upper: 1.0, status, weight: 1.0 };
        let changes = (0..2 * moving_count).map(|_| variable(FRICTION * (1.0 + random.f64()), Status::AtLower));
        let variables = Vec::from_iter(changes.chain(node.rows.iter().map(|_| variable(0.0, Status::Basic))));
        Self { simplex: Simplex::new(rows, &variables), rooms, numbers, moving_count }
    }

    /// The rows' multipliers for a cut that the point violates, if one is found in so many pivots; and the work done.
    pub fn multipliers(&self, candidate: &Candidate, pivots: usize) -> (Option<Vec<f64>>, u64) {
        let part = f64::from(candidate.value.fract());
        let reach = |&[below, above]: &[f64; 2]| {
            [(part * below).min((1.0 - part) * above), ((1.0 - part) * below).min(part * above)]
        };
        let (columns, rows) = self.rooms.split_at(self.moving_count);
        let of_columns = columns.iter().map(reach).flat_map(|[fall, rise]| [[0.0, rise], [0.0, fall]]);
        let bounds = of_columns.chain(rows.iter().map(reach).map(|[fall, rise]| [-fall, rise])).collect();
        let numbers = candidate.columns.iter().filter_map(|&column| self.numbers.get(column as usize));
        let rises = numbers.filter(|&&number| number != NO_COLUMN).map(|&number| 2 * number as usize);
        let goal = Vec::from_iter(rises.flat_map(|rise| [(rise, -1.0), (rise + 1, 1.0)]));
        let mut simplex = self.simplex.reposed(bounds, &goal);
        let needed = part * (1.0 - part);
        simplex.pivot_up_to(pivots, -needed * DEEP_ENOUGH);
        let is_violated = -simplex.objective() < WORTH_A_CUT * needed;
        (is_violated.then(|| simplex.multipliers_of(&goal)), simplex.work)
    }
}
