#![doc = include_str!("../README.md")]

mod dissertation;
mod error;
mod options;

use cpp_graph::{Cost, Graph, Route};

pub use cpp_variation::Feature;
pub use error::Error;
pub use options::{Algorithm, Options, UnknownAlgorithm};

/// A validated route, and how far from optimal it can be.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// The route.
    pub route: Route,
    /// Its cost.
    pub cost: Cost,
    /// No route costs less.
    pub lower_bound: Cost,
    /// The algorithm that was asked for.
    pub algorithm: Algorithm,
}

impl Solution {
    /// Whether the bound proves the route optimal.
    pub fn is_optimal(&self) -> bool {
        self.cost == self.lower_bound
    }
}

/// Plans a route that serves every required link.
pub fn solve(graph: &Graph, options: &Options) -> Result<Solution, Error> {
    let components = graph.strong_components();
    let mut ends = graph.links().filter(|(_, link)| link.required).flat_map(|(_, link)| [link.from, link.to]);
    if let Some(witness) = ends.next().and_then(|first| ends.find_map(|node| components.witness(first, node))) {
        return Err(Error::Unreachable(witness));
    }
    let (traversals, lower_bound) = dissertation::solve(graph, options.algorithm)?;
    let route = tracing::info_span!("tour").in_scope(|| traversals.tour(graph, None))?;
    let cost = route.validate_closed(graph)?;
    Ok(Solution { route, cost, lower_bound, algorithm: options.algorithm })
}
