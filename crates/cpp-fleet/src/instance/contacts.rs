//! The ways that may come straight before or after a task, in a form that rules most of them out by one comparison.
//!
//! A task put in a gap adds its own cost and two paths, less the gap. That is at least its cost and twice the shorter
//! path, less the gap. So each gap need be weighed only from its nearer end, and only if that sum is low enough.

use cpp_graph::Cost;

use super::{Instance, Task};

/// Of a task's neighbours, so many are looked at, and so many contacts are kept.
const NEIGHBOURS: usize = 40;
const CONTACTS: usize = 128;
const MOST_WAYS: u32 = 8;

/// The beginning or the end of a way.
#[derive(Clone, Copy)]
pub struct Tip(u32);

impl Tip {
    pub fn beginning(way: u32) -> Self {
        Self(2 * way)
    }

    pub fn end(way: u32) -> Self {
        Self(2 * way + 1)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn way(self) -> u32 {
        self.0 / 2
    }

    pub fn is_end(self) -> bool {
        self.0 % 2 == 1
    }
}

#[derive(Clone, Copy)]
pub struct Contact {
    /// The reach, above the bits of the way's number within its task. The scan is bound by the speed of memory.
    packed: u32,
    /// Of the other task.
    pub tip: Tip,
}

impl Contact {
    /// `None` if it does not fit, and the search is then a slower one.
    fn new(reach: Cost, way: u32, tip: Tip) -> Option<Self> {
        let packed = u32::try_from(reach).ok()?.checked_mul(MOST_WAYS)?;
        (way < MOST_WAYS).then(|| Self { packed: packed + way, tip })
    }

    /// The cost of its way, and twice the path between that and `tip`.
    pub fn reach(self) -> Cost {
        (self.packed / MOST_WAYS).into()
    }

    pub fn way(self, task: &Task) -> u32 {
        task.ways.start + self.packed % MOST_WAYS
    }
}

impl Instance<'_> {
    /// The nearest first.
    pub(super) fn contacts(&self, task: usize, neighbours: &[u32]) -> Box<[Contact]> {
        let mut contacts = Vec::new();
        for other in neighbours.iter().take(NEIGHBOURS).flat_map(|&other| self.tasks[other as usize].ways.clone()) {
            for (number, way) in (0..).zip(self.tasks[task].ways.clone()) {
                let paths = [(Tip::beginning(other), way, other), (Tip::end(other), other, way)];
                let paths = paths.map(|(tip, from, to)| (tip, self.distances.tabled(from, to)));
                let contact = |(tip, path): (Tip, Cost)| Contact::new(self.cost(way) + 2 * path, number, tip);
                contacts.extend(paths.into_iter().filter_map(contact));
            }
        }
        let rank = |contact: &Contact| u64::from(contact.packed) << u32::BITS | u64::from(contact.tip.0);
        if contacts.len() > CONTACTS {
            contacts.select_nth_unstable_by_key(CONTACTS, rank);
            contacts.truncate(CONTACTS);
        }
        contacts.sort_unstable_by_key(rank);
        contacts[..].into()
    }
}
