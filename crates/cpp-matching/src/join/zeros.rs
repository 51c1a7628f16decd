//! Contracting the edges of weight zero, along which parity moves for free. O(m log n) at worst.

use crate::graph::{NONE, Table};

pub(super) struct Contraction {
    /// For each node, the cluster of nodes that it reaches for free. Clusters are numbered from 0.
    pub cluster: Table<u32>,
    pub cluster_count: usize,
    /// A spanning forest of the clusters.
    forest: Vec<u32>,
}

impl Contraction {
    pub fn new(node_count: usize, edges: &[(usize, usize, i64)]) -> Self {
        let mut leader = Table((0..node_count as u32).collect());
        let mut forest = Vec::new();
        for (&(a, b, _), edge) in edges.iter().zip(0..).filter(|(edge, _)| edge.2 == 0) {
            let [a, b] = [a, b].map(|node| find(&mut leader, node as u32));
            if a != b {
                leader[a.max(b)] = a.min(b);
                forest.push(edge);
            }
        }
        // A leader comes before its followers, so one pass turns leaders into cluster numbers.
        let mut cluster_count = 0;
        for node in 0..node_count as u32 {
            if leader[node] == node {
                leader[node] = cluster_count;
                cluster_count += 1;
            } else {
                leader[node] = leader[leader[node]];
            }
        }
        Self { cluster: leader, cluster_count: cluster_count as usize, forest }
    }

    /// Chooses the free edges that pair up the `odd` nodes, of which each cluster has an even number.
    pub fn pair_up(&self, edges: &[(usize, usize, i64)], mut odd: Vec<bool>, chosen: &mut [bool]) {
        if self.forest.is_empty() {
            return;
        }
        // A node's degree, and the exclusive or of its edges: at a leaf, that is the one edge left.
        let mut incident = vec![(0_u32, 0_u32); odd.len()];
        for &edge in &self.forest {
            let (a, b, _) = edges[edge as usize];
            for node in [a, b] {
                incident[node] = (incident[node].0 + 1, incident[node].1 ^ edge);
            }
        }
        for mut leaf in 0..odd.len() {
            while let (1, edge) = incident[leaf] {
                let (a, b, _) = edges[edge as usize];
                let parent = a ^ b ^ leaf;
                chosen[edge as usize] = odd[leaf];
                odd[parent] ^= odd[leaf];
                incident[leaf] = (0, NONE);
                incident[parent] = (incident[parent].0 - 1, incident[parent].1 ^ edge);
                leaf = parent;
            }
        }
    }
}

fn find(leader: &mut Table<u32>, mut node: u32) -> u32 {
    while leader[node] != node {
        leader[node] = leader[leader[node]];
        node = leader[node];
    }
    node
}
