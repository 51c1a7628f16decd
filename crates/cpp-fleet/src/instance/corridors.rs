//! Distances along the shortest paths from and to the depot and the dumps.
//!
//! A part of a shortest path is one itself. So where one node lies on a tree's path to another, their distance is known
//! however far apart they are, and a route can be given the streets that it passes on its way to work.

use cpp_graph::{Cost, NodeId};
use cpp_paths::Search;

/// So many trees each way fill one line of the cache.
pub const TREES_EACH_WAY: usize = 4;

/// A node's place in a tree's depth-first order, and how many nodes its branch has. None, if it is not in the tree.
#[derive(Clone, Copy, Default)]
struct Branch {
    first: u32,
    size: u32,
}

impl Branch {
    #[inline]
    fn holds(self, other: Self) -> bool {
        other.first.wrapping_sub(self.first) < self.size
    }
}

/// In the trees from a root, and in those back to one.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Branches([[Branch; TREES_EACH_WAY]; 2]);

#[derive(Default)]
pub struct Corridors {
    branches: Vec<Branches>,
    /// For each node, its distances in those trees.
    depths: Vec<[[Cost; TREES_EACH_WAY]; 2]>,
}

impl Corridors {
    /// `trees` has finished searches forward, and backward. O(nodes) for each.
    pub fn new(node_count: usize, trees: [Vec<&Search>; 2]) -> Self {
        let (mut branches, mut depths) =
            (vec![Branches::default(); node_count], vec![[[0; TREES_EACH_WAY]; 2]; node_count]);
        for (side, trees) in trees.iter().enumerate() {
            for (number, tree) in trees.iter().enumerate().take(TREES_EACH_WAY) {
                for (node, branch) in branches_of(tree, node_count).into_iter().enumerate() {
                    branches[node].0[side][number] = branch;
                    depths[node][side][number] = tree.distance(NodeId::new(node)).unwrap_or(0);
                }
            }
        }
        Self { branches, depths }
    }

    /// If a tree has a path from one to the other.
    #[inline]
    pub fn distance(&self, from: NodeId, to: NodeId) -> Option<Cost> {
        let (from, to) = (from.index(), to.index());
        [(0, from, to), (1, to, from)].into_iter().find_map(|(side, upper, lower)| {
            let (above, below) = (&self.branches.get(upper)?.0[side], &self.branches[lower].0[side]);
            let tree = (0..TREES_EACH_WAY).find(|&tree| above[tree].holds(below[tree]))?;
            Some(self.depths[lower][side][tree] - self.depths[upper][side][tree])
        })
    }

    /// The most nodes that one tree has beyond this one.
    pub fn reach(&self, node: NodeId) -> u32 {
        let branches = self.branches.get(node.index()).into_iter().flat_map(|branches| branches.0.as_flattened());
        branches.map(|branch| branch.size).max().unwrap_or(0)
    }
}

/// For each node, its place in a tree's depth-first order, in which neighbours are mostly close together.
pub fn depth_first_ranks(tree: &Search, node_count: usize) -> Vec<u32> {
    branches_of(tree, node_count).iter().map(|branch| branch.first).collect()
}

fn branches_of(tree: &Search, node_count: usize) -> Vec<Branch> {
    let parents = Vec::from_iter((0..node_count).map(|node| Some(tree.arrival(NodeId::new(node))?.0.index())));
    let mut waiting = vec![0_u32; node_count];
    parents.iter().flatten().for_each(|&parent| waiting[parent] += 1);
    let is_leaf = |node: &usize| waiting[*node] == 0 && tree.distance(NodeId::new(*node)).is_some();
    let (mut upward, mut branches) =
        (Vec::from_iter((0..node_count).filter(is_leaf)), vec![Branch::default(); node_count]);
    // Each node comes after its children. For now `first` counts from the parent's.
    let mut next = 0;
    while let Some(&node) = upward.get(next) {
        next += 1;
        branches[node].size += 1;
        branches[node].first = 1 + parents[node].map_or(0, |parent| branches[parent].size);
        if let Some(parent) = parents[node] {
            branches[parent].size += branches[node].size;
            waiting[parent] -= 1;
            upward.extend((waiting[parent] == 0).then_some(parent));
        }
    }
    for node in upward.into_iter().rev() {
        branches[node].first += parents[node].map_or(0, |parent| branches[parent].first);
    }
    branches
}

#[cfg(test)]
mod tests {
    use cpp_graph::{Directions, Graph, Link};
    use cpp_paths::{dijkstra, floyd};

    use super::*;

    #[test]
    fn a_corridor_has_true_distances_and_all_those_on_its_paths() {
        for seed in 0..100 {
            let random = &mut fastrand::Rng::with_seed(seed);
            let link =
                |_| Link::arc(NodeId::new(random.usize(..20)), NodeId::new(random.usize(..20)), random.i64(0..9));
            let graph = Graph::from_links(20, Vec::from_iter((0..40).map(link))).unwrap();
            let [out, back] =
                [Directions::Follow, Directions::Reverse].map(|way| dijkstra(&graph, NodeId::new(0), way));
            let (corridors, truth) = (Corridors::new(20, [vec![&out], vec![&back]]), floyd(&graph, Directions::Follow));
            let leads = |tree: &Search, upper: NodeId, lower: NodeId| {
                let first = tree.distance(lower).map(|_| lower);
                std::iter::successors(first, |&node| Some(tree.arrival(node)?.0)).any(|node| node == upper)
            };
            for (from, to) in graph.nodes().flat_map(|from| graph.nodes().map(move |to| (from, to))) {
                let expected = truth.distance(from, to).filter(|_| leads(&out, from, to) || leads(&back, to, from));
                assert_eq!(corridors.distance(from, to), expected, "seed {seed}");
            }
        }
    }
}
