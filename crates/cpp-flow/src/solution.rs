//! An optimal flow with the potentials that prove it.

use crate::{Error, Problem, UNLIMITED, Violation};

/// A cheapest flow, with its proof.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    cost: i64,
    flows: Vec<i64>,
    potentials: Vec<i64>,
}

impl Solution {
    /// Takes the flows above the lower bounds.
    pub(crate) fn new(problem: &Problem, mut flows: Vec<i64>, potentials: Vec<i64>) -> Result<Self, Error> {
        // Flows are below 2^63 and the costs add up to less than 2^60, so this sum fits.
        let mut cost = 0;
        for (flow, arc) in flows.iter_mut().zip(&problem.arcs) {
            if *flow == UNLIMITED {
                return Err(Error::Overflow);
            }
            *flow = flow.checked_add(arc.lower).ok_or(Error::Overflow)?;
            cost += i128::from(*flow) * i128::from(arc.cost);
        }
        Ok(Self { cost: cost.try_into().map_err(|_| Error::Overflow)?, flows, potentials })
    }

    /// The sum over the arcs of flow times cost.
    pub fn cost(&self) -> i64 {
        self.cost
    }

    /// The flow on each arc.
    pub fn flows(&self) -> &[i64] {
        &self.flows
    }

    /// The dual value `p` of each node.
    ///
    /// An arc's reduced cost, `cost + p[from] - p[to]`, is at least 0 if the arc has room for more flow, and at most 0
    /// if it carries more than its lower bound. No potential is further from 0 than the sum of the absolute costs.
    pub fn potentials(&self) -> &[i64] {
        &self.potentials
    }

    /// Checks in O(nodes + arcs), without the solvers, that this is a cheapest flow for `problem`.
    pub fn verify(&self, problem: &Problem) -> Result<(), Violation> {
        if self.flows.len() != problem.arc_count() || self.potentials.len() != problem.node_count() {
            return Err(Violation::Size);
        }
        let mut unsent: Vec<i128> = problem.supplies.iter().map(|&supply| supply.into()).collect();
        let mut cost = 0_i128;
        for (index, (arc, &flow)) in problem.arcs.iter().zip(&self.flows).enumerate() {
            let (from, to) = problem.ends(index);
            if flow < arc.lower || flow > arc.capacity {
                return Err(Violation::Bounds(index));
            }
            let reduced = i128::from(arc.cost) + i128::from(self.potentials[from]) - i128::from(self.potentials[to]);
            let has_room = flow < arc.capacity || arc.capacity == UNLIMITED;
            if (reduced < 0 && has_room) || (reduced > 0 && flow > arc.lower) {
                return Err(Violation::Slackness(index));
            }
            unsent[from] -= i128::from(flow);
            unsent[to] += i128::from(flow);
            cost = cost.checked_add(i128::from(flow) * i128::from(arc.cost)).ok_or(Violation::Cost)?;
        }
        match unsent.iter().position(|&amount| amount != 0) {
            Some(node) => Err(Violation::Conservation(node)),
            None if cost != i128::from(self.cost) => Err(Violation::Cost),
            None => Ok(()),
        }
    }
}
