//! One route on a network: cut out the part that can be driven, solve it, and put the steps back in the network's links.
//!
//! Invariant: a [`Solution`] has been validated against the whole network.
//! Apart from the solver, O(nodes + links × log links).

use cpp_graph::{Cost, Graph, LinkId, NodeId, Route};
use cpp_mixed::{Algorithm, Certificate, Effort, End, Ends};
use tracing::info_span;

use crate::reach::{due_graph, first_required_node};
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
    /// Where the route begins and ends. With no start it begins at the network's depot, if there is one.
    pub ends: Ends,
    /// `None` skips on a map, and refuses any other network.
    pub unreachable: Option<OnUnreachable>,
    /// How hard [`Algorithm::Auto`] searches. Its observer is told costs in the network's cost scale.
    pub effort: Effort,
    /// Whether to return a [`Certificate`], which takes two more T-joins. Only [`Algorithm::Auto`] gives one,
    /// and only for a closed route.
    pub certificate: bool,
}

/// A validated route in a network's own links, and how far from optimal it can be. Costs are in its cost scale.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    route: Route,
    asked: Ends,
    ends: Option<(NodeId, NodeId)>,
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

    /// The ends that the route and its bound are for: [`Options::ends`], with the depot as the default start.
    pub fn asked_ends(&self) -> Ends {
        self.asked
    }

    /// Where the route begins and ends. `None` for an empty route with neither given.
    pub fn ends(&self) -> Option<(NodeId, NodeId)> {
        self.ends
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

/// Plans a route that serves the network's required links.
///
/// The result depends on the order of the links, but not on that of the nodes.
pub fn solve(network: &Network, options: &Options) -> Result<Solution, SolveError> {
    let algorithm = options.algorithm;
    if options.certificate && algorithm != Algorithm::Auto {
        let message = format!("`{algorithm}` gives no certificate: use the `auto` algorithm, or ask for none");
        return Err(SolveError::new(SolveErrorKind::Unsupported, message));
    }
    let asked = Ends { start: options.ends.start.or(network.depot()), ..options.ends };
    if !asked.is_closed() && algorithm != Algorithm::Auto {
        let message = format!("`{algorithm}` plans only routes that end where they began: use the `auto` algorithm");
        return Err(SolveError::new(SolveErrorKind::Unsupported, message));
    }
    let reach_span = info_span!("reach").entered();
    let skipped = network.unservable_links(asked)?;
    let due = due_graph(network.graph(), &skipped);
    let anchor = first_required_node(&due);
    let may_skip = options.unreachable.map_or(network.is_map(), |choice| choice == OnUnreachable::Skip);
    let mut solver_options = cpp_mixed::Options::default();
    if !skipped.is_empty() && (!may_skip || anchor.is_none()) {
        // The solver refuses before it searches, and gives a witness.
        solver_options.ends = asked;
        let refusal = cpp_mixed::solve(network.graph(), &solver_options).err();
        let refusal = refusal.ok_or_else(|| bug("it serves a link that is out of reach"))?;
        return Err(SolveError::unreachable(network, &refusal, skipped[0].link, skipped.len()));
    }
    let part = Part::cut_out(&due, asked, anchor);
    drop(reach_span);

    solver_options.algorithm = algorithm;
    solver_options.ends = part.ends;
    solver_options.effort = options.effort.clone();
    solver_options.certificate = options.certificate && anchor.is_some();
    let found = cpp_mixed::solve(&part.graph, &solver_options)
        .map_err(|error| SolveError::from_solver(network, &part.original, error))?;

    let _span = info_span!("validate").entered();
    let mut route = found.route;
    route.steps.iter_mut().for_each(|step| step.link = part.original[step.link.index()]);
    let cost = route.validate(&due).map_err(bug)?;
    if !asked.fit(&due, &route) {
        return Err(bug("it has the wrong ends"));
    }
    let certificate = match anchor {
        Some(anchor) => {
            found.certificate.map(|of_part| certificate::extended(&due, anchor, &part.numbers, &of_part, cost))
        }
        None => {
            (options.certificate && asked.is_closed()).then(|| Certificate::new(&due, vec![0; due.node_count()], 1))
        }
    };
    let certificate = certificate.transpose().map_err(bug)?;
    let ends = route.ends(&due).or(asked.start.or(asked.finish()).map(|node| (node, node)));
    let (required_cost, lower_bound) = (due.required_cost(), found.lower_bound);
    Ok(Solution { route, asked, ends, cost, required_cost, lower_bound, algorithm, skipped, certificate })
}

fn bug(fault: impl std::fmt::Display) -> SolveError {
    SolveError::new(SolveErrorKind::Internal, format!("the route failed its check, which is a bug: {fault}"))
}

/// What the solver is shown: all of the network for an open route, and for a closed one its strongly connected part.
struct Part {
    graph: Graph,
    ends: Ends,
    /// Each link's id in the whole.
    original: Vec<LinkId>,
    /// Each node's id in the part.
    numbers: Vec<Option<NodeId>>,
}

impl Part {
    /// Nodes are numbered as the links first name them, so that the solver breaks ties alike in every file format.
    fn cut_out(whole: &Graph, ends: Ends, anchor: Option<NodeId>) -> Self {
        let components = whole.strong_components();
        let home = anchor.map(|node| components.of(node));
        let is_kept = |node: NodeId| !ends.is_closed() || Some(components.of(node)) == home;
        let (mut graph, mut original) = (Graph::new(), Vec::new());
        let mut numbers: Vec<Option<NodeId>> = vec![None; whole.node_count()];
        let mut number =
            |graph: &mut Graph, node: NodeId| *numbers[node.index()].get_or_insert_with(|| graph.add_node());
        for (id, link) in whole.links().filter(|(_, link)| is_kept(link.from) && is_kept(link.to)) {
            let mut link = *link;
            (link.from, link.to) = (number(&mut graph, link.from), number(&mut graph, link.to));
            graph.add_link(link).expect("a part keeps within the limits that the whole keeps");
            original.push(id);
        }
        let start = ends.start.map(|node| number(&mut graph, node));
        let end = if let End::At(node) = ends.end { End::At(number(&mut graph, node)) } else { ends.end };
        Self { graph, ends: Ends { start, end }, original, numbers }
    }
}
