//! One subproblem of the branch and bound: its rows, the columns' bounds and a basis; and the exact bound that duals
//! prove for it.

use std::sync::Arc;

use cpp_graph::Cost;

use crate::exact::log::{Trail, UNLOGGED};
use crate::exact::simplex::{Simplex, Status, Variable};
use crate::lists::Lists;
use crate::model::cuts::Cut;
use crate::model::prepared::Instance;

/// Duals are rounded to multiples of 2^-36 of a cost unit. The error is multiplied by the columns' upper bounds.
pub const GRID_BITS: u32 = 36;
/// Keeps the sums of duals times coefficients far inside 128 bits.
const LARGEST_DUAL: f64 = (1_u128 << 92) as f64;

/// The simplex's duals as whole numbers of grid steps.
pub fn on_grid(instance: &Instance, duals: &[f64]) -> Vec<f64> {
    let scale = instance.typical_cost * (1_u64 << GRID_BITS) as f64;
    duals.iter().map(|dual| (dual * scale).round().clamp(-LARGEST_DUAL, LARGEST_DUAL)).collect()
}

/// An integer combination of columns.
pub type Terms = Arc<[(u32, i32)]>;

/// The bounds of a column or a row, and its place in the basis.
#[derive(Clone, Copy)]
pub struct Range {
    pub lower: i32,
    /// `i32::MAX` for none.
    pub upper: i32,
    pub status: Status,
    pub weight: f32,
}

impl Range {
    pub fn new(lower: i32, upper: i32, status: Status) -> Self {
        Self { lower, upper, status, weight: 1.0 }
    }

    pub fn bounds(&self) -> [f64; 2] {
        [self.lower.into(), if self.upper == i32::MAX { f64::INFINITY } else { self.upper.into() }]
    }
}

#[derive(Clone)]
pub struct Row {
    pub terms: Terms,
    pub range: Range,
    /// The row's values in integer solutions are this far apart.
    pub stride: i32,
    /// How many rounds in a row it has been slack; `None` for a row that must stay.
    pub idle: Option<u8>,
    /// Its number in the log.
    pub id: u32,
}

impl Row {
    pub fn at_least(terms: Terms, lower: i32, stride: i32) -> Self {
        Self { terms, range: Range::new(lower, i32::MAX, Status::Basic), stride, idle: Some(0), id: UNLOGGED }
    }

    /// Whether it is a balance, a branch or a cut round a set.
    pub fn is_plain(&self) -> bool {
        self.idle.is_none() || self.stride == 2
    }

    pub fn of_cut(instance: &Instance, cut: &Cut) -> Self {
        Self::at_least(instance.program.columns_across(cut).map(|column| (column, 1)).collect(), cut.need.into(), 2)
    }
}

#[derive(Clone)]
pub struct Node {
    /// No plan of this subproblem that beats the best one costs less.
    pub bound: Cost,
    pub depth: u32,
    /// The columns that are not known to be zero.
    pub columns: Vec<(u32, Range)>,
    pub rows: Vec<Row>,
    pub trail: Trail,
    /// Whether it, or a node above it, has been begun afresh.
    pub is_plain: bool,
}

