//! The proof of an optimum: a laminar family of odd sets with values, and its check.
//!
//! The family is a forest in which a parent comes before its children. The sets that an edge leaves are those on the
//! forest path between its ends, so its load takes one lowest common ancestor: O(log n) by skew-binary jump pointers.

use crate::Violation;
use crate::graph::{NONE, Table};

/// Node sets with values that prove a solution optimal.
///
/// Any two sets are disjoint or nested. Each holds an odd number of terminals (of nodes, for a perfect matching), so
/// every solution has an edge that leaves it. The sets that an edge leaves are together worth at most its weight, so no
/// solution costs less than all the values together; and this one costs exactly that.
///
/// Sets of value 0 are left out. Values are positive, except that in a perfect matching a set of one node may have a
/// negative value.
///
/// ```
/// let join = cpp_matching::t_join(3, &[(0, 1, 4), (1, 2, 3)], &[0, 2])?;
/// let twice: i64 = join.duals().sets().iter().map(|set| set.twice_value()).sum();
/// assert_eq!(twice, 2 * join.cost());
/// # Ok::<(), cpp_matching::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Duals {
    pub(crate) sets: Table<OddSet>,
    pub(crate) innermost: Table<u32>,
}

/// One set of [`Duals`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct OddSet {
    pub(crate) parent: u32,
    pub(crate) twice_value: i64,
}

impl OddSet {
    /// The position of the smallest set around this one. It is less than this set's own position.
    pub fn parent(&self) -> Option<usize> {
        present(self.parent)
    }

    /// Twice the set's value. Values are multiples of one half, so this is exact.
    pub fn twice_value(&self) -> i64 {
        self.twice_value
    }
}

fn present(index: u32) -> Option<usize> {
    (index != NONE).then_some(index as usize)
}

impl Duals {
    /// The sets, each before those inside it. There are fewer than twice as many as nodes.
    pub fn sets(&self) -> &[OddSet] {
        &self.sets.0
    }

    /// The position of the smallest set that holds `node`, if any does. The others are that set's ancestors.
    pub fn innermost(&self, node: usize) -> Option<usize> {
        present(*self.innermost.0.get(node)?)
    }

    /// The nodes of the set at position `set`, ascending. Takes time linear in the graph's nodes.
    pub fn nodes(&self, set: usize) -> Vec<usize> {
        let mut inside = Vec::with_capacity(self.sets().len());
        for (position, candidate) in self.sets().iter().enumerate() {
            inside.push(position == set || candidate.parent().is_some_and(|parent| inside[parent]));
        }
        (0..self.innermost.0.len()).filter(|&node| self.innermost(node).is_some_and(|set| inside[set])).collect()
    }

    pub(crate) fn empty(node_count: usize) -> Self {
        Self { sets: Table::default(), innermost: Table::filled(node_count, NONE) }
    }

    /// Becomes [`Self::empty`], keeping the memory.
    pub(crate) fn clear(&mut self, node_count: usize) {
        self.sets.0.clear();
        self.innermost.refill(std::iter::repeat_n(NONE, node_count));
    }

    /// Adds a set inside `parent` unless it is worth nothing, and returns the innermost set of its nodes.
    pub(crate) fn nest(&mut self, parent: u32, twice_value: i64) -> u32 {
        if twice_value == 0 { parent } else { self.sets.add(OddSet { parent, twice_value }) }
    }

    /// Checks that no solution costs less than `cost`. `free_singletons` lets one-node sets be negative.
    pub(crate) fn verify(
        &self,
        edges: &[(usize, usize, i64)],
        is_terminal: impl Fn(usize) -> bool,
        free_singletons: bool,
        cost: i64,
    ) -> Result<(), Violation> {
        let mut terminals = vec![0_usize; self.sets().len()];
        for node in (0..self.innermost.0.len()).filter(|&node| is_terminal(node)) {
            if let Some(set) = self.innermost(node) {
                terminals[set] += 1;
            }
        }
        for (position, set) in self.sets().iter().enumerate().rev() {
            let count = terminals[position];
            if count.is_multiple_of(2) || (set.twice_value < 0 && !(free_singletons && count == 1)) {
                return Err(Violation::InvalidSet { set: position });
            }
            if let Some(parent) = set.parent() {
                terminals[parent] += count;
            }
        }
        let loads = Loads::new(self);
        if let Some(edge) = edges.iter().position(|&(a, b, weight)| loads.between(a, b) > weight.saturating_mul(2)) {
            return Err(Violation::OverloadedEdge { edge });
        }
        let total: i128 = self.sets().iter().map(|set| i128::from(set.twice_value)).sum();
        if total == 2 * i128::from(cost) { Ok(()) } else { Err(Violation::DualityGap) }
    }
}

