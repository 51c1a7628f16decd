//! The dual simplex method for sparse programmes whose variables all have bounds.
//!
//! It minimises `cost · x` where each row's value `a · x` is a variable of its own, numbered after the columns.
//! Invariant: the reduced costs have the right sign, so the objective only rises. It works in floating point and proves
//! nothing: the caller turns its duals into an exact bound.

mod elimination;
mod factor;
mod pivot;
#[cfg(test)]
mod tests;
mod vector;

use elimination::Elimination;
use factor::Factor;
use vector::Vector;

use crate::lists::Lists;

const PRIMAL_TOLERANCE: f64 = 1e-7;
/// For costs of about 1.
const DUAL_TOLERANCE: f64 = 1e-11;
/// A reduced cost wrong by less than this is noise, and is mended by shifting the cost.
const SHIFT_LIMIT: f64 = 1e-7;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Basic,
    AtLower,
    AtUpper,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Optimal,
    /// The objective passed the cutoff, or would without end: [`Simplex::duals`] shows it.
    CutOff,
    OutOfWork,
}

#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub cost: f64,
    pub lower: f64,
    pub upper: f64,
    pub status: Status,
    /// While basic, the squared length of its row of the inverse, for steepest-edge pricing.
    pub weight: f32,
}

/// All that pivots change.
#[derive(Clone, Default)]
struct State {
    /// The basic variable at each position.
    basis: Vec<u32>,
    weights: Vec<f64>,
    values: Vec<f64>,
    reduced_costs: Vec<f64>,
    /// Which way a variable can move off its bound: 1 up, -1 down, 0 if it is basic or fixed.
    freedom: Vec<i8>,
    /// A bit for each position whose variable may be outside its bounds.
    suspects: Vec<u64>,
    objective: f64,
}

#[derive(Clone)]
pub struct Simplex {
    rows: Lists<(u32, f64)>,
    columns: Lists<(u32, f64)>,
    costs: Vec<f64>,
    bounds: Vec<[f64; 2]>,
    state: State,
    factor: Factor,
    scratch: pivot::Scratch,
    /// How far along the last pivot row the duals must move to pass the cutoff, where the rows cannot be met.
    ray_step: f64,
    /// Entries read since the last factorisation that a new one would have spared.
    update_work: usize,
    /// Roughly the matrix entries touched so far.
    pub work: u64,
}

impl Simplex {
    /// `variables` lists the columns and then the rows, with a basis to start from.
    pub fn new(rows: Lists<(u32, f64)>, variables: &[Variable]) -> Self {
        let column_count = variables.len() - rows.len();
        let mut columns = rows.transposed(column_count);
        (0..rows.len()).for_each(|row| columns.push([(row as u32, -1.0)]));
        let basic = || variables.iter().enumerate().filter(|(_, variable)| variable.status == Status::Basic);
        let mut simplex = Self {
            scratch: pivot::Scratch::new(rows.len(), variables.len()),
            work: 4 * (variables.len() + rows.item_count()) as u64,
            rows,
            columns,
            costs: variables.iter().map(|variable| variable.cost).collect(),
            bounds: variables.iter().map(|variable| [variable.lower, variable.upper]).collect(),
            state: State {
                basis: basic().map(|(index, _)| index as u32).collect(),
                weights: basic().map(|(_, variable)| f64::from(variable.weight)).collect(),
                values: vec![0.0; variables.len()],
                reduced_costs: vec![0.0; variables.len()],
                freedom: vec![0; variables.len()],
                ..State::default()
            },
            factor: Factor::default(),
            ray_step: 0.0,
            update_work: 0,
        };
        debug_assert_eq!(simplex.state.basis.len(), simplex.rows.len());
        for (index, variable) in variables.iter().enumerate().filter(|(_, variable)| variable.status != Status::Basic) {
            simplex.rest_at(index, variable.status == Status::AtUpper);
        }
        simplex.refactor();
        simplex
    }

    /// Pivots until the optimum, until the objective passes `cutoff`, or until [`Simplex::work`] passes `work_limit`.
    pub fn solve(&mut self, cutoff: f64, work_limit: u64) -> Outcome {
        loop {
            if self.state.objective > cutoff {
                return Outcome::CutOff;
            }
            if self.work > work_limit {
                return Outcome::OutOfWork;
            }
            if self.update_work > 30 * self.factor.size() + 4 * self.columns.item_count() {
                self.refactor();
            }
            match self.pivot(cutoff) {
                pivot::Progress::Moved => {}
                pivot::Progress::Unstable => self.refactor(),
                pivot::Progress::Done(outcome) => return outcome,
            }
        }
    }

