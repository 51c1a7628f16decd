//! A radix heap: a priority queue for keys that never fall below the last one taken.
//!
//! An entry waits in the bucket of the highest bit in which its key differs from that one, and moves down at most once
//! for each bit. Entries at the current key leave in the order they came, so a search spreads evenly over ties.

pub(super) struct Queue {
    key: u64,
    current: Vec<u32>,
    taken: usize,
    buckets: [Vec<(u64, u32)>; 64],
    /// One bit for each bucket that holds anything.
    occupied: u64,
}

impl Queue {
    pub fn new() -> Self {
        Self { key: 0, current: Vec::new(), taken: 0, buckets: std::array::from_fn(|_| Vec::new()), occupied: 0 }
    }

    pub fn clear(&mut self) {
        (self.key, self.taken) = (0, 0);
        self.current.clear();
        while self.occupied != 0 {
            self.buckets[self.occupied.trailing_zeros() as usize].clear();
            self.occupied &= self.occupied - 1;
        }
    }

    #[inline]
    pub fn push(&mut self, key: u64, node: u32) {
        debug_assert!(key >= self.key);
        match (key ^ self.key).checked_ilog2() {
            None => self.current.push(node),
            Some(bit) => {
                self.buckets[bit as usize].push((key, node));
                self.occupied |= 1 << bit;
            }
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(u64, u32)> {
        if self.taken == self.current.len() {
            self.advance()?;
        }
        self.taken += 1;
        Some((self.key, self.current[self.taken - 1]))
    }

    fn advance(&mut self) -> Option<()> {
        let bit = self.occupied.trailing_zeros() as usize;
        let mut bucket = std::mem::take(self.buckets.get_mut(bit)?);
        self.occupied &= self.occupied - 1;
        self.key = bucket.iter().map(|entry| entry.0).min()?;
        self.current.clear();
        self.taken = 0;
        for (key, node) in bucket.drain(..) {
            self.push(key, node);
        }
        self.buckets[bit] = bucket;
        Some(())
    }
}
