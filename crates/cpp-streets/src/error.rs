//! Why a network got no route, in the input's own names.

use std::fmt;

use cpp_graph::LinkId;

use crate::{Network, SkipReason, Skipped};

/// The kind of a [`SolveError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SolveErrorKind {
    /// No one route serves every required link.
    Unreachable,
    /// The algorithm is not defined for this network, or gives no certificate.
    Unsupported,
    /// A cost does not fit 64 bits.
    Overflow,
    /// A result failed its own check. This is a bug, whatever the input.
    Internal,
}

/// Why no route was returned. Its message names streets and nodes as the input does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SolveError {
    kind: SolveErrorKind,
    link: Option<LinkId>,
    message: String,
}

impl SolveError {
    /// The kind of failure.
    pub fn kind(&self) -> SolveErrorKind {
        self.kind
    }

    /// A link that shows the cause.
    pub fn link(&self) -> Option<LinkId> {
        self.link
    }

    pub(crate) fn new(kind: SolveErrorKind, message: impl Into<String>) -> Self {
        Self { kind, link: None, message: message.into() }
    }

    pub(crate) fn unreachable(network: &Network, anchor: cpp_graph::NodeId, first: Skipped, count: usize) -> Self {
        let link = &network.graph()[first.link];
        let (from, to) = if first.reason == SkipReason::NoWayBack { (link.to, anchor) } else { (anchor, link.from) };
        let (from, to, street) = (network.node_name(from), network.node_name(to), network.describe_link(first.link));
        let others = if count > 1 { format!(" ({count} links are out of reach in all)") } else { String::new() };
        let message = format!("no route serves {street}: no path leads from node {from:?} to node {to:?}{others}");
        Self { kind: SolveErrorKind::Unreachable, link: Some(first.link), message }
    }

    /// `original` holds the network's id for each link that the solver saw.
    pub(crate) fn from_solver(network: &Network, original: &[LinkId], error: cpp_mixed::Error) -> Self {
        match error {
            cpp_mixed::Error::Unsupported { link, feature, .. } => {
                let link = original[link.index()];
                let street = network.describe_link(link);
                let message = format!(
                    "{street} {feature}, which MIXED 1A, 2A and A are not defined for: use the `auto` algorithm"
                );
                Self { kind: SolveErrorKind::Unsupported, link: Some(link), message }
            }
            cpp_mixed::Error::Overflow => Self::new(SolveErrorKind::Overflow, error.to_string()),
            _ => Self::new(SolveErrorKind::Internal, error.to_string()),
        }
    }
}

impl fmt::Display for SolveError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for SolveError {}
