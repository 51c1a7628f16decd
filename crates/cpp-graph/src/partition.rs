//! Disjoint sets, with path halving and union by size.

/// A partition of `0..count` into sets that can be merged, each step in near-constant time.
///
/// ```
/// let mut pieces = cpp_graph::Partition::new(3);
/// assert!(pieces.merge(0, 2));
/// assert_eq!(pieces.leader(0), pieces.leader(2));
/// ```
#[derive(Clone, Debug)]
pub struct Partition {
    /// The parent, or at a leader the negated size of its set.
    parents: Vec<i32>,
}

impl Partition {
    /// Every member in a set of its own.
    ///
    /// # Panics
    /// If `count` does not fit 31 bits.
    pub fn new(count: usize) -> Self {
        assert!(i32::try_from(count).is_ok(), "members have 31 bits");
        Self { parents: vec![-1; count] }
    }

    /// The member that stands for this member's set until the next merge.
    #[inline]
    pub fn leader(&mut self, mut member: usize) -> usize {
        while let Ok(parent) = usize::try_from(self.parents[member]) {
            let Ok(grandparent) = usize::try_from(self.parents[parent]) else { return parent };
            self.parents[member] = grandparent as i32;
            member = grandparent;
        }
        member
    }

    /// Merges two members' sets, and tells whether they were apart.
    #[inline]
    pub fn merge(&mut self, first: usize, second: usize) -> bool {
        let (first, second) = (self.leader(first), self.leader(second));
        if first == second {
            return false;
        }
        let (larger, smaller) =
            if self.parents[first] <= self.parents[second] { (first, second) } else { (second, first) };
        self.parents[larger] += self.parents[smaller];
        self.parents[smaller] = larger as i32;
        true
    }
}
