//! A radix heap: events in order of time, where time never goes back.
//!
//! An event waits in the bucket of the highest digit in which its time differs from now, and moves to a lower digit
//! each time its bucket is opened. Pushing takes O(1), and an event moves at most once a digit.

use std::collections::VecDeque;

const DIGIT_BITS: u32 = 6;
const RADIX: usize = 1 << DIGIT_BITS;
const DIGITS: usize = 64_usize.div_ceil(DIGIT_BITS as usize);

pub(super) struct Queue {
    now: i64,
    /// The events of this instant. First in, first out keeps the trees shallow where many edges tie.
    present: VecDeque<u32>,
    /// Events of this instant that wait for all the others.
    postponed: VecDeque<u32>,
    buckets: Vec<Vec<(i64, u32)>>,
    /// For each digit, one bit for each bucket that holds events.
    occupied: [u64; DIGITS],
}

impl Default for Queue {
    fn default() -> Self {
        let buckets = vec![Vec::new(); DIGITS * RADIX];
        Self { now: 0, present: VecDeque::new(), postponed: VecDeque::new(), buckets, occupied: [0; DIGITS] }
    }
}

impl Queue {
    pub fn now(&self) -> i64 {
        self.now
    }

    /// Sets the time back to zero, and hands over the events that were still waiting.
    pub fn restart(&mut self, mut dropped: impl FnMut(u32)) {
        self.now = 0;
        self.present.drain(..).chain(self.postponed.drain(..)).for_each(&mut dropped);
        while let Some(bucket) = self.take_earliest_bucket() {
            self.buckets[bucket].drain(..).for_each(|(_, event)| dropped(event));
        }
    }

    #[inline]
    pub fn push(&mut self, time: i64, event: u32) {
        debug_assert!(time >= self.now);
        if time == self.now {
            self.present.push_back(event);
        } else {
            let digit = (time ^ self.now).ilog2() / DIGIT_BITS;
            let value = (time >> (digit * DIGIT_BITS)) as usize % RADIX;
            self.occupied[digit as usize] |= 1 << value;
            self.buckets[digit as usize * RADIX + value].push((time, event));
        }
    }

    /// Makes an event the very next one.
    pub fn push_first(&mut self, event: u32) {
        self.present.push_front(event);
    }

    /// Puts an event behind all others of this instant and returns true, unless there are no others.
    pub fn postpone(&mut self, event: u32) -> bool {
        let others = !self.present.is_empty();
        if others {
            self.postponed.push_back(event);
        }
        others
    }

    /// Takes the next event, and moves the time on to it.
    #[inline]
    pub fn pop(&mut self) -> Option<u32> {
        if let Some(event) = self.present.pop_front().or_else(|| self.postponed.pop_front()) {
            return Some(event);
        }
        let bucket = self.take_earliest_bucket()?;
        let mut events = std::mem::take(&mut self.buckets[bucket]);
        self.now = events.iter().map(|&(time, _)| time).min()?;
        for (time, event) in events.drain(..) {
            self.push(time, event);
        }
        self.buckets[bucket] = events;
        self.present.pop_front()
    }

    fn take_earliest_bucket(&mut self) -> Option<usize> {
        let (digit, bits) = self.occupied.iter_mut().enumerate().find(|(_, bits)| **bits != 0)?;
        let value = bits.trailing_zeros() as usize;
        *bits &= *bits - 1;
        Some(digit * RADIX + value)
    }
}
