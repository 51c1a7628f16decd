//! One pivot of the dual simplex method: steepest-edge pricing, and a ratio test that flips bounds on its way.

use super::vector::{Vector, set_bits};
use super::{DUAL_TOLERANCE, Outcome, PRIMAL_TOLERANCE, Simplex};

const SMALLEST_PIVOT: f64 = 1e-7;
const SMALLEST_WEIGHT: f64 = 1e-3;

pub enum Progress {
    Moved,
    /// The factors have drifted; nothing was changed.
    Unstable,
    Done(Outcome),
}

/// A non-basic variable whose reduced cost reaches zero after a dual step of `ratio`.
#[derive(Clone, Copy)]
struct Breakpoint {
    variable: usize,
    ratio: f64,
    size: f64,
}

impl Breakpoint {
    /// The longest step that leaves its reduced cost right within the tolerance.
    fn reach(&self) -> f64 {
        self.ratio + DUAL_TOLERANCE / self.size
    }
}

/// Buffers kept between pivots.
#[derive(Clone)]
pub struct Scratch {
    pub inverse_row: Vector,
    tableau_row: Vector,
    column: Vector,
    other_column: Vector,
    entries: Vec<(u32, f64)>,
    breakpoints: Vec<Breakpoint>,
    flips: Vec<(usize, bool)>,
}

impl Scratch {
    pub fn new(row_count: usize, variable_count: usize) -> Self {
        Self {
            inverse_row: Vector::new(row_count),
            tableau_row: Vector::new(variable_count),
            column: Vector::new(row_count),
            other_column: Vector::new(row_count),
            entries: Vec::new(),
            breakpoints: Vec::new(),
            flips: Vec::new(),
        }
    }
}

impl Simplex {
    pub(super) fn pivot(&mut self, cutoff: f64) -> Progress {
        self.ray_step = 0.0;
        let Some((position, excess)) = self.choose_leaving() else { return Progress::Done(Outcome::Optimal) };
        self.compute_row(position);
        self.list_breakpoints(excess);
        let mut slope = excess.abs();
        let Some(entering) = self.choose_entering(&mut slope) else {
            self.ray_step = (2.0 * (cutoff - self.state.objective).max(0.0) + 1.0) / slope.copysign(excess);
            return Progress::Done(Outcome::CutOff);
        };
        self.scratch.column.clear();
        self.factor.load(&mut self.scratch.column, &self.columns[entering], 1.0);
        self.factor.solve(&mut self.scratch.column);
        let (pivot, from_row) = (self.scratch.column.get(position), self.scratch.tableau_row.get(entering));
        if (pivot - from_row).abs() > 1e-7 * pivot.abs() && self.factor.update_count() > 0 {
            return Progress::Unstable;
        }

        let flips = std::mem::take(&mut self.scratch.flips);
        self.move_to_bounds(&flips);
        self.scratch.flips = flips;
        let leaving = self.state.basis[position] as usize;
        let step = (self.state.values[leaving] - self.bounds[leaving][usize::from(excess > 0.0)]) / pivot;
        self.state.objective += self.state.reduced_costs[entering] * step;
        self.update_reduced_costs(entering, leaving);
        self.update_values_and_weights(position, step);
        self.state.values[entering] += step;
        (self.state.basis[position], self.state.freedom[entering]) = (entering as u32, 0);
        self.rest_at(leaving, excess > 0.0);
        self.factor.replace(position, pivot, &self.scratch.entries);
        self.update_work += self.factor.update_size();
        self.work += (self.factor.update_size() + 20 * self.scratch.entries.len() + self.costs.len() / 16 + 100) as u64;
        Progress::Moved
    }

    /// The position of the basic variable to bring back to a bound, and how far past that bound it is.
    fn choose_leaving(&mut self) -> Option<(usize, f64)> {
        let state = &mut self.state;
        let (mut best, mut best_score) = (None, 0.0);
        for (word, bits) in state.suspects.iter_mut().enumerate() {
            for position in set_bits(word, *bits) {
                let variable = state.basis[position] as usize;
                let (value, [lower, upper]) = (state.values[variable], self.bounds[variable]);
                let excess = (value - lower).min(0.0) + (value - upper).max(0.0);
                if excess.abs() <= PRIMAL_TOLERANCE {
                    *bits &= !(1 << (position % 64));
                } else if excess * excess > best_score * state.weights[position] {
                    (best, best_score) = (Some((position, excess)), excess * excess / state.weights[position]);
                }
                self.work += 2;
            }
        }
        best
    }

    /// The leaving variable's row of the inverse and of the tableau.
    fn compute_row(&mut self, position: usize) {
        let Scratch { inverse_row, tableau_row, .. } = &mut self.scratch;
        inverse_row.clear();
        inverse_row.set(position, 1.0);
        self.factor.solve_transposed(inverse_row);
        tableau_row.clear();
        let column_count = self.costs.len() - self.rows.len();
        inverse_row.for_each(|position, value| {
            let row = self.factor.row_at[position] as usize;
            tableau_row.add_scaled(&self.rows[row], value);
            tableau_row.set(column_count + row, -value);
            self.work += 20 + 3 * self.rows[row].len() as u64;
        });
    }

