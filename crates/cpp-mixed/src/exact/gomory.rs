//! Gomory's mixed-integer cuts, derived in integers so that rounding cannot make one invalid.
//!
//! The simplex only suggests multipliers. Any integer combination of the rows is a true equation; read modulo `m`, with
//! every variable counted from a bound, it says `Σ g·t ≡ h`. For `h ≠ 0` the subadditive function
//! `min(g / h, (m - g) / (m - h))` then sums to at least 1. These cuts tie parities to directions, as odd cuts cannot.

use super::log::UNLOGGED;
use super::node::{Node, Range, Row};
use crate::exact::simplex::Status;
use crate::model::integer_program::Program;
use crate::shrinking::reduction::greatest_common_divisor;

/// Past these a cut slows the simplex method more than it raises the bound.
const LARGEST_MODULUS: i64 = 48;
const LARGEST_COEFFICIENT: i64 = 200;

/// What a checker needs to derive a cut again.
pub struct Derivation {
    pub modulus: i64,
    /// The rows' ids, each with its weight.
    pub rows: Vec<(u32, i64)>,
    /// The tasks that have a part in the cut, each with the way that its others are counted from.
    pub bases: Vec<(usize, usize)>,
    pub divisor: i64,
}

pub struct GomoryCut {
    pub row: Row,
    /// Its violation over its length.
    pub depth: f64,
    pub derivation: Derivation,
}

/// The bound that a variable is counted from, and the sign of its distance from it.
fn origin(range: &Range) -> (i64, i64) {
    if range.status == Status::AtUpper { (range.upper.into(), -1) } else { (range.lower.into(), 1) }
}

/// The cut from a row of the tableau, if `values` violate it. The node's basis must be stored.
pub fn cut(
    program: &Program,
    node: &Node,
    positions: &[u32],
    multipliers: &[f64],
    values: &[f32],
) -> Option<GomoryCut> {
    let used: Vec<(&Row, f64)> =
        node.rows.iter().zip(multipliers.iter().copied()).filter(|(_, by)| by.abs() > 1e-7).collect();
    let clears =
        |modulus: &i64| used.iter().all(|(_, by)| (by * *modulus as f64 - (by * *modulus as f64).round()).abs() < 1e-5);
    let modulus = (2..=LARGEST_MODULUS).find(clears)?;
    let used: Vec<(&Row, i64)> =
        used.iter().map(|&(row, by)| (row, (by * modulus as f64).round() as i64 % modulus)).collect();

    // Σ weight·(terms·x − row's value) = 0, with the constants moved to `remainder`.
    let mut remainder = 0;
    let mut combined = Vec::new();
    for &(row, weight) in used.iter().filter(|(_, weight)| *weight != 0) {
        remainder += weight * origin(&row.range).0;
        combined.extend(row.terms.iter().map(|&(column, times)| (column, weight * i64::from(times))));
    }
    let range_of = |column: u32| node.columns.get(positions[column as usize] as usize).map(|(_, range)| range);
    let columns: Vec<(u32, i64, &Range)> =
        summed(combined).filter_map(|(column, weight)| Some((column, weight, range_of(column)?))).collect();
    remainder -= columns.iter().map(|&(_, weight, range)| weight * origin(range).0).sum::<i64>();
    let remainder = Some(remainder.rem_euclid(modulus)).filter(|&remainder| remainder != 0)?;
    let share = |weight: i64| {
        let weight = weight.rem_euclid(modulus);
        (weight * (modulus - remainder)).min((modulus - weight) * remainder)
    };

    // Everything is doubled, since a row with a stride of 2 counts its distance in halves.
    let (mut terms, mut lower) = (Vec::new(), 2 * remainder * (modulus - remainder));
    for &(column, weight, range) in columns.iter().filter(|(_, _, range)| range.lower < range.upper) {
        let (bound, sign) = origin(range);
        let coefficient = 2 * sign * share(sign * weight);
        terms.push((column, coefficient));
        lower += coefficient * bound;
    }
    for &(row, weight) in used.iter().filter(|(row, _)| row.range.lower < row.range.upper) {
        let ((bound, sign), stride) = (origin(&row.range), i64::from(row.stride));
        let coefficient = 2 / stride * sign * share(-sign * stride * weight);
        let live = row.terms.iter().filter(|term| coefficient != 0 && range_of(term.0).is_some());
        terms.extend(live.map(|&(column, times)| (column, coefficient * i64::from(times))));
        lower += coefficient * bound;
    }
    let terms: Vec<(u32, i64)> = summed(terms).collect();
    let divisor = terms.iter().map(|term| term.1).fold(0, greatest_common_divisor).max(1);
    let lower = i32::try_from((lower + divisor - 1).div_euclid(divisor)).ok()?;
    if terms.iter().any(|term| term.1.abs() > LARGEST_COEFFICIENT * divisor) {
        return None;
    }
    let row =
        Row::at_least(terms.iter().map(|&(column, times)| (column, (times / divisor) as i32)).collect(), lower, 1);
    let sum = |of: &dyn Fn(usize, f64) -> f64| {
        row.terms.iter().map(|&(at, times)| of(at as usize, times.into())).sum::<f64>()
    };
    let violation = f64::from(lower) - sum(&|column, times| times * f64::from(values[column]));
    let depth = violation / sum(&|_, times| times * times).sqrt().max(1.0);
    (depth > 1e-3).then_some(())?;

    let weighted = columns.iter().filter(|(_, weight, range)| weight % modulus != 0 && range.lower < range.upper);
    let weighted: Vec<(u32, &Range)> = weighted.map(|&(column, _, range)| (column, range)).collect();
    let bases = bases(program, &weighted, |column| range_of(column).is_some_and(|range| range.upper > 0))?;
    let rows = used.iter().filter(|(row, weight)| row.id != UNLOGGED && *weight != 0);
    let rows = rows.map(|&(row, weight)| (row.id, weight)).collect();
    Some(GomoryCut { row, depth, derivation: Derivation { modulus, rows, bases, divisor } })
}

/// For each task with a column among those that have a weight, a way that has none. A proof counts every column from
/// zero, so it cannot state the rare cut that has no such way or counts from any other upper bound than a switch's.
fn bases(program: &Program, weighted: &[(u32, &Range)], is_live: impl Fn(u32) -> bool) -> Option<Vec<(usize, usize)>> {
    let mut bases = Vec::new();
    for &(column, range) in weighted {
        let is_at_upper = range.status == Status::AtUpper;
        match program.way_of(column) {
            Some((task, _)) if program.is_switch(column) => bases.push((task, usize::from(is_at_upper))),
            _ if is_at_upper => return None,
            Some((task, _)) => {
                let others = &program.task_columns[task];
                let has_no_weight = |column: &u32| weighted.binary_search_by_key(column, |entry| entry.0).is_err();
                let mut with_slack = others[0]..=others[others.len() - 1] + 1;
                bases.push(program.way_of(with_slack.find(|column| is_live(*column) && has_no_weight(column))?)?);
            }
            None => {}
        }
    }
    bases.dedup();
    Some(bases)
}

/// Adds up the coefficients of each column, and leaves out the zeros.
pub fn summed(mut terms: Vec<(u32, i64)>) -> impl Iterator<Item = (u32, i64)> {
    terms.sort_unstable_by_key(|term| term.0);
    terms.dedup_by(|later, earlier| {
        earlier.1 += if later.0 == earlier.0 { later.1 } else { 0 };
        later.0 == earlier.0
    });
    terms.into_iter().filter(|term| term.1 != 0)
}
