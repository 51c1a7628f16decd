#![doc = include_str!("../README.md")]

mod auto;
mod bound;
mod certificate;
mod cuts;
mod dissertation;
mod dive;
mod effort;
mod ends;
mod error;
mod exact;
mod improver;
mod instance;
mod lists;
mod model;
mod options;
mod program;
mod pruning;
mod reach;
mod reduction;
mod relaxation;
mod routing;
mod search;
mod simplex;
mod watch;
mod windows;

use cpp_graph::{Cost, Graph, Route};

pub use certificate::{Certificate, CertificateError};
pub use cpp_variation::Feature;
pub use effort::{Cancel, Effort, Observer, Progress};
pub use ends::{End, Ends};
pub use error::Error;
pub use options::{Algorithm, Options, UnknownAlgorithm};
use reach::Reach;
pub use reach::{Obstacle, unservable};
use watch::Watch;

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
    /// Potentials that prove a bound, if [`Options::certificate`] asked for them of `Auto` and the route is closed.
    /// Branching and joining cuts can raise `lower_bound` above theirs.
    pub certificate: Option<Certificate>,
}

impl Solution {
    /// Whether the bound proves the route optimal.
    pub fn is_optimal(&self) -> bool {
        self.cost == self.lower_bound
    }
}

/// Plans a route that serves every required link.
pub fn solve(graph: &Graph, options: &Options) -> Result<Solution, Error> {
    let watch = Watch::start(&options.effort);
    let pool = options.effort.threads.map(|count| rayon::ThreadPoolBuilder::new().num_threads(count.get()).build());
    // Where the system refuses the threads, the current pool gives the same result.
    match pool.and_then(Result::ok) {
        Some(pool) => {
            let (span, dispatch) = (tracing::Span::current(), tracing::dispatcher::get_default(Clone::clone));
            pool.install(|| {
                tracing::dispatcher::with_default(&dispatch, || span.in_scope(|| plan(graph, options, &watch)))
            })
        }
        None => plan(graph, options, &watch),
    }
}

fn plan(graph: &Graph, options: &Options, watch: &Watch) -> Result<Solution, Error> {
    let reach = Reach::new(graph, options.ends)?;
    let found = if options.algorithm == Algorithm::Auto {
        auto::solve(graph, &reach, options, watch)?
    } else if options.ends.is_closed() {
        let found = dissertation::solve(graph, options.algorithm)?;
        auto::Found { traversals: found.traversals, lower_bound: found.lower_bound, certificate: None }
    } else {
        return Err(Error::OpenRoute);
    };
    let route = tracing::info_span!("tour").in_scope(|| options.ends.route(graph, &found.traversals))?;
    let cost = route.validate(graph)?;
    let lower_bound = found.lower_bound.max(found.certificate.as_ref().map_or(0, Certificate::lower_bound));
    if lower_bound > cost || !options.ends.fit(graph, &route) {
        return Err(Error::Internal(format!("the route of cost {cost} has the wrong ends, or is below {lower_bound}")));
    }
    Ok(Solution { route, cost, lower_bound, algorithm: options.algorithm, certificate: found.certificate })
}
