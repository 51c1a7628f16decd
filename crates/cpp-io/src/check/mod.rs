//! Audits a route file against its network. Only the two files are used, and nothing of the search that made the route.
//!
//! O(steps + links × log links), and one T-join for a certificate.

mod proof;
mod stated;
mod walk;

use std::fmt;
use std::io::Read;

use cpp_graph::{Cost, LinkId, NodeId, Route};
use cpp_streets::Network;

use crate::{ReadError, text};
use stated::FINE;

/// What holds of a route with no fault. Costs are in the network's cost scale.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Audit {
    /// What the route costs.
    pub cost: Cost,
    /// Where it begins and ends; `None` if it has no steps.
    pub ends: Option<(NodeId, NodeId)>,
    /// Whether it had to end where it began.
    pub must_close: bool,
    /// How many steps it has.
    pub steps: usize,
    /// How many links it serves.
    pub served_links: usize,
    /// How many required links it skips, all out of reach.
    pub skipped_links: usize,
    /// The lower bound that the file states, rounded up. Only `certified_bound` is verified.
    pub stated_bound: Cost,
    /// The lower bound that the file's certificate proves, rounded up; `None` if it has none.
    pub certified_bound: Option<Cost>,
}

/// The first thing found wrong with a route.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    step: Option<usize>,
    link: Option<LinkId>,
    message: String,
}

impl Fault {
    /// The step at fault, from 0.
    pub fn step(&self) -> Option<usize> {
        self.step
    }

    /// The link concerned.
    pub fn link(&self) -> Option<LinkId> {
        self.link
    }

    fn new(message: impl Into<String>) -> Self {
        Self { step: None, link: None, message: message.into() }
    }

    fn of_link(network: &Network, link: LinkId, cause: &str) -> Self {
        Self { step: None, link: Some(link), message: format!("{} {cause}", network.describe_link(link)) }
    }

    fn of_step(route: &Route, step: usize, message: String) -> Self {
        Self { step: Some(step), link: Some(route.steps[step].link), message }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Fault {}

/// Checks a route in JSON: its steps, ends, service, skipped links, totals and certificate.
///
/// The outer error is for a file that is no route, and the inner one for a route that is wrong.
///
/// ```
/// let network = cpp_io::read("from,to,cost\na,a,2.5\n".as_bytes(), &Default::default())?;
/// let route = r#"{"format": 1, "cost": 2.5, "lower_bound": 2.5, "optimal": true,
///     "steps": [{"link": 0, "from": "a", "to": "a", "cost": 2, "service": true}]}"#;
/// assert_eq!(cpp_io::check_route(route.as_bytes(), &network)?.unwrap_err().step(), Some(0));
/// # Ok::<(), cpp_io::ReadError>(())
/// ```
pub fn check_route(mut input: impl Read, network: &Network) -> Result<Result<Audit, Fault>, ReadError> {
    let _span = tracing::info_span!("check").entered();
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes).map_err(|error| ReadError::new(error.to_string()))?;
    let text = text::decode(&bytes)?;
    Ok(audit(network, &stated::parse(&text.content)?))
}

fn audit(network: &Network, stated: &stated::Route<'_>) -> Result<Audit, Fault> {
    let asked = walk::asked_ends(network, stated.asked.as_ref())?;
    let due = walk::due_graph(network, asked, &stated.skipped)?;
    let route = walk::resolve(network, &stated.steps)?;
    let cost = route.validate(&due).map_err(|error| walk::fault_of(network, &route, &error))?;
    walk::check_ends(network, asked, &route, stated)?;
    if stated.certificate.is_some() && !asked.is_closed() {
        return Err(Fault::new("a certificate holds only for a closed route"));
    }

    let scale = network.cost_scale();
    let totals = [("cost", Some(stated.cost), cost), ("required_cost", stated.required_cost, due.required_cost())];
    for (field, number, total) in totals {
        if let Some(number) = number.filter(|number| !number.equals(total, scale)) {
            return Err(Fault::new(format!("`{field}` is {number}, but it adds up to {}", scale.display(total))));
        }
    }
    let against_cost = format!("`lower_bound` is {} and `cost` is {}", stated.lower_bound, stated.cost);
    let bound = stated.lower_bound.fine(scale).filter(|bound| (0..=i128::from(cost) * FINE).contains(bound));
    let bound = bound.ok_or_else(|| Fault::new(format!("{against_cost}: a bound lies between 0 and the cost")))?;
    if stated.optimal != stated.lower_bound.equals(cost, scale) {
        return Err(Fault::new(format!("`optimal` is {}, but {against_cost}", stated.optimal)));
    }
    let certified_bound = stated.certificate.as_ref().map(|stated| proof::proved_bound(network, &due, stated));
    Ok(Audit {
        cost,
        ends: route.ends(network.graph()),
        must_close: asked.is_closed(),
        steps: route.steps.len(),
        served_links: route.steps.iter().filter(|step| step.service).count(),
        skipped_links: stated.skipped.len(),
        stated_bound: ((bound + FINE - 1) / FINE) as Cost,
        certified_bound: certified_bound.transpose()?,
    })
}
