//! The dissertation's matrices (2.3.6). Both are dense, so they suit small graphs only.

use crate::{Adjacency, Cost, Directions, Graph};

impl Graph {
    /// Row `i`, column `j` is the cost of the cheapest link from `i` to `j`: zero on the diagonal, and `None` where
    /// there is no link. O(nodes² + links).
    pub fn distance_matrix(&self) -> Vec<Vec<Option<Cost>>> {
        let adjacency = Adjacency::new(self, Directions::Follow);
        let row_of = |node: crate::NodeId| {
            let mut row = vec![None; self.node_count()];
            row[node.index()] = Some(0);
            for exit in adjacency.exits(node) {
                let cell = &mut row[exit.to.index()];
                *cell = Some(exit.cost.min(cell.unwrap_or(Cost::MAX)));
            }
            row
        };
        self.nodes().map(row_of).collect()
    }

    /// A row for each node and a column for each link: 1 where an arc leaves, -1 where it enters, and 1 at both ends
    /// of an edge. A loop's two entries add up. O(nodes × links).
    pub fn incidence_matrix(&self) -> Vec<Vec<i8>> {
        let mut rows = vec![vec![0; self.link_count()]; self.node_count()];
        for (id, link) in self.links() {
            rows[link.from.index()][id.index()] += 1;
            rows[link.to.index()][id.index()] += if link.is_two_way() { 1 } else { -1 };
        }
        rows
    }
}
