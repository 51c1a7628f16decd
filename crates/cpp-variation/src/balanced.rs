//! The balanced variation (the dissertation's 4.5.2), as a minimum-cost flow.
//!
//! Each pass with no direction is first taken forward. A free arc of capacity 2 runs against it: flow 0 keeps that
//! direction, 1 leaves the pass undirected and 2 turns it round. Paid arcs add copies.

use cpp_flow::{Problem, UNLIMITED};
use cpp_graph::{Direction, NodeId, Traversals};

use crate::{Error, Variation};

impl Variation<'_> {
    /// Adds the cheapest copies and directions that make every in-degree equal the out-degree, in the time of one
    /// minimum-cost flow. Degrees that are all even stay even.
    pub fn balanced(&self) -> Result<Self, Error> {
        let _span = tracing::info_span!("balanced variation").entered();
        let graph = self.graph;
        // Not every optimal flow keeps even degrees even; one that moves in pairs does, and costs no more.
        let unit: u32 = if self.is_even() { 2 } else { 1 };
        let mut surpluses = self.traversals.surpluses(graph);
        let mut problem = Problem::new(graph.node_count());
        for (id, link) in graph.links() {
            let (from, to, open) = (link.from.index(), link.to.index(), i64::from(self.traversals.undirected(id)));
            problem.add_arc(from, to, UNLIMITED, link.cost);
            if link.is_two_way() {
                problem.add_arc(to, from, UNLIMITED, link.cost);
                problem.add_arc(to, from, 2 * open / i64::from(unit), 0);
                surpluses[to] += open;
                surpluses[from] -= open;
            }
        }
        for (node, surplus) in surpluses.iter().enumerate() {
            problem.set_supply(node, surplus / i64::from(unit));
        }
        let solution = problem.solve().map_err(|error| match error {
            cpp_flow::Error::Infeasible { cut, .. } => Error::NotBalanced(cut.into_iter().map(NodeId::new).collect()),
            _ => Error::Overflow,
        })?;

        let mut flows = solution.flows().iter().map(|&flow| u32::try_from(flow * i64::from(unit)).ok());
        let mut next_flow = || flows.next().flatten().ok_or(Error::Overflow);
        let mut traversals = Traversals::none(graph);
        for (id, link) in graph.links() {
            for direction in link.directions() {
                traversals.add(id, direction, self.traversals.directed(id, direction) + next_flow()?);
            }
            if link.is_two_way() {
                let turning = next_flow()?;
                traversals.add(id, Direction::Backward, turning / 2);
                traversals.add(id, Direction::Forward, self.traversals.undirected(id) - turning.div_ceil(2));
                if turning % 2 == 1 {
                    traversals.add_copy(graph, id);
                }
            }
        }
        Self::priced(graph, traversals)
    }
}
