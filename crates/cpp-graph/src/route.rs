//! Routes and their validation.

use serde::{Deserialize, Serialize};

use crate::{Cost, Direction, Graph, LinkId, NodeId};

/// One pass along a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Step {
    /// The link driven.
    pub link: LinkId,
    /// The way it is driven.
    pub direction: Direction,
    /// Whether this is the pass that serves it.
    pub service: bool,
}

impl Step {
    /// Where the step begins and ends.
    #[inline]
    pub fn ends(&self, graph: &Graph) -> (NodeId, NodeId) {
        graph[self.link].ends(self.direction)
    }

    /// What the step costs; `None` if the graph lacks the link or the direction is closed.
    #[inline]
    pub fn cost(&self, graph: &Graph) -> Option<Cost> {
        let link = graph.link(self.link)?;
        if self.service { link.service_cost(self.direction) } else { link.passing_cost(self.direction) }
    }
}

/// What is wrong with a route. Steps are counted from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RouteError {
    /// This step names a link that the graph lacks.
    #[error("step {0} names a link that the network lacks")]
    UnknownLink(usize),
    /// This step drives a one-way link backward.
    #[error("step {0} drives a one-way link the wrong way")]
    WrongWay(usize),
    /// This step does not begin where the one before it ended.
    #[error("step {0} does not begin where the step before it ended")]
    Broken(usize),
    /// This step completes a banned turn.
    #[error("step {0} makes a banned turn")]
    BannedTurn(usize),
    /// This step serves a link that is optional or already served.
    #[error("step {0} serves a link that is optional or already served")]
    NeedlessService(usize),
    /// No step serves this required link.
    #[error("link {0} is required but never served")]
    Unserved(LinkId),
    /// The route should end where it began.
    #[error("the route does not end where it began")]
    NotClosed,
    /// The steps' costs do not fit 64 bits.
    #[error("the route's cost does not fit 64 bits: use a coarser unit")]
    Overflow,
}

/// A walk, in driving order. It is plain data: [`Route::validate`] says whether it is right for a graph.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Route {
    /// The passes, in order.
    pub steps: Vec<Step>,
}

impl Route {
    /// Where the route begins and ends; `None` if it is empty.
    pub fn ends(&self, graph: &Graph) -> Option<(NodeId, NodeId)> {
        Some((self.steps.first()?.ends(graph).0, self.steps.last()?.ends(graph).1))
    }

    /// The nodes visited, both ends included.
    pub fn nodes(&self, graph: &Graph) -> Vec<NodeId> {
        let first = self.steps.first().map(|step| step.ends(graph).0);
        first.into_iter().chain(self.steps.iter().map(|step| step.ends(graph).1)).collect()
    }

    /// Checks only that the steps can be driven one after another, and returns their cost. O(steps).
    pub fn walk_cost(&self, graph: &Graph) -> Result<Cost, RouteError> {
        let (mut total, mut place): (Cost, _) = (0, None);
        for (index, step) in self.steps.iter().enumerate() {
            let (from, to) = graph.link(step.link).ok_or(RouteError::UnknownLink(index))?.ends(step.direction);
            let cost = step.cost(graph).ok_or(RouteError::WrongWay(index))?;
            if place.replace(to).is_some_and(|place| place != from) {
                return Err(RouteError::Broken(index));
            }
            total = total.checked_add(cost).ok_or(RouteError::Overflow)?;
        }
        Ok(total)
    }

    /// Checks that this is a walk that serves each required link exactly once and no other, and returns its cost.
    /// O(steps + links).
    pub fn validate(&self, graph: &Graph) -> Result<Cost, RouteError> {
        let cost = self.walk_cost(graph)?;
        let mut due: Vec<bool> = graph.links().map(|(_, link)| link.required).collect();
        for (index, step) in self.steps.iter().enumerate() {
            if step.service && !std::mem::take(&mut due[step.link.index()]) {
                return Err(RouteError::NeedlessService(index));
            }
        }
        due.iter().position(|&due| due).map_or(Ok(cost), |link| Err(RouteError::Unserved(LinkId::new(link))))
    }

    /// As [`Route::validate`], and the route must end where it began.
    pub fn validate_closed(&self, graph: &Graph) -> Result<Cost, RouteError> {
        let cost = self.validate(graph)?;
        match self.ends(graph) {
            Some((start, end)) if start != end => Err(RouteError::NotClosed),
            _ => Ok(cost),
        }
    }
}