    /// The objective after at most `pivots` pivots with these bounds, which are then undone. At most `cutoff`.
    pub fn probe(&mut self, changes: &[(usize, [f64; 2])], pivots: usize, cutoff: f64) -> f64 {
        let (saved, updates, update_work) = (self.state.clone(), self.factor.update_count(), self.update_work);
        let old: Vec<_> = changes.iter().map(|&(variable, bounds)| (variable, self.narrow(variable, bounds))).collect();
        self.work += self.costs.len() as u64;
        for _ in 0..pivots {
            match self.pivot(cutoff) {
                pivot::Progress::Moved if self.state.objective <= cutoff => {}
                pivot::Progress::Done(Outcome::CutOff) => {
                    self.state.objective = cutoff;
                    break;
                }
                _ => break,
            }
        }
        old.iter().rev().for_each(|&(variable, bounds)| self.bounds[variable] = bounds);
        self.factor.rewind(updates);
        (self.update_work, self.ray_step) = (update_work, 0.0);
        std::mem::replace(&mut self.state, saved).objective.min(cutoff)
    }

    /// A copy with other bounds, and with these columns' costs changed. The basis must be that of the rows alone, with
    /// every value at zero and within the new bounds.
    pub fn reposed(&self, bounds: Vec<[f64; 2]>, costs: &[(usize, f64)]) -> Self {
        let mut copy = Self { bounds, work: (self.costs.len() + self.rows.item_count()) as u64, ..self.clone() };
        copy.state.suspects.fill(0);
        for &(column, cost) in costs {
            (copy.costs[column], copy.state.reduced_costs[column]) = (cost, cost);
            copy.move_to_bounds(&[(column, cost < 0.0)]);
        }
        copy
    }

    /// Pivots so many times at most, until the optimum or until the objective passes `cutoff`.
    pub fn pivot_up_to(&mut self, pivots: usize, cutoff: f64) {
        for _ in 0..pivots {
            if self.state.objective > cutoff || !matches!(self.pivot(cutoff), pivot::Progress::Moved) {
                break;
            }
        }
    }

    /// The rows' multipliers if these were the only costs.
    pub fn multipliers_of(&mut self, costs: &[(usize, f64)]) -> Vec<f64> {
        self.combination(|_, variable| costs.iter().find(|entry| entry.0 == variable).map_or(0.0, |entry| entry.1))
    }

    /// Tightens a variable's bounds, and returns the old ones.
    pub fn narrow(&mut self, variable: usize, [lower, upper]: [f64; 2]) -> [f64; 2] {
        let old = self.bounds[variable];
        self.bounds[variable] = [lower.max(old[0]), upper.min(old[1])];
        if let Some(position) = self.state.basis.iter().position(|&basic| basic as usize == variable) {
            self.state.suspects[position / 64] |= 1 << (position % 64);
        } else {
            self.move_to_bounds(&[(variable, self.state.freedom[variable] < 0)]);
        }
        old
    }

    pub fn objective(&self) -> f64 {
        self.state.objective
    }

    /// The columns' values and then the rows'.
    pub fn values(&self) -> &[f64] {
        &self.state.values
    }

    /// Each variable's status and pricing weight, to start another solve from.
    pub fn basis(&self) -> Vec<(Status, f32)> {
        let resting =
            |(value, [lower, _]): (&f64, &[f64; 2])| if value > lower { Status::AtUpper } else { Status::AtLower };
        let mut basis: Vec<_> = self.state.values.iter().zip(&self.bounds).map(|pair| (resting(pair), 1.0)).collect();
        for (&variable, &weight) in self.state.basis.iter().zip(&self.state.weights) {
            basis[variable as usize] = (Status::Basic, weight as f32);
        }
        basis
    }

    /// A multiplier for each row.
    pub fn duals(&mut self) -> Vec<f64> {
        let mut duals = self.combination(|simplex, variable| simplex.costs[variable]);
        if self.ray_step != 0.0 {
            let (row_at, step) = (&self.factor.row_at, self.ray_step);
            self.scratch.inverse_row.for_each(|position, value| duals[row_at[position] as usize] += step * value);
        }
        duals
    }

