//! Why a problem has no answer, and why an answer is wrong. Each reason carries its witness.

use std::fmt;

/// Why a problem has no optimal flow.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// No flow meets the supplies.
    #[non_exhaustive]
    Infeasible {
        /// Nodes, in rising order, whose supplies and entering lower bounds exceed the capacities leaving them.
        cut: Vec<usize>,
    },
    /// The supplies do not add up to zero.
    #[non_exhaustive]
    Unbalanced {
        /// Their sum.
        surplus: i64,
    },
    /// Flows exist, but none is cheapest.
    #[non_exhaustive]
    Unbounded {
        /// The arcs, in order, of a cycle with negative cost and unlimited capacity.
        cycle: Vec<usize>,
    },
    /// An arc's capacity is below its lower bound, which is zero unless set.
    #[non_exhaustive]
    InvalidBounds {
        /// The arc.
        arc: usize,
    },
    /// The numbers are outside the [safe range](crate#safe-range).
    Overflow,
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Infeasible { cut } => {
                write!(out, "no flow exists: the nodes {} must send more than their arcs can carry", Few(cut))
            }
            Self::Unbalanced { surplus } => write!(out, "the supplies add up to {surplus}; they must add up to 0"),
            Self::Unbounded { cycle } => {
                write!(out, "no flow is cheapest: the arcs {} form a negative cycle; give one a capacity", Few(cycle))
            }
            Self::InvalidBounds { arc } => write!(out, "the capacity of arc {arc} is below its lower bound"),
            Self::Overflow => write!(out, "the costs or amounts are too large for 64 bits; use a coarser unit"),
        }
    }
}

impl std::error::Error for Error {}

/// The start of a list that may be long.
struct Few<'a>(&'a [usize]);

impl fmt::Display for Few<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.split_at_checked(8) {
            Some((shown, rest)) if !rest.is_empty() => write!(out, "{shown:?} and {} more", rest.len()),
            _ => write!(out, "{:?}", self.0),
        }
    }
}

/// The first condition that [`Solution::verify`](crate::Solution::verify) found broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Violation {
    /// The problem has another number of nodes or arcs.
    Size,
    /// The flow on this arc is outside its bounds.
    Bounds(usize),
    /// The net flow out of this node is not its supply.
    Conservation(usize),
    /// The reduced cost of this arc calls for more flow, or for less.
    Slackness(usize),
    /// The flows do not add up to the stated cost.
    Cost,
}

impl fmt::Display for Violation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Size => write!(out, "the solution is for a problem of another size"),
            Self::Bounds(arc) => write!(out, "the flow on arc {arc} is outside its bounds"),
            Self::Conservation(node) => write!(out, "the net flow out of node {node} is not its supply"),
            Self::Slackness(arc) => write!(out, "the potentials do not prove the flow on arc {arc} optimal"),
            Self::Cost => write!(out, "the flows do not add up to the stated cost"),
        }
    }
}

impl std::error::Error for Violation {}
