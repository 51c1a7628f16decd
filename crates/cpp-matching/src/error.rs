//! Why a problem has no answer, and why an answer fails its check.

use std::fmt;

/// Why a problem was not solved. Nodes and edges are numbered as in the input, from 0.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// An edge ends at a node that does not exist.
    EndOutOfRange {
        /// The edge's position.
        edge: usize,
        /// The end that is not below the node count.
        node: usize,
    },
    /// A terminal is not below the node count.
    TerminalOutOfRange {
        /// The terminal.
        node: usize,
    },
    /// A terminal is listed twice.
    RepeatedTerminal {
        /// The terminal.
        node: usize,
    },
    /// A T-join was asked for with a negative weight.
    NegativeWeight {
        /// The edge's position.
        edge: usize,
    },
    /// The weights leave the range in which the arithmetic is exact.
    Overflow {
        /// The first edge at which they do.
        edge: usize,
    },
    /// There are 2³⁰ nodes or edges, or more.
    TooLarge,
    /// No T-join exists: a connected component holds an odd number of terminals.
    OddComponent {
        /// The component's nodes, ascending.
        nodes: Vec<usize>,
    },
    /// No perfect matching exists.
    NoPerfectMatching {
        /// A node that some largest matching leaves out.
        unmatched: usize,
        /// Tutte's witness, ascending: without these nodes, the graph has more components of odd size than there are
        /// nodes here. It may be empty.
        barrier: Vec<usize>,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::EndOutOfRange { edge, node } => {
                write!(f, "edge {edge} ends at node {node}, which is not below the node count")
            }
            Self::TerminalOutOfRange { node } => write!(f, "terminal {node} is not below the node count"),
            Self::RepeatedTerminal { node } => write!(f, "terminal {node} is listed twice; list each terminal once"),
            Self::NegativeWeight { edge } => {
                write!(f, "edge {edge} has a negative weight; a T-join needs weights of 0 or more")
            }
            Self::Overflow { edge } => {
                write!(f, "the weights are too large for exact arithmetic at edge {edge}; scale them down")
            }
            Self::TooLarge => write!(f, "the graph is too large; it needs fewer than 2^30 nodes and edges"),
            Self::OddComponent { nodes } => {
                write!(f, "no T-join exists: a component")?;
                if let Some(node) = nodes.first() {
                    write!(f, ", the one of node {node},")?;
                }
                write!(f, " holds an odd number of terminals")
            }
            Self::NoPerfectMatching { unmatched, .. } => {
                write!(f, "no perfect matching exists: a largest matching leaves out node {unmatched}")
            }
        }
    }
}

impl std::error::Error for Error {}

/// Why a solution is not a proved optimum of the problem it was checked against.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Violation {
    /// The problem is malformed, or is not of the size that the solution is for.
    DifferentProblem,
    /// The wrong number of chosen edges meet at a node.
    Degree {
        /// The node.
        node: usize,
    },
    /// The chosen edges do not weigh the stated cost.
    Cost,
    /// A dual set is not odd, or has a negative value that it may not have.
    InvalidSet {
        /// The set's position in [`Duals::sets`](crate::Duals::sets).
        set: usize,
    },
    /// The sets that an edge leaves are worth more than its weight.
    OverloadedEdge {
        /// The edge's position.
        edge: usize,
    },
    /// The dual values do not add up to the cost.
    DualityGap,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::DifferentProblem => write!(f, "the solution belongs to another problem"),
            Self::Degree { node } => write!(f, "the wrong number of chosen edges meet at node {node}"),
            Self::Cost => write!(f, "the chosen edges do not weigh the stated cost"),
            Self::InvalidSet { set } => write!(f, "dual set {set} is not odd, or has a negative value"),
            Self::OverloadedEdge { edge } => write!(f, "the dual sets that edge {edge} leaves exceed its weight"),
            Self::DualityGap => write!(f, "the dual values do not add up to the cost"),
        }
    }
}

impl std::error::Error for Violation {}
