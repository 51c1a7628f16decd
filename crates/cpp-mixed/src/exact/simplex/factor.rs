//! The inverse of the basis, as LU factors followed by one elementary matrix for each pivot since.
//!
//! Vectors are indexed by position: the rank of a row's, or a column's, pivot in the elimination.

use super::elimination::Elimination;
use super::vector::Vector;
use crate::lists::Lists;

#[derive(Clone, Default)]
pub struct Factor {
    pub position_of_row: Vec<u32>,
    pub row_at: Vec<u32>,
    inverse_pivots: Vec<f64>,
    lower_columns: Lists<(u32, f64)>,
    lower_rows: Lists<(u32, f64)>,
    upper_columns: Lists<(u32, f64)>,
    upper_rows: Lists<(u32, f64)>,
    update_pivots: Vec<(usize, f64)>,
    update_columns: Lists<(u32, f64)>,
}

impl Factor {
    /// From a complete elimination.
    pub fn new(elimination: &Elimination) -> Self {
        let size = elimination.pivots.len();
        let (mut position_of_row, mut position_of_column) = (vec![0; size], vec![0; size]);
        for (position, pivot) in elimination.pivots.iter().enumerate() {
            position_of_row[pivot.row as usize] = position as u32;
            position_of_column[pivot.column as usize] = position as u32;
        }
        let renumbered = |lists: &Lists<(u32, f64)>, positions: &[u32]| {
            let mut result = Lists::default();
            lists.iter().for_each(|list| result.push(list.iter().map(|&(at, value)| (positions[at as usize], value))));
            result
        };
        let lower_columns = renumbered(&elimination.multipliers, &position_of_row);
        let upper_rows = renumbered(&elimination.remainders, &position_of_column);
        Self {
            row_at: elimination.pivots.iter().map(|pivot| pivot.row).collect(),
            inverse_pivots: elimination.pivots.iter().map(|pivot| pivot.value.recip()).collect(),
            lower_rows: lower_columns.transposed(size),
            upper_columns: upper_rows.transposed(size),
            position_of_row,
            lower_columns,
            upper_rows,
            ..Self::default()
        }
    }

    /// Adds a multiple of a matrix column, given by row, to a vector.
    #[inline]
    pub fn load(&self, vector: &mut Vector, column: &[(u32, f64)], factor: f64) {
        for &(row, value) in column {
            vector.add(self.position_of_row[row as usize] as usize, value * factor);
        }
    }

    /// Multiplies by the inverse of the basis.
    pub fn solve(&self, vector: &mut Vector) {
        vector.sweep_up(|vector, position, value| vector.add_scaled(&self.lower_columns[position], -value));
        vector.sweep_down(|vector, position, value| self.divide_out(vector, position, value, &self.upper_columns));
        for (&(position, inverse), column) in self.update_pivots.iter().zip(self.update_columns.iter()) {
            let value = vector.get(position) * inverse;
            if value != 0.0 {
                vector.set(position, value);
                vector.add_scaled(column, -value);
            }
        }
    }

    /// Multiplies by the inverse of the basis from the right.
    pub fn solve_transposed(&self, vector: &mut Vector) {
        for (&(position, inverse), column) in self.update_pivots.iter().zip(self.update_columns.iter()).rev() {
            let (old, through) = (vector.get(position), vector.dot(column));
            if old != 0.0 || through != 0.0 {
                vector.set(position, (old - through) * inverse);
            }
        }
        vector.sweep_up(|vector, position, value| self.divide_out(vector, position, value, &self.upper_rows));
        vector.sweep_down(|vector, position, value| vector.add_scaled(&self.lower_rows[position], -value));
    }

    #[inline]
    fn divide_out(&self, vector: &mut Vector, position: usize, value: f64, upper: &Lists<(u32, f64)>) {
        let value = value * self.inverse_pivots[position];
        vector.set(position, value);
        vector.add_scaled(&upper[position], -value);
    }

    /// Puts a column in the basis at `position`. `solved` is the rest of that column times the old inverse.
    pub fn replace(&mut self, position: usize, pivot: f64, solved: &[(u32, f64)]) {
        self.update_pivots.push((position, pivot.recip()));
        self.update_columns.push(solved.iter().copied());
    }

    pub fn update_count(&self) -> usize {
        self.update_pivots.len()
    }

    /// The entries that every solve from the right has to read.
    pub fn update_size(&self) -> usize {
        self.update_columns.item_count() + 4 * self.update_count()
    }

    pub fn size(&self) -> usize {
        self.row_at.len() + self.lower_rows.item_count() + self.upper_rows.item_count()
    }

    /// Undoes all updates but the first `count`.
    pub fn rewind(&mut self, count: usize) {
        self.update_pivots.truncate(count);
        self.update_columns.truncate(count);
    }
}
