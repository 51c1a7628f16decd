//! Ford and Fulkerson's primal-dual method (Santos 1981, section 3.2).
//!
//! The flow keeps to the bounds, and the potentials keep every reduced cost in the residual graph from being negative,
//! so the flow is always a cheapest one for the supplies it has met. Each step moves the potentials by shortest
//! distances and sends flow where the reduced cost is zero, which meets at least one more unit of supply.
//!
//! Most units have a taker close by, so each node first searches alone, on a budget that grows from round to round.
//! Once those searches could cover the whole graph, all the nodes search together. Rounds run from the
//! senders and from the receivers in turn: a tree that holds many takers for one root falls apart the other way round.

mod fringe;
mod queue;
mod residual;
mod search;

use fringe::Fringe;
pub(crate) use residual::Residual;
use search::{Outcome, Search};

/// How many steps and nodes a lone search may look at in the first round.
const FIRST_BUDGET: usize = 64;
const BUDGET_GROWTH: usize = 4;

/// Why the supplies were not met.
pub(crate) enum Stop {
    Blocked { cut: Vec<usize> },
    OutOfPatience,
}

/// Sends every excess to a deficit, looking at no more than about `patience` steps. An error spoils the graph.
pub(crate) fn run(graph: &mut Residual, cost_sum: i64, patience: usize) -> Result<(), Stop> {
    let fringe = std::mem::replace(&mut graph.fringe, Fringe::NONE);
    fringe.settle(graph).map_err(|cut| Stop::Blocked { cut })?;
    let size = graph.nodes.len() + graph.steps.len();
    let mut search = Search::new(graph, cost_sum);
    let mut budget = Some(FIRST_BUDGET);
    for forward in [true, false].into_iter().cycle() {
        let roots = search.roots(forward);
        if roots.is_empty() {
            break;
        }
        if search.work > patience {
            return Err(Stop::OutOfPatience);
        }
        budget = budget.filter(|&budget| budget == FIRST_BUDGET || budget.saturating_mul(roots.len()) <= size);
        let round = if forward { round::<true> } else { round::<false> };
        if let Outcome::Blocked(sending) = round(&mut search, &roots, budget) {
            return Err(Stop::Blocked { cut: fringe.cut(search.graph, sending, None) });
        }
        budget = budget.map(|budget| budget * BUDGET_GROWTH);
    }
    fringe.restore(search.graph);
    search.normalize_potentials();
    graph.fringe = fringe;
    Ok(())
}

/// Searches from each root on a budget or, without one, from all at once.
fn round<const FORWARD: bool>(search: &mut Search, roots: &[u32], budget: Option<usize>) -> Outcome {
    let Some(budget) = budget else { return search.step::<FORWARD>(roots, usize::MAX) };
    for &root in roots {
        let limit = search.work + budget;
        while search.is_root(root, FORWARD) {
            match search.step::<FORWARD>(&[root], limit) {
                Outcome::Sent => {}
                Outcome::OverBudget => break,
                blocked @ Outcome::Blocked(_) => return blocked,
            }
        }
    }
    Outcome::Sent
}