    fn combination(&mut self, weight: impl Fn(&Self, usize) -> f64) -> Vec<f64> {
        let mut vector = Vector::new(self.rows.len());
        for (position, &variable) in self.state.basis.iter().enumerate() {
            let weight = weight(self, variable as usize);
            if weight != 0.0 {
                vector.set(position, weight);
            }
        }
        self.factor.solve_transposed(&mut vector);
        self.work += (self.rows.len() + self.factor.update_size()) as u64;
        self.factor.position_of_row.iter().map(|&position| vector.get(position as usize)).collect()
    }

    /// Makes a variable non-basic at one of its bounds.
    fn rest_at(&mut self, variable: usize, at_upper: bool) {
        let [lower, upper] = self.bounds[variable];
        let at_upper = at_upper && upper.is_finite();
        self.state.values[variable] = if at_upper { upper } else { lower };
        self.state.freedom[variable] = i8::from(lower < upper) * if at_upper { -1 } else { 1 };
    }

    /// Factorises the basis anew, and recomputes from it all that pivots only update.
    fn refactor(&mut self) {
        let elimination = loop {
            let mut matrix = Lists::default();
            self.state.basis.iter().for_each(|&variable| matrix.push(self.columns[variable as usize].iter().copied()));
            let elimination = Elimination::of(&matrix);
            if elimination.pivots.len() == matrix.len() {
                break elimination;
            }
            self.mend_singular_basis(&elimination);
        };
        let order = || elimination.pivots.iter().map(|pivot| pivot.column as usize);
        self.state.basis = order().map(|position| self.state.basis[position]).collect();
        self.state.weights = order().map(|position| self.state.weights[position]).collect();
        self.factor = Factor::new(&elimination);
        (self.update_work, self.ray_step) = (0, 0.0);
        self.work += (20 * self.factor.size() + 2 * self.columns.item_count()) as u64;
        self.recompute_reduced_costs();
        self.recompute_values();
    }

    /// Swaps the columns that found no pivot for the variables of the rows that found none.
    fn mend_singular_basis(&mut self, elimination: &Elimination) {
        let size = self.rows.len();
        let (mut row_used, mut column_used) = (vec![false; size], vec![false; size]);
        for pivot in &elimination.pivots {
            (row_used[pivot.row as usize], column_used[pivot.column as usize]) = (true, true);
        }
        for (row, position) in (0..size).filter(|&row| !row_used[row]).zip((0..size).filter(|&at| !column_used[at])) {
            self.rest_at(self.state.basis[position] as usize, false);
            let variable = self.costs.len() - size + row;
            (self.state.basis[position], self.state.freedom[variable]) = (variable as u32, 0);
        }
    }

    fn recompute_reduced_costs(&mut self) {
        let duals = self.duals();
        for variable in 0..self.costs.len() {
            let priced: f64 = self.columns[variable].iter().map(|&(row, value)| duals[row as usize] * value).sum();
            let mut reduced = self.costs[variable] - priced;
            let wrong_by = -reduced * f64::from(self.state.freedom[variable]);
            if wrong_by > SHIFT_LIMIT && self.bounds[variable][1].is_finite() {
                self.rest_at(variable, reduced < 0.0);
            } else if wrong_by > DUAL_TOLERANCE {
                self.costs[variable] -= std::mem::take(&mut reduced);
            }
            self.state.reduced_costs[variable] = reduced;
        }
    }

    fn recompute_values(&mut self) {
        let state = &mut self.state;
        state.basis.iter().for_each(|&variable| state.values[variable as usize] = 0.0);
        let mut vector = Vector::new(self.rows.len());
        for (column, &value) in self.columns.iter().zip(&state.values).filter(|(_, value)| **value != 0.0) {
            self.factor.load(&mut vector, column, -value);
        }
        self.factor.solve(&mut vector);
        vector.for_each(|position, value| state.values[state.basis[position] as usize] = value);
        state.suspects = vec![0; self.rows.len().div_ceil(64)];
        (0..self.rows.len()).for_each(|position| state.suspects[position / 64] |= 1 << (position % 64));
        state.objective = self.costs.iter().zip(&state.values).map(|(cost, value)| cost * value).sum();
    }
}
