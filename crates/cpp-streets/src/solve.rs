//! One route on a network: cut out the part that can be driven, solve it, and put the steps back in the network's links.
//!
//! Invariant: a [`Solution`] has been validated against the whole network. Apart from the solver, O(nodes + links).

use cpp_graph::{Cost, Graph, Link, LinkId, NodeId, Route};
use cpp_mixed::{Algorithm, Certificate, Effort};
use tracing::info_span;

use crate::reach::MainPart;
use crate::{Network, Skipped, SolveError, SolveErrorKind, certificate};

/// What to do about required links that the route cannot reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OnUnreachable {
    /// Refuse the network.
    Error,
    /// Serve the rest, and list them in [`Solution::skipped`].
    Skip,
}

/// How to plan. Start from the default and set the fields you need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The method.
    pub algorithm: Algorithm,
    /// `None` skips on a map, and refuses any other network.
    pub unreachable: Option<OnUnreachable>,
    /// How hard [`Algorithm::Auto`] searches. Its observer is told costs in the network's cost scale.
    pub effort: Effort,
    /// Whether to return a [`Certificate`], which takes two more T-joins. Only [`Algorithm::Auto`] gives one.
    pub certificate: bool,
}

/// A validated route in a network's own links, and how far from optimal it can be. Costs are in its cost scale.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    route: Route,
    cost: Cost,
    required_cost: Cost,
    lower_bound: Cost,
    algorithm: Algorithm,
    skipped: Vec<Skipped>,
    certificate: Option<Certificate>,
}

impl Solution {
    /// The steps, in driving order.
    pub fn route(&self) -> &Route {
        &self.route
    }

    /// What the route costs.
    pub fn cost(&self) -> Cost {
        self.cost
    }

    /// The cost of serving each required link that is not skipped, in its cheaper direction.
    pub fn required_cost(&self) -> Cost {
        self.required_cost
    }

    /// No route that serves the same links costs less.
    pub fn lower_bound(&self) -> Cost {
        self.lower_bound
    }

    /// Whether the bound proves the route optimal.
    pub fn is_optimal(&self) -> bool {
        self.cost == self.lower_bound
    }

    /// The algorithm that was asked for.
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// The required links that the route does not serve, in order.
    pub fn skipped(&self) -> &[Skipped] {
        &self.skipped
    }

    /// A potential for each of the network's nodes, if [`Options::certificate`] asked. Skipped links count as optional.
    /// Branching and joining cuts can raise [`Solution::lower_bound`] above what it proves.
    pub fn certificate(&self) -> Option<&Certificate> {
        self.certificate.as_ref()
    }
}

/// Plans a closed route that serves the network's required links, from its depot if it has one.
///
/// The result depends on the order of the links, but not on that of the nodes.
pub fn solve(network: &Network, options: &Options) -> Result<Solution, SolveError> {
    let algorithm = options.algorithm;
    if options.certificate && algorithm != Algorithm::Auto {
        let message = format!("`{algorithm}` gives no certificate: use the `auto` algorithm, or ask for none");
        return Err(SolveError::new(SolveErrorKind::Unsupported, message));
    }
    let reach_span = info_span!("reach").entered();
    let Some(part) = MainPart::of(network) else {
        let (route, graph) = (Route::default(), network.graph());
        let level = options.certificate.then(|| Certificate::new(graph, vec![0; graph.node_count()], 1));
        let certificate = level.transpose().map_err(bug)?;
        return Ok(Solution {
            route,
            cost: 0,
            required_cost: 0,
            lower_bound: 0,
            algorithm,
            skipped: Vec::new(),
            certificate,
        });
    };
    let skipped = part.skipped(network.graph());
    let may_skip = options.unreachable.map_or(network.is_map(), |choice| choice == OnUnreachable::Skip);
    let required_count = network.graph().links().filter(|(_, link)| link.required).count();
    if !skipped.is_empty() && (!may_skip || skipped.len() == required_count) {
        return Err(SolveError::unreachable(network, part.anchor, skipped[0], skipped.len()));
    }
    let (mut graph, original, numbers) = cut_out(network.graph(), &part);
    if let Some(depot) = network.depot().and_then(|depot| numbers[depot.index()]) {
        require_visit(&mut graph, depot);
    }
    drop(reach_span);

    let mut solver_options = cpp_mixed::Options::default();
    solver_options.algorithm = algorithm;
    solver_options.effort = options.effort.clone();
    solver_options.certificate = options.certificate;
    let found = cpp_mixed::solve(&graph, &solver_options)
        .map_err(|error| SolveError::from_solver(network, &original, error))?;

    let _span = info_span!("validate").entered();
    let mut route = found.route;
    route.steps.retain(|step| step.link.index() < original.len());
    route.steps.iter_mut().for_each(|step| step.link = original[step.link.index()]);
    if let Some(depot) = network.depot() {
        let first = route.steps.iter().position(|step| step.ends(network.graph()).0 == depot);
        route.steps.rotate_left(first.ok_or_else(|| bug("it misses the depot"))?);
    }
    let mut due = network.graph().clone();
    skipped.iter().for_each(|skipped| due.set_required(skipped.link, false));
    let cost = route.validate_closed(&due).map_err(bug)?;
    let extended = found.certificate.map(|of_part| certificate::extended(&due, part.anchor, &numbers, &of_part, cost));
    let certificate = extended.transpose().map_err(bug)?;
    let (required_cost, lower_bound) = (due.required_cost(), found.lower_bound);
    Ok(Solution { route, cost, required_cost, lower_bound, algorithm, skipped, certificate })
}

/// Adds a required loop that costs nothing, unless a required link already brings the route to the node.
fn require_visit(graph: &mut Graph, node: NodeId) {
    if !graph.links().any(|(_, link)| link.required && [link.from, link.to].contains(&node)) {
        graph.add_link(Link::edge(node, node, 0)).expect("a free loop adds no cost");
    }
}

fn bug(fault: impl std::fmt::Display) -> SolveError {
    SolveError::new(SolveErrorKind::Internal, format!("the route failed its check, which is a bug: {fault}"))
}

/// The part as a graph of its own, each of its links' id in the whole, and each node's id in the part.
///
/// Nodes are numbered as the links first name them, so that the solver breaks ties alike in every file format.
fn cut_out(whole: &Graph, part: &MainPart) -> (Graph, Vec<LinkId>, Vec<Option<NodeId>>) {
    let (mut graph, mut original) = (Graph::new(), Vec::new());
    let mut numbers: Vec<Option<NodeId>> = vec![None; whole.node_count()];
    for (id, link) in whole.links().filter(|(_, link)| part.holds(link)) {
        let mut link = *link;
        for end in [&mut link.from, &mut link.to] {
            *end = *numbers[end.index()].get_or_insert_with(|| graph.add_node());
        }
        graph.add_link(link).expect("a part keeps within the limits that the whole keeps");
        original.push(id);
    }
    (graph, original, numbers)
}
