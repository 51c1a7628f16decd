//! Ford and Fulkerson's primal-dual method (Santos 1981, section 3.2).

mod queue;
mod residual;
mod search;

pub(crate) use residual::Residual;
use search::{Outcome, Search, knob};

/// Why the supplies were not met.
pub(crate) enum Stop {
    Blocked { cut: Vec<usize> },
    OutOfPatience,
}

/// Sends every excess to a deficit, looking at no more than about `patience` steps.
pub(crate) fn run(graph: &mut Residual, cost_sum: i64, patience: usize) -> Result<(), Stop> {
    let size = graph.nodes.len() + graph.steps.len();
    let mut pending: Vec<u32> = (0..graph.node_count() as u32).collect();
    let mut search = Search::new(graph, cost_sum);
    let mut budget = knob(1);
    let mut forward = true;
    let mut global = false;
    loop {
        pending.retain(|&node| search.graph.nodes[node as usize].excess != 0);
        if knob(5) == 1 {
            eprintln!(
                "{} {} work {:.1} budget {budget} {global}",
                pending.len(),
                pending.iter().map(|&n| search.graph.nodes[n as usize].excess.max(0)).sum::<i64>(),
                search.work as f64 / size as f64
            );
        }
        if pending.is_empty() {
            search.normalize_potentials();
            if knob(5) == 2 {
                eprint!("w{:.1} ", search.work as f64 / size as f64);
            }
            return Ok(());
        }
        if search.work > patience {
            return Err(Stop::OutOfPatience);
        }
        let sign = if forward { 1 } else { -1 };
        let mut roots: Vec<u32> =
            pending.iter().copied().filter(|&node| sign * search.graph.nodes[node as usize].excess > 0).collect();
        global |= budget > knob(1) && roots.len() * budget > knob(4) * size;
        let step = |search: &mut Search, roots: &[u32], budget| match if forward {
            search.step::<true>(roots, budget)
        } else {
            search.step::<false>(roots, budget)
        } {
            Outcome::Blocked(cut) => Err(Stop::Blocked { cut }),
            Outcome::Sent => Ok(true),
            Outcome::OverBudget => Ok(false),
        };
        if global {
            step(&mut search, &roots, usize::MAX)?;
            pending = (0..search.graph.node_count() as u32).collect();
            if knob(6) > 0 {
                let budget = knob(6) * size / roots.len() / 4;
                for &root in &roots {
                    let limit = search.work + budget;
                    while sign * search.graph.nodes[root as usize].excess > 0 && {
                        let left = limit.saturating_sub(search.work);
                        step(&mut search, &[root], left)?
                    } {}
                }
            }
        } else {
            if knob(7) == 1 {
                roots.sort_by_key(|r| (r >> 4).reverse_bits());
            }
            for &root in &roots {
                let limit = search.work + budget;
                while sign * search.graph.nodes[root as usize].excess > 0 && {
                    let left = limit.saturating_sub(search.work);
                    step(&mut search, &[root], left)?
                } {}
            }
            if knob(0) == 0 {
                pending = (0..search.graph.node_count() as u32).collect();
            }
            budget *= knob(2);
        }
        forward = !forward;
    }
}
