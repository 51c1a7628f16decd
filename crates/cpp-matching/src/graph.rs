//! The checked input, and adjacency lists in two flat arrays.

use crate::Error;

/// The absent node, edge, set or list cell.
pub(crate) const NONE: u32 = u32::MAX;

/// Nodes and edges share one 32-bit range of indices with what the solver makes of them.
const SIZE_LIMIT: usize = 1 << 30;

/// Checks that the graph can be indexed.
pub(crate) fn check_shape(node_count: usize, edges: &[(usize, usize, i64)]) -> Result<(), Error> {
    if node_count.max(edges.len()) >= SIZE_LIMIT {
        return Err(Error::TooLarge);
    }
    match edges.iter().position(|&(a, b, _)| a.max(b) >= node_count) {
        Some(edge) => Err(Error::EndOutOfRange { edge, node: edges[edge].0.max(edges[edge].1) }),
        None => Ok(()),
    }
}

/// A list of items for each node.
#[derive(Default)]
pub(crate) struct Adjacency<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Adjacency<T> {
    /// Replaces the lists, keeping the memory. Each edge gives one item to each of its two ends.
    pub fn fill(&mut self, node_count: usize, edges: impl Iterator<Item = [(u32, T); 2]> + Clone) {
        self.starts.clear();
        self.starts.resize(node_count + 2, 0);
        edges.clone().flatten().for_each(|(node, _)| self.starts[node as usize + 2] += 1);
        for node in 2..self.starts.len() {
            self.starts[node] += self.starts[node - 1];
        }
        self.items.resize(self.starts[node_count + 1] as usize, T::default());
        edges.flatten().for_each(|(node, item)| {
            let next = &mut self.starts[node as usize + 1];
            self.items[*next as usize] = item;
            *next += 1;
        });
    }

    /// Where a node's items are, for [`Self::item`].
    pub fn positions(&self, node: u32) -> std::ops::Range<u32> {
        self.starts[node as usize]..self.starts[node as usize + 1]
    }

    pub fn item(&self, position: u32) -> T {
        self.items[position as usize]
    }

    pub fn of(&self, node: u32) -> &[T] {
        let positions = self.positions(node);
        &self.items[positions.start as usize..positions.end as usize]
    }
}

/// A vector indexed by `u32`, the width of every index inside the crate.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Table<T>(pub Vec<T>);

impl<T> Table<T> {
    pub fn filled(length: usize, value: T) -> Self
    where
        T: Clone,
    {
        Self(vec![value; length])
    }

    pub fn count(&self) -> u32 {
        self.0.len() as u32
    }

    /// Appends an item and returns its index.
    pub fn add(&mut self, item: T) -> u32 {
        self.0.push(item);
        self.count() - 1
    }

    /// Replaces the items, keeping the memory.
    pub fn refill(&mut self, items: impl IntoIterator<Item = T>) {
        self.0.clear();
        self.0.extend(items);
    }
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> std::ops::Index<u32> for Table<T> {
    type Output = T;

    fn index(&self, index: u32) -> &T {
        &self.0[index as usize]
    }
}

impl<T> std::ops::IndexMut<u32> for Table<T> {
    fn index_mut(&mut self, index: u32) -> &mut T {
        &mut self.0[index as usize]
    }
}
