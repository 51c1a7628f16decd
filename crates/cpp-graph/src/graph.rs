//! The mixed multigraph. Invariant: every link's ends exist, and costs are non-negative and within the limit.

use std::ops::Index;

use serde::{Deserialize, Serialize};

use crate::{Cost, Link, LinkId, NodeId};

/// The most that a graph's links may cost together, each counted at its dearest.
///
/// It leaves the solvers room for sums of paths and potentials in 64 bits.
pub const MAX_TOTAL_COST: Cost = 1 << 56;

/// Leaves room for the solvers' own nodes and arcs in 32-bit indices.
const MAX_COUNT: usize = 1 << 28;

/// Why a graph could not be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GraphError {
    /// A link names a node that the graph lacks.
    #[error("link {link} names node {node}, which the graph lacks")]
    UnknownNode {
        /// The refused link.
        link: LinkId,
        /// The missing node.
        node: NodeId,
    },
    /// A link has a negative cost.
    #[error("link {0} has a negative cost")]
    NegativeCost(LinkId),
    /// With this link the costs add up to more than [`MAX_TOTAL_COST`].
    #[error("at link {0} the costs add up to more than 2^56: use a coarser unit")]
    Overflow(LinkId),
    /// There are more than 2^28 nodes or links.
    #[error("a graph holds at most 2^28 nodes and as many links")]
    TooLarge,
}

/// How many link ends meet at a node. A loop counts twice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Degree {
    /// Ends of two-way edges.
    pub edges: usize,
    /// Arcs that enter.
    pub incoming: usize,
    /// Arcs that leave.
    pub outgoing: usize,
}

impl Degree {
    /// All link ends.
    pub const fn total(&self) -> usize {
        self.edges + self.incoming + self.outgoing
    }
}

/// A mixed multigraph: parallel links, loops and zero costs are legal. Index it by [`LinkId`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "UncheckedGraph")]
pub struct Graph {
    node_count: usize,
    links: Vec<Link>,
    #[serde(skip)]
    dearest_total: Cost,
}

#[derive(Deserialize)]
struct UncheckedGraph {
    node_count: usize,
    links: Vec<Link>,
}

impl TryFrom<UncheckedGraph> for Graph {
    type Error = GraphError;

    fn try_from(unchecked: UncheckedGraph) -> Result<Self, GraphError> {
        Self::from_links(unchecked.node_count, unchecked.links)
    }
}

impl Graph {
    /// A graph with no node.
    pub fn new() -> Self {
        Self::default()
    }

    /// A graph of these links, numbered in order, on the nodes `0..node_count`.
    pub fn from_links(node_count: usize, links: impl IntoIterator<Item = Link>) -> Result<Self, GraphError> {
        if node_count > MAX_COUNT {
            return Err(GraphError::TooLarge);
        }
        let links = links.into_iter();
        let mut graph = Self { node_count, links: Vec::with_capacity(links.size_hint().0), dearest_total: 0 };
        for link in links {
            graph.add_link(link)?;
        }
        Ok(graph)
    }

    /// Adds a node.
    pub fn add_node(&mut self) -> NodeId {
        self.node_count += 1;
        NodeId::new(self.node_count - 1)
    }

    /// Adds a link, or leaves the graph as it was.
    pub fn add_link(&mut self, link: Link) -> Result<LinkId, GraphError> {
        if self.links.len() >= MAX_COUNT || self.node_count > MAX_COUNT {
            return Err(GraphError::TooLarge);
        }
        let id = LinkId::new(self.links.len());
        if let Some(node) = [link.from, link.to].into_iter().find(|node| node.index() >= self.node_count) {
            return Err(GraphError::UnknownNode { link: id, node });
        }
        if link.costs().any(|cost| cost < 0) {
            return Err(GraphError::NegativeCost(id));
        }
        let total = self.dearest_total.saturating_add(link.costs().fold(0, Cost::max));
        if total > MAX_TOTAL_COST {
            return Err(GraphError::Overflow(id));
        }
        self.dearest_total = total;
        self.links.push(link);
        Ok(id)
    }

    /// Makes a link required or optional.
    pub fn set_required(&mut self, link: LinkId, required: bool) {
        self.links[link.index()].required = required;
    }

    /// The number of nodes.
    #[inline]
    pub fn node_count(&self) -> usize {
        self.node_count
    }

    /// The number of links.
    #[inline]
    pub fn link_count(&self) -> usize {
        self.links.len()
    }

    /// The nodes, in order.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + use<> {
        (0..self.node_count).map(NodeId::new)
    }

    /// The links with their ids, in order.
    pub fn links(&self) -> impl DoubleEndedIterator<Item = (LinkId, &Link)> + ExactSizeIterator + Clone {
        self.links.iter().enumerate().map(|(index, link)| (LinkId::new(index), link))
    }

    /// A link, if the graph has it.
    pub fn link(&self, id: LinkId) -> Option<&Link> {
        self.links.get(id.index())
    }

    /// The cost of serving each required link in its cheaper direction. No route costs less.
    pub fn required_cost(&self) -> Cost {
        self.links.iter().filter(|link| link.required).map(Link::least_service_cost).sum()
    }

    /// Every node's degree, in O(nodes + links).
    pub fn degrees(&self) -> Vec<Degree> {
        let mut degrees = vec![Degree::default(); self.node_count];
        for link in &self.links {
            if link.is_two_way() {
                degrees[link.from.index()].edges += 1;
                degrees[link.to.index()].edges += 1;
            } else {
                degrees[link.from.index()].outgoing += 1;
                degrees[link.to.index()].incoming += 1;
            }
        }
        degrees
    }
}

impl Index<LinkId> for Graph {
    type Output = Link;

    #[inline]
    fn index(&self, id: LinkId) -> &Link {
        &self.links[id.index()]
    }
}
