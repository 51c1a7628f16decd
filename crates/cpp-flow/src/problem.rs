//! The problem as the caller states it.

use crate::solver::solve_afresh;
use crate::survey::Survey;
use crate::{Error, Method, Solution};

/// The capacity of an arc that can carry any amount.
pub const UNLIMITED: i64 = i64::MAX;

/// Keeps every index the solvers derive from a node or an arc within `u32`.
const MAX_COUNT: usize = 1 << 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Arc {
    pub from: u32,
    pub to: u32,
    pub lower: i64,
    pub capacity: i64,
    pub cost: i64,
}

impl Arc {
    /// How much the arc can carry above its lower bound. The solvers work with that part of the flow alone.
    pub fn span(&self) -> i64 {
        if self.capacity == UNLIMITED { UNLIMITED } else { self.capacity.saturating_sub(self.lower) }
    }
}

/// A directed graph with a supply at each node, and bounds and a cost for the flow on each arc.
///
/// Nodes and arcs are numbered from 0. Parallel arcs, loops and negative costs are allowed. As with a slice, a method
/// panics when given a node or an arc that does not exist.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Problem {
    pub(crate) supplies: Vec<i64>,
    pub(crate) arcs: Vec<Arc>,
}

impl Problem {
    /// A problem with no arcs and no supplies.
    ///
    /// # Panics
    /// With more than 2<sup>30</sup> nodes.
    pub fn new(node_count: usize) -> Self {
        assert!(node_count <= MAX_COUNT, "a problem has at most 2^30 nodes");
        Self { supplies: vec![0; node_count], arcs: Vec::new() }
    }

    /// Adds an arc that carries up to `capacity` (or [`UNLIMITED`]) at `cost` a unit, and returns its number.
    ///
    /// # Panics
    /// If an end is not a node, or with more than 2<sup>30</sup> arcs.
    pub fn add_arc(&mut self, from: usize, to: usize, capacity: i64, cost: i64) -> usize {
        let nodes = self.node_count();
        assert!(from < nodes && to < nodes, "the arc from {from} to {to} is not within the {nodes} nodes");
        assert!(self.arcs.len() < MAX_COUNT, "a problem has at most 2^30 arcs");
        self.arcs.push(Arc { from: from as u32, to: to as u32, lower: 0, capacity, cost });
        self.arcs.len() - 1
    }

    /// Sets what a node sends (positive) or receives (negative). The supplies must add up to zero.
    pub fn set_supply(&mut self, node: usize, supply: i64) {
        self.supplies[node] = supply;
    }

    /// Sets the cost of a unit of flow on an arc.
    pub fn set_cost(&mut self, arc: usize, cost: i64) {
        self.arcs[arc].cost = cost;
    }

    /// Sets the most that an arc may carry.
    pub fn set_capacity(&mut self, arc: usize, capacity: i64) {
        self.arcs[arc].capacity = capacity;
    }

    /// Sets the least that an arc must carry. It starts as 0; a negative bound lets flow run against the arc.
    pub fn set_lower_bound(&mut self, arc: usize, lower_bound: i64) {
        self.arcs[arc].lower = lower_bound;
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.supplies.len()
    }

    /// The number of arcs.
    pub fn arc_count(&self) -> usize {
        self.arcs.len()
    }

    /// What a node sends (positive) or receives (negative).
    pub fn supply(&self, node: usize) -> i64 {
        self.supplies[node]
    }

    /// The nodes that an arc leaves and enters.
    pub fn ends(&self, arc: usize) -> (usize, usize) {
        (self.arcs[arc].from as usize, self.arcs[arc].to as usize)
    }

    /// The cost of a unit of flow on an arc.
    pub fn cost(&self, arc: usize) -> i64 {
        self.arcs[arc].cost
    }

    /// The most that an arc may carry.
    pub fn capacity(&self, arc: usize) -> i64 {
        self.arcs[arc].capacity
    }

    /// The least that an arc must carry.
    pub fn lower_bound(&self, arc: usize) -> i64 {
        self.arcs[arc].lower
    }

    /// Finds a cheapest flow by [`Method::Auto`]. The same problem always gets the same solution.
    pub fn solve(&self) -> Result<Solution, Error> {
        self.solve_with(Method::Auto)
    }

    /// Finds a cheapest flow by the given method.
    pub fn solve_with(&self, method: Method) -> Result<Solution, Error> {
        Ok(solve_afresh(self, &Survey::of(self)?, method)?.0)
    }
}
