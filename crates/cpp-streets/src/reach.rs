//! Which required links one closed route can serve, in O(nodes + links).
//!
//! A closed route stays within one strongly connected part: the depot's, or else the one whose required links cost most.

use std::cmp::Reverse;
use std::fmt;

use cpp_graph::{Adjacency, Components, Directions, Graph, Link, LinkId, NodeId};

use crate::Network;

/// Why a route cannot serve a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum SkipReason {
    /// The link can be driven to, but not back from.
    NoWayBack,
    /// The link leads to the start, but cannot be driven to.
    NoWayThere,
    /// The link can be driven neither to nor back from.
    CutOff,
}

impl fmt::Display for SkipReason {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::NoWayBack => "no way back to the start",
            Self::NoWayThere => "no way there from the start",
            Self::CutOff => "no way there or back",
        })
    }
}

/// A required link that a route leaves out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Skipped {
    /// The link.
    pub link: LinkId,
    /// Why it is left out.
    pub reason: SkipReason,
}

impl Network {
    /// The required links that lie outside the main strongly connected part, in order. O(nodes + links).
    ///
    /// The main part is the depot's, or else the one whose required links cost most.
    pub fn unreachable_links(&self) -> Vec<Skipped> {
        MainPart::of(self).map_or(Vec::new(), |part| part.skipped(self.graph()))
    }
}

/// The strongly connected part that the route stays in.
pub(crate) struct MainPart {
    components: Components,
    /// A node of the part.
    pub(crate) anchor: NodeId,
}

impl MainPart {
    /// `None` where no link is required.
    pub(crate) fn of(network: &Network) -> Option<Self> {
        let graph = network.graph();
        let required = || graph.links().map(|(_, link)| link).filter(|link| link.required);
        let components = graph.strong_components();
        let mut sizes = vec![(0, 0_usize); components.count()];
        for link in required().filter(|link| components.of(link.from) == components.of(link.to)) {
            let (cost, count) = &mut sizes[components.of(link.from)];
            *cost += link.least_service_cost();
            *count += 1;
        }
        // Ties go to the earliest link, which a conversion keeps, whereas it may renumber the nodes.
        let largest = required().map(|link| link.from).min_by_key(|&node| Reverse(sizes[components.of(node)]))?;
        Some(Self { components, anchor: network.depot().unwrap_or(largest) })
    }

    pub(crate) fn holds(&self, link: &Link) -> bool {
        [link.from, link.to].iter().all(|&node| self.components.of(node) == self.components.of(self.anchor))
    }

    pub(crate) fn skipped(&self, graph: &Graph) -> Vec<Skipped> {
        let mut outside = graph.links().filter(|(_, link)| link.required && !self.holds(link)).peekable();
        if outside.peek().is_none() {
            return Vec::new();
        }
        let way_there = reached(graph, self.anchor, Directions::Follow);
        let way_back = reached(graph, self.anchor, Directions::Reverse);
        let reason = |link: &Link| match (way_there[link.from.index()], way_back[link.to.index()]) {
            (true, _) => SkipReason::NoWayBack,
            (false, true) => SkipReason::NoWayThere,
            (false, false) => SkipReason::CutOff,
        };
        outside.map(|(id, link)| Skipped { link: id, reason: reason(link) }).collect()
    }
}

pub(crate) fn reached(graph: &Graph, start: NodeId, directions: Directions) -> Vec<bool> {
    let adjacency = Adjacency::new(graph, directions);
    let mut seen = vec![false; graph.node_count()];
    let mut pending = vec![start];
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut seen[node.index()], true) {
            pending.extend(adjacency.exits(node).iter().map(|exit| exit.to));
        }
    }
    seen
}