    /// The tableau row's breakpoints in order, up to the first that uses up the leaving variable's `excess` alone.
    fn list_breakpoints(&mut self, excess: f64) {
        let (Scratch { tableau_row, breakpoints, .. }, mut horizon) = (&mut self.scratch, f64::MAX);
        breakpoints.clear();
        tableau_row.for_each(|variable, value| {
            let freedom = f64::from(self.state.freedom[variable]);
            let (size, cost) = (excess.signum() * freedom * value, freedom * self.state.reduced_costs[variable]);
            if (size > SMALLEST_PIVOT) & (cost <= horizon * size) {
                let (point, [lower, upper]) =
                    (Breakpoint { variable, ratio: cost / size, size }, self.bounds[variable]);
                if size * (upper - lower) >= excess.abs() {
                    horizon = horizon.min(point.reach());
                }
                breakpoints.push(point);
            }
        });
        breakpoints.retain(|point| point.ratio <= horizon);
        breakpoints.sort_unstable_by(|first, second| first.ratio.total_cmp(&second.ratio));
    }

    /// Passes breakpoints while the objective still rises, and takes the largest pivot among the ties where it stops.
    /// Leaves the variables passed in `flips`. `None` if the objective rises without end, at the `slope` that is left.
    fn choose_entering(&mut self, slope: &mut f64) -> Option<usize> {
        let Scratch { breakpoints, flips, .. } = &mut self.scratch;
        let range = |point: &Breakpoint| self.bounds[point.variable][1] - self.bounds[point.variable][0];
        flips.clear();
        let mut ahead = &breakpoints[..];
        while let Some(first) = ahead.first() {
            let mut limit = first.reach();
            let is_tied = |point: &&Breakpoint| {
                limit = limit.min(point.reach());
                point.ratio <= limit
            };
            let (ties, rest) = ahead.split_at(1 + ahead[1..].iter().take_while(is_tied).count());
            *slope -= ties.iter().map(|point| point.size * range(point)).sum::<f64>();
            if *slope <= PRIMAL_TOLERANCE {
                return ties
                    .iter()
                    .max_by(|first, second| first.size.total_cmp(&second.size))
                    .map(|best| best.variable);
            }
            flips.extend(ties.iter().map(|point| (point.variable, self.state.freedom[point.variable] > 0)));
            ahead = rest;
        }
        None
    }

    /// Moves non-basic variables to their upper (`true`) or lower bounds, and the basic ones to match.
    pub(super) fn move_to_bounds(&mut self, moves: &[(usize, bool)]) {
        if moves.is_empty() {
            return;
        }
        self.scratch.other_column.clear();
        for &(variable, at_upper) in moves {
            let old = self.state.values[variable];
            self.rest_at(variable, at_upper);
            let change = self.state.values[variable] - old;
            self.state.objective += self.state.reduced_costs[variable] * change;
            self.factor.load(&mut self.scratch.other_column, &self.columns[variable], change);
        }
        self.factor.solve(&mut self.scratch.other_column);
        let state = &mut self.state;
        self.scratch.other_column.for_each(|position, change| {
            state.values[state.basis[position] as usize] -= change;
            state.suspects[position / 64] |= 1 << (position % 64);
            self.work += 10;
        });
    }

    fn update_reduced_costs(&mut self, entering: usize, leaving: usize) {
        let (state, row) = (&mut self.state, &self.scratch.tableau_row);
        // A step backward, from a reduced cost that is wrong within the tolerance, could make the method cycle.
        if state.reduced_costs[entering] * f64::from(state.freedom[entering]) < 0.0 {
            self.costs[entering] -= std::mem::take(&mut state.reduced_costs[entering]);
        }
        let step = state.reduced_costs[entering] / row.get(entering);
        if step != 0.0 {
            row.subtract_from(&mut state.reduced_costs, step);
        }
        (state.reduced_costs[entering], state.reduced_costs[leaving]) = (0.0, -step);
    }

    /// Moves the basic variables by `step` along the entering column, whose other entries it leaves in `entries`.
    fn update_values_and_weights(&mut self, pivot_position: usize, step: f64) {
        let Scratch { inverse_row, column, other_column: products, entries, .. } = &mut self.scratch;
        let (state, pivot, mut row_weight) = (&mut self.state, column.get(pivot_position), 0.0);
        products.clear();
        inverse_row.for_each(|position, value| {
            products.set(position, value);
            row_weight += value * value;
        });
        self.factor.solve(products);
        entries.clear();
        column.for_each(|position, value| {
            state.values[state.basis[position] as usize] -= step * value;
            state.suspects[position / 64] |= 1 << (position % 64);
            if position != pivot_position {
                let (ratio, weight) = (value / pivot, &mut state.weights[position]);
                *weight = (*weight + ratio * (ratio * row_weight - 2.0 * products.get(position))).max(SMALLEST_WEIGHT);
                entries.push((position as u32, value));
            }
        });
        state.weights[pivot_position] = (row_weight / (pivot * pivot)).max(SMALLEST_WEIGHT);
    }
}
