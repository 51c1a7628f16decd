//! A radix heap: a priority queue for keys that never fall below the last one taken.
//!
//! Keys are read in base 64. An entry waits at the level of the highest digit in which its key differs from the last
//! one taken, in the bucket of that digit, and moves down at most once a level. Entries with equal keys leave in the
//! order they came, so a search spreads evenly over ties.

const DIGIT_BITS: u32 = 6;
const BASE: usize = 1 << DIGIT_BITS;
const LEVELS: usize = u64::BITS.div_ceil(DIGIT_BITS) as usize;

pub(super) struct Queue {
    key: u64,
    /// How many entries have left the bucket of the current key.
    taken: usize,
    /// Level 0, where a bucket's entries share their key.
    exact: [Vec<u32>; BASE],
    /// The higher levels, one after the other.
    coarse: Vec<Vec<(u64, u32)>>,
    /// For each level, a bit for each bucket that holds anything.
    occupied: [u64; LEVELS],
}

impl Queue {
    pub fn new() -> Self {
        let exact = std::array::from_fn(|_| Vec::new());
        Self { key: 0, taken: 0, exact, coarse: vec![Vec::new(); (LEVELS - 1) * BASE], occupied: [0; LEVELS] }
    }

    /// Empties the queue, showing `visit` every node that is left in it.
    pub fn reset(&mut self, mut visit: impl FnMut(u32)) {
        self.exact[self.key as usize % BASE].drain(..self.taken);
        (self.key, self.taken) = (0, 0);
        for (level, occupied) in self.occupied.iter_mut().enumerate() {
            while *occupied != 0 {
                let digit = occupied.trailing_zeros() as usize;
                *occupied &= *occupied - 1;
                match level {
                    0 => self.exact[digit].drain(..).for_each(&mut visit),
                    _ => self.coarse[(level - 1) * BASE + digit].drain(..).for_each(|(_, node)| visit(node)),
                }
            }
        }
    }

    #[inline(always)]
    pub fn push(&mut self, key: u64, node: u32) {
        debug_assert!(key >= self.key);
        if key ^ self.key < BASE as u64 {
            self.exact[key as usize % BASE].push(node);
            self.occupied[0] |= 1 << (key as usize % BASE);
        } else {
            let level = (key ^ self.key).ilog2() / DIGIT_BITS;
            let digit = (key >> (level * DIGIT_BITS)) as usize % BASE;
            self.coarse[(level as usize - 1) * BASE + digit].push((key, node));
            self.occupied[level as usize] |= 1 << digit;
        }
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<(u64, u32)> {
        loop {
            if let Some(&node) = self.exact[self.key as usize % BASE].get(self.taken) {
                self.taken += 1;
                return Some((self.key, node));
            }
            self.advance()?;
        }
    }

    /// Moves on to the lowest key that the next occupied bucket could hold.
    fn advance(&mut self) -> Option<()> {
        self.exact[self.key as usize % BASE].clear();
        self.occupied[0] &= !(1 << (self.key as usize % BASE));
        self.taken = 0;
        let level = self.occupied.iter().position(|&buckets| buckets != 0)?;
        let (digit, shift) = (self.occupied[level].trailing_zeros() as usize, level as u32 * DIGIT_BITS);
        self.key = ((self.key >> shift) & !(BASE as u64 - 1) | digit as u64) << shift;
        if level > 0 {
            self.occupied[level] &= !(1 << digit);
            let index = (level - 1) * BASE + digit;
            let mut bucket = std::mem::take(&mut self.coarse[index]);
            for (key, node) in bucket.drain(..) {
                self.push(key, node);
            }
            self.coarse[index] = bucket;
        }
        Some(())
    }
}
