//! One link: its ends, its open directions and what each costs.

use serde::{Deserialize, Serialize};

use crate::{Cost, NodeId};

/// A way of driving a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Direction {
    /// From the link's `from` to its `to`. Always open.
    Forward,
    /// From the link's `to` to its `from`.
    Backward,
}

impl Direction {
    /// Both directions, in the order of [`Direction::index`].
    pub const BOTH: [Self; 2] = [Self::Forward, Self::Backward];

    /// The other direction.
    #[inline]
    #[must_use]
    pub const fn reversed(self) -> Self {
        match self {
            Self::Forward => Self::Backward,
            Self::Backward => Self::Forward,
        }
    }

    /// 0 for forward and 1 for backward.
    #[inline]
    pub const fn index(self) -> usize {
        self as usize
    }
}

/// A two-way edge or a one-way arc.
///
/// ```
/// use cpp_graph::{Direction, Link, NodeId};
///
/// let hill = Link::edge(NodeId::new(0), NodeId::new(1), 9).with_reverse_cost(4).with_required(false);
/// assert_eq!(hill.passing_cost(Direction::Backward), Some(4));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Link {
    /// Where the forward direction begins.
    pub from: NodeId,
    /// Where the forward direction ends.
    pub to: NodeId,
    /// The cost of passing forward.
    pub cost: Cost,
    /// The cost of passing backward; `None` on a one-way link.
    pub reverse_cost: Option<Cost>,
    /// Whether a route must serve the link.
    pub required: bool,
    /// The cost of the one pass that serves the link, forward and backward, where it differs from passing.
    pub service_costs: Option<[Cost; 2]>,
}

impl Link {
    /// A required two-way link.
    pub const fn edge(from: NodeId, to: NodeId, cost: Cost) -> Self {
        Self::arc(from, to, cost).with_reverse_cost(cost)
    }

    /// A required one-way link.
    pub const fn arc(from: NodeId, to: NodeId, cost: Cost) -> Self {
        Self { from, to, cost, reverse_cost: None, required: true, service_costs: None }
    }

    /// Opens the backward direction at this cost.
    #[must_use]
    pub const fn with_reverse_cost(mut self, cost: Cost) -> Self {
        self.reverse_cost = Some(cost);
        self
    }

    /// Makes the link required or optional.
    #[must_use]
    pub const fn with_required(mut self, required: bool) -> Self {
        self.required = required;
        self
    }

    /// Sets what the serving pass costs, in place of the cost of passing. `backward` has no effect on an arc.
    #[must_use]
    pub const fn with_service_costs(mut self, forward: Cost, backward: Cost) -> Self {
        self.service_costs = Some([forward, backward]);
        self
    }

    /// Whether both directions are open.
    #[inline]
    pub const fn is_two_way(&self) -> bool {
        self.reverse_cost.is_some()
    }

    /// Where driving in this direction begins and ends.
    #[inline]
    pub const fn ends(&self, direction: Direction) -> (NodeId, NodeId) {
        match direction {
            Direction::Forward => (self.from, self.to),
            Direction::Backward => (self.to, self.from),
        }
    }

    /// The open directions.
    #[inline]
    pub fn directions(&self) -> impl Iterator<Item = Direction> + use<> {
        Direction::BOTH.into_iter().take(1 + usize::from(self.is_two_way()))
    }

    /// The cost of passing without serving; `None` where the direction is closed.
    #[inline]
    pub const fn passing_cost(&self, direction: Direction) -> Option<Cost> {
        match direction {
            Direction::Forward => Some(self.cost),
            Direction::Backward => self.reverse_cost,
        }
    }

    /// The cost of the pass that serves; `None` where the direction is closed.
    #[inline]
    pub fn service_cost(&self, direction: Direction) -> Option<Cost> {
        let passing = self.passing_cost(direction)?;
        Some(self.service_costs.map_or(passing, |costs| costs[direction.index()]))
    }

    /// The cost of passing in the cheaper open direction.
    pub fn least_passing_cost(&self) -> Cost {
        self.cost.min(self.reverse_cost.unwrap_or(self.cost))
    }

    /// The cost of serving in the cheaper open direction.
    pub fn least_service_cost(&self) -> Cost {
        self.directions().filter_map(|direction| self.service_cost(direction)).fold(Cost::MAX, Cost::min)
    }

    /// Every cost that a pass can have.
    pub(crate) fn costs(&self) -> impl Iterator<Item = Cost> {
        self.directions().flat_map(|direction| [self.passing_cost(direction), self.service_cost(direction)]).flatten()
    }
}
