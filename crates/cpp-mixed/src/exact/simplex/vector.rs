//! A vector that remembers where it may be non-zero, so that work on it is proportional to its non-zeros.
//!
//! One that was last seen well filled is taken to be non-zero everywhere, which spares it the remembering. The sums and
//! their order are the same either way.

/// Smaller values are rounding noise: the matrices hold small integers.
pub const NEGLIGIBLE: f64 = 1e-11;
/// A vector is well filled with a non-zero in so many entries.
const ENTRIES_A_NON_ZERO: usize = 8;

#[derive(Clone, Default)]
pub struct Vector {
    values: Vec<f64>,
    /// Not kept while it is dense.
    touched: Vec<u64>,
    is_dense: bool,
}

impl Vector {
    pub fn new(length: usize) -> Self {
        Self { values: vec![0.0; length], touched: vec![0; length.div_ceil(64)], is_dense: false }
    }

    #[inline]
    pub fn get(&self, index: usize) -> f64 {
        self.values[index]
    }

    #[inline]
    pub fn set(&mut self, index: usize, value: f64) {
        self.values[index] = value;
        self.touched[index / 64] |= 1 << (index % 64);
    }

    #[inline]
    pub fn add(&mut self, index: usize, value: f64) {
        self.values[index] += value;
        self.touched[index / 64] |= 1 << (index % 64);
    }

    #[inline]
    pub fn add_scaled(&mut self, entries: &[(u32, f64)], factor: f64) {
        if self.is_dense {
            entries.iter().for_each(|&(index, value)| self.values[index as usize] += value * factor);
        } else {
            entries.iter().for_each(|&(index, value)| self.add(index as usize, value * factor));
        }
    }

    #[inline]
    pub fn dot(&self, entries: &[(u32, f64)]) -> f64 {
        entries.iter().map(|&(index, value)| self.values[index as usize] * value).sum()
    }

    /// Calls `visit` with each entry that is not negligible.
    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(usize, f64)) {
        for (word, &bits) in self.touched.iter().enumerate() {
            if self.is_dense {
                // A mask takes no branch for each entry, and half of those would be foreseen wrong.
                let values = self.values[word * 64..].iter().take(64).rev();
                let bits = values.fold(0, |bits, value| bits << 1 | u64::from(value.abs() > NEGLIGIBLE));
                set_bits(word, bits).for_each(|index| visit(index, self.values[index]));
            } else {
                for index in set_bits(word, bits).filter(|&index| self.values[index].abs() > NEGLIGIBLE) {
                    visit(index, self.values[index]);
                }
            }
        }
    }

    /// Takes a multiple of it from another.
    pub fn subtract_from(&self, other: &mut [f64], factor: f64) {
        if self.is_dense {
            for (other, &value) in other.iter_mut().zip(&self.values) {
                *other -= factor * if value.abs() > NEGLIGIBLE { value } else { 0.0 };
            }
        } else {
            self.for_each(|index, value| other[index] -= factor * value);
        }
    }

    pub fn clear(&mut self) {
        let mut filled = 0;
        if self.is_dense {
            filled = self.values.iter().filter(|&&value| value != 0.0).count();
            self.values.fill(0.0);
            self.touched.fill(0);
        }
        for (word, bits) in self.touched.iter_mut().enumerate() {
            filled += bits.count_ones() as usize;
            set_bits(word, std::mem::take(bits)).for_each(|index| self.values[index] = 0.0);
        }
        self.is_dense = filled * ENTRIES_A_NON_ZERO > self.values.len();
    }

    /// Visits the non-zeros in rising order. `eliminate` may touch later entries, which are then visited too.
    #[inline]
    pub fn sweep_up(&mut self, mut eliminate: impl FnMut(&mut Self, usize, f64)) {
        if self.is_dense {
            return (0..self.values.len()).for_each(|index| self.eliminate_or_drop(index, &mut eliminate));
        }
        for word in 0..self.touched.len() {
            let mut ahead = u64::MAX;
            while self.touched[word] & ahead != 0 {
                let bit = (self.touched[word] & ahead).trailing_zeros();
                ahead = (u64::MAX - 1) << bit;
                self.eliminate_or_drop(word * 64 + bit as usize, &mut eliminate);
            }
        }
    }

    /// Visits the non-zeros in falling order. `eliminate` may touch earlier entries, which are then visited too.
    #[inline]
    pub fn sweep_down(&mut self, mut eliminate: impl FnMut(&mut Self, usize, f64)) {
        if self.is_dense {
            return (0..self.values.len()).rev().for_each(|index| self.eliminate_or_drop(index, &mut eliminate));
        }
        for word in (0..self.touched.len()).rev() {
            let mut ahead = u64::MAX;
            while self.touched[word] & ahead != 0 {
                let bit = (self.touched[word] & ahead).ilog2();
                ahead = (1 << bit) - 1;
                self.eliminate_or_drop(word * 64 + bit as usize, &mut eliminate);
            }
        }
    }

    #[inline]
    fn eliminate_or_drop(&mut self, index: usize, eliminate: &mut impl FnMut(&mut Self, usize, f64)) {
        let value = self.values[index];
        if value.abs() > NEGLIGIBLE {
            eliminate(self, index, value);
        } else {
            self.values[index] = 0.0;
            if !self.is_dense {
                self.touched[index / 64] &= !(1 << (index % 64));
            }
        }
    }
}

/// The indices that one word of a bit set stands for.
#[inline]
pub fn set_bits(word: usize, mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (bits != 0).then(|| bits.trailing_zeros())?;
        bits &= bits - 1;
        Some(word * 64 + bit as usize)
    })
}