impl Node {
    pub fn root(instance: &Instance) -> Self {
        let program = &instance.program;
        let column = |column: usize| (column as u32, Range::new(0, program.upper_bound(column), Status::AtLower));
        let balance = |(row, &supply): (usize, &i64)| {
            let range = Range::new(supply as i32, supply as i32, Status::Basic);
            // A proof takes each task's cheapest way, and so needs no row that limits it to one.
            let id = if row < instance.model.node_count() { row as u32 } else { UNLOGGED };
            Row { terms: program.balances[row].into(), range, stride: 1, idle: None, id }
        };
        let rows = program.supplies.iter().enumerate().map(balance).collect();
        let columns = (0..program.column_count()).map(column).collect();
        Self { bound: 0, depth: 0, columns, rows, trail: Trail::default(), is_plain: false }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.columns[..]) + size_of_val(&self.rows[..])
    }

    /// The range of the simplex's variable with this number.
    pub fn range_mut(&mut self, variable: usize) -> &mut Range {
        match variable.checked_sub(self.columns.len()) {
            Some(row) => &mut self.rows[row].range,
            None => &mut self.columns[variable].1,
        }
    }

    /// For each of the programme's columns, its position here, or `u32::MAX`.
    pub fn positions(&self, column_count: usize) -> Vec<u32> {
        let mut positions = vec![u32::MAX; column_count];
        (0..).zip(&self.columns).for_each(|(position, &(column, _))| positions[column as usize] = position);
        positions
    }

    /// The linear programme, at the stored basis.
    pub fn simplex(&self, costs: &[f64]) -> Simplex {
        let (positions, mut rows) = (self.positions(costs.len()), Lists::default());
        for row in &self.rows {
            let terms = row.terms.iter().map(|&(column, coefficient)| (positions[column as usize], coefficient.into()));
            rows.push(terms.filter(|&(position, _)| position != u32::MAX));
        }
        let variable = |cost: f64, range: &Range| {
            let [lower, upper] = range.bounds();
            Variable { cost, lower, upper, status: range.status, weight: range.weight }
        };
        let columns = self.columns.iter().map(|(column, range)| variable(costs[*column as usize], range));
        let variables: Vec<Variable> = columns.chain(self.rows.iter().map(|row| variable(0.0, &row.range))).collect();
        Simplex::new(rows, &variables)
    }

    pub fn store_basis(&mut self, simplex: &Simplex) {
        for (variable, (status, weight)) in simplex.basis().into_iter().enumerate() {
            let range = self.range_mut(variable);
            (range.status, range.weight) = (status, weight);
        }
    }

    /// The same subproblem with no basis, and with none of the cuts whose coefficients can spoil the duals' precision.
    pub fn afresh(&self) -> Self {
        let mut node = Self { is_plain: true, ..self.clone() };
        node.rows.retain(Row::is_plain);
        node.columns.iter_mut().for_each(|(_, range)| *range = Range::new(range.lower, range.upper, Status::AtLower));
        node.rows.iter_mut().for_each(|row| row.range = Range::new(row.range.lower, row.range.upper, Status::Basic));
        node
    }

    /// Drops the rows that have been slack for long, and the columns fixed at zero. The basis must be stored.
    pub fn tidy(&mut self, patience: u8) {
        self.columns.retain(|(_, range)| range.upper > 0 || range.status == Status::Basic);
        self.rows.retain_mut(|row| {
            let Some(idle) = &mut row.idle else { return true };
            *idle = if row.range.status == Status::Basic { idle.saturating_add(1) } else { 0 };
            *idle <= patience
        });
    }

    /// Raises the bound to what these multipliers of the rows prove, whatever they are, in exact arithmetic. They are
    /// [`on_grid`]. Then rules out the passes and ways with which no plan costs less than `cutoff`, and lists the
    /// positions of the columns so fixed.
    pub fn prove(&mut self, instance: &Instance, duals: &[f64], cutoff: Cost) -> Option<Vec<usize>> {
        let program = &instance.program;
        let mut reduced: Vec<i128> = program.costs.iter().map(|&cost| i128::from(cost) << GRID_BITS).collect();
        let mut total = i128::from(program.constant) << GRID_BITS;
        for (row, dual) in self.rows.iter().zip(duals) {
            let dual = *dual as i128;
            let side = if dual > 0 { row.range.lower } else { row.range.upper };
            if dual != 0 && side != i32::MAX {
                total = total.checked_add(dual * i128::from(side))?;
                row.terms.iter().for_each(|&(column, times)| reduced[column as usize] -= dual * i128::from(times));
            }
        }
        for &(column, range) in &self.columns {
            let cost = reduced[column as usize];
            let cheapest = if cost > 0 { range.lower } else { range.upper };
            if cheapest != 0 {
                total = total.checked_add(cost.checked_mul(cheapest.into())?)?;
            }
        }
        let bound = total.checked_add((1 << GRID_BITS) - 1)? >> GRID_BITS;
        self.bound = bound.clamp(self.bound.into(), Cost::MAX.into()) as Cost;

        let room = (i128::from(cutoff - 1) << GRID_BITS).checked_sub(total).filter(|&room| room >= 0)?;
        let mut narrowed = Vec::new();
        for (position, (column, range)) in self.columns.iter_mut().enumerate() {
            let cost = reduced[*column as usize];
            if cost.abs() > room && range.lower < range.upper && (cost > 0 || program.is_switch(*column)) {
                let cheapest = if cost > 0 { range.lower } else { range.upper };
                (range.lower, range.upper) = (cheapest, cheapest);
                narrowed.push(position);
            }
        }
        Some(narrowed)
    }
}

#[cfg(test)]
mod tests {
    use cpp_graph::{Graph, Link, NodeId};

    use super::*;
    use crate::model::{Model, Task, Way};

    /// Each free pass round a ring is tight, so every rounding error counts as many times as there are tasks.
    #[test]
    fn rounding_the_duals_costs_a_large_proof_no_unit() {
        let (count, mut random) = (40_000, fastrand::Rng::with_seed(1));
        let ends = (0..count).map(|node| (NodeId::new(node), NodeId::new((node + 1) % count)));
        let model = Model {
            roads: Graph::from_links(count, ends.clone().map(|(from, to)| Link::arc(from, to, 0))).unwrap(),
            tasks: ends.map(|(from, to)| Task::new([Way { from, to, cost: 1, road: None }])).collect(),
            junctions: None,
        };
        let instance = Instance::new(&model);
        let mut node = Node::root(&instance);
        // Three copies of each row, whose duals add up to nothing.
        node.rows = node.rows.iter().flat_map(|row| vec![row.clone(); 3]).collect();
        let duals: Vec<f64> =
            (0..count).map(|_| (random.f64(), random.f64())).flat_map(|(a, b)| [a, b, -a - b]).collect();
        node.prove(&instance, &on_grid(&instance, &duals), Cost::MAX);
        assert_eq!(node.bound, count as Cost);
    }
}
