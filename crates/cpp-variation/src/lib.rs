#![doc = include_str!("../README.md")]

mod balanced;
mod even;

use cpp_graph::{Cost, Graph, LinkId, NodeId, Traversals};

pub use even::Over;

/// What a link has that variations are not defined for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Feature {
    /// It need not be served.
    #[error("is optional")]
    Optional,
    /// Its two directions cost differently.
    #[error("costs more one way than the other")]
    ReverseCost,
    /// Serving it costs differently from passing.
    #[error("has a cost of serving apart from its cost of passing")]
    ServiceCost,
}

/// Why there is no variation.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Variations are not defined for this link.
    #[error("link {link} {feature}, and variations are not defined for that")]
    Unsupported {
        /// The first such link.
        link: LinkId,
        /// What it has.
        feature: Feature,
    },
    /// The links that may be copied join this odd node to an even number of other odd nodes.
    #[error("no copies of the links allowed make node {0} and the nodes joined to it all even")]
    NotEven(NodeId),
    /// Arcs enter this set of nodes and no link leaves it.
    #[error("arcs enter the nodes {0:?} and no link leaves them")]
    NotBalanced(Vec<NodeId>),
    /// The cost does not fit 64 bits.
    #[error("the cost does not fit 64 bits: use a coarser unit")]
    Overflow,
}

/// A graph with copies of some links added and some edges given a direction (the dissertation's 4.1).
#[derive(Clone, Debug)]
pub struct Variation<'graph> {
    graph: &'graph Graph,
    traversals: Traversals,
    cost: Cost,
}

impl<'graph> Variation<'graph> {
    /// The graph as it is, to be varied. O(links).
    pub fn of(graph: &'graph Graph) -> Result<Self, Error> {
        for (id, link) in graph.links() {
            let feature = if !link.required {
                Feature::Optional
            } else if link.reverse_cost.is_some_and(|cost| cost != link.cost) {
                Feature::ReverseCost
            } else if link.directions().any(|direction| link.service_cost(direction) != Some(link.cost)) {
                Feature::ServiceCost
            } else {
                continue;
            };
            return Err(Error::Unsupported { link: id, feature });
        }
        Self::priced(graph, Traversals::once(graph))
    }

    fn priced(graph: &'graph Graph, traversals: Traversals) -> Result<Self, Error> {
        let cost: i128 = graph.links().map(|(id, link)| i128::from(link.cost) * i128::from(traversals.count(id))).sum();
        Ok(Self { graph, traversals, cost: cost.try_into().map_err(|_| Error::Overflow)? })
    }

    /// The cost of the graph's links and all their copies.
    pub fn cost(&self) -> Cost {
        self.cost
    }

    /// How many copies of a link were added.
    pub fn copies(&self, link: LinkId) -> u32 {
        self.traversals.count(link) - 1
    }

    /// Each link's passes, by direction.
    pub fn traversals(&self) -> &Traversals {
        &self.traversals
    }

    /// Whether every degree is even. O(nodes + links).
    pub fn is_even(&self) -> bool {
        self.traversals.odd_nodes(self.graph).is_empty()
    }

    /// Whether every in-degree equals the out-degree. O(nodes + links).
    pub fn is_balanced(&self) -> bool {
        self.traversals.surpluses(self.graph).iter().all(|&surplus| surplus == 0)
    }
}
