//! A sparse matrix of small integers in slices of eight rows of like length, so that products run without branches, a slice at a time.

use crate::lists::Lists;

pub const LANES: usize = 8;
/// Rows are sorted by length only within runs of this many, so that neighbours stay close in memory.
const SORTED_RUN: usize = 2048;

pub type Lanes = [f32; LANES];

/// An order of a matrix's rows, padded to whole slices.
pub struct Layout {
    order: Vec<u32>,
    pub slots: Vec<u32>,
}

impl Layout {
    pub fn of(rows: &Lists<(u32, i8)>) -> Self {
        let mut order: Vec<u32> = (0..rows.len() as u32).collect();
        order.chunks_mut(SORTED_RUN).for_each(|run| run.sort_by_cached_key(|&row| rows[row as usize].len()));
        let mut slots = vec![0; order.len()];
        (0..).zip(&order).for_each(|(slot, &row)| slots[row as usize] = slot);
        Self { order, slots }
    }

    /// A value for each row, laid out in slices. The padding is zero.
    pub fn gather(&self, value: impl Fn(usize) -> f32) -> Vec<Lanes> {
        let slice = |rows: &[u32]| std::array::from_fn(|lane| rows.get(lane).map_or(0.0, |&row| value(row as usize)));
        self.order.chunks(LANES).map(slice).collect()
    }

    /// The values back in the rows' own order.
    pub fn scatter(&self, sliced: &[Lanes]) -> Vec<f32> {
        self.slots.iter().map(|&slot| sliced.as_flattened()[slot as usize]).collect()
    }
}

pub struct Sliced(Lists<([u32; LANES], Lanes)>);

impl Sliced {
    pub fn new(rows: &Lists<(u32, i8)>, row_layout: &Layout, column_layout: &Layout) -> Self {
        let (mut slices, mut slice) = (Lists::default(), Vec::new());
        for members in row_layout.order.chunks(LANES) {
            let width = members.iter().map(|&row| rows[row as usize].len()).max().unwrap_or(0);
            slice.resize(width, ([0; LANES], [0.0; LANES]));
            for (lane, &row) in members.iter().enumerate() {
                for ((slots, values), &(column, value)) in slice.iter_mut().zip(&rows[row as usize]) {
                    (slots[lane], values[lane]) = (column_layout.slots[column as usize], value.into());
                }
            }
            slices.push(slice.drain(..));
        }
        Self(slices)
    }

    /// One slice of the product with a vector that is not empty.
    #[inline]
    pub fn product(&self, slice: usize, vector: &[f32]) -> Lanes {
        let mut sums = [0.0; LANES];
        for (slots, values) in &self.0[slice] {
            // A plain loop: `array::map` is not always inlined, and the product then takes three times as long.
            for ((sum, &slot), value) in sums.iter_mut().zip(slots).zip(values) {
                *sum += value * vector[slot as usize];
            }
        }
        sums
    }
}