/// A set seen from the root, which stands at index 0 for the whole graph.
#[derive(Clone, Copy, Default)]
struct Ancestry {
    parent: u32,
    jump: u32,
    depth: u32,
    total: i64,
}

/// Answers how much the sets that separate two nodes are worth.
pub(crate) struct Loads<'a> {
    innermost: &'a [u32],
    sets: Table<Ancestry>,
}

impl<'a> Loads<'a> {
    pub fn new(duals: &'a Duals) -> Self {
        let mut sets = Table::filled(1, Ancestry::default());
        for set in duals.sets() {
            let parent = set.parent.wrapping_add(1);
            let above = sets[parent];
            let far = sets[above.jump];
            let jump = if above.depth - far.depth == far.depth - sets[far.jump].depth { far.jump } else { parent };
            sets.add(Ancestry { parent, jump, depth: above.depth + 1, total: above.total + set.twice_value });
        }
        Self { innermost: &duals.innermost.0, sets }
    }

    /// Twice the value of the sets that hold `node`.
    pub fn around(&self, node: usize) -> i64 {
        self.sets[self.innermost[node].wrapping_add(1)].total
    }

    /// Twice the value of the sets that hold exactly one of two nodes; the least `i64` for a loop, which binds nothing.
    pub fn between(&self, a: usize, b: usize) -> i64 {
        if a == b {
            return i64::MIN;
        }
        let sets = &self.sets;
        let [mut deep, mut shallow] = [a, b].map(|node| self.innermost[node].wrapping_add(1));
        if sets[deep].depth < sets[shallow].depth {
            std::mem::swap(&mut deep, &mut shallow);
        }
        while sets[deep].depth > sets[shallow].depth {
            let set = sets[deep];
            deep = if sets[set.jump].depth >= sets[shallow].depth { set.jump } else { set.parent };
        }
        while deep != shallow {
            let (one, other) = (sets[deep], sets[shallow]);
            (deep, shallow) = if one.jump == other.jump { (one.parent, other.parent) } else { (one.jump, other.jump) };
        }
        self.around(a) + self.around(b) - 2 * sets[deep].total
    }
}

/// Checks that the chosen edges weigh `cost`, and returns how many of them meet at each node.
pub(crate) fn checked_degrees(
    duals: &Duals,
    node_count: usize,
    edges: &[(usize, usize, i64)],
    chosen: &[usize],
    cost: i64,
) -> Result<Vec<usize>, Violation> {
    if node_count != duals.innermost.0.len() || crate::graph::check_shape(node_count, edges).is_err() {
        return Err(Violation::DifferentProblem);
    }
    let mut degrees = vec![0; node_count];
    let mut total = 0;
    for &edge in chosen {
        let &(a, b, weight) = edges.get(edge).ok_or(Violation::DifferentProblem)?;
        degrees[a] += 1;
        degrees[b] += 1;
        total += i128::from(weight);
    }
    if total == i128::from(cost) { Ok(degrees) } else { Err(Violation::Cost) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn false_proofs_are_rejected() {
        let edges = [(0, 1, 5)];
        let mut duals = Duals::empty(2);
        duals.innermost[0] = duals.nest(NONE, 12);
        duals.innermost[1] = duals.nest(NONE, -2);
        assert_eq!(duals.verify(&edges, |_| true, true, 5), Ok(()));
        assert_eq!(duals.verify(&edges, |_| true, false, 5), Err(Violation::InvalidSet { set: 1 }));
        assert_eq!(duals.verify(&edges, |node| node == 1, true, 5), Err(Violation::InvalidSet { set: 0 }));
        assert_eq!(duals.verify(&edges, |_| true, true, 6), Err(Violation::DualityGap));
    }
}
