//! Chooses a method, and carries one solve's state over to the next.

use crate::primal_dual::{self, Residual, Stop};
use crate::problem::Arc;
use crate::repair::repair;
use crate::survey::Survey;
use crate::{Error, Problem, Solution, UNLIMITED, network_simplex};

/// How to find the flow. All methods are exact; where several flows are cheapest, they may pick different ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The primal-dual method where the graph is sparse and the supplies are small, and network simplex elsewhere or
    /// when the former makes slow progress. Progress is counted in steps, never in time.
    #[default]
    Auto,
    /// Ford and Fulkerson's primal-dual method: raise potentials by shortest paths, then send flow on arcs of zero
    /// reduced cost. O(total supply × arcs × log cost) at worst, where arcs of negative cost add their capacity to the
    /// supply.
    PrimalDual,
    /// The primal network simplex method, which minds the size of the supplies little. It always starts afresh.
    NetworkSimplex,
}

/// Solves a series of problems, starting each from the optimum of the one before.
///
/// That works whenever the number of nodes and the ends of the arcs are the same as last time, whatever happened to
/// supplies, costs and bounds. It then costs O(arcs) plus the searches round what changed. Any other problem is solved
/// afresh, as is the one after an error. The same series always gets the same solutions.
///
/// ```
/// use cpp_flow::{Problem, Solver, UNLIMITED};
///
/// let mut problem = Problem::new(2);
/// problem.add_arc(0, 1, UNLIMITED, 7);
/// let mut solver = Solver::new();
/// for amount in 1..4 {
///     problem.set_supply(0, amount);
///     problem.set_supply(1, -amount);
///     assert_eq!(solver.solve(&problem)?.cost(), 7 * amount);
/// }
/// # Ok::<(), cpp_flow::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Solver {
    method: Method,
    previous: Option<Previous>,
}

/// A solved problem.
#[derive(Clone, Debug)]
struct Previous {
    arcs: Vec<Arc>,
    supplies: Vec<i64>,
    residual: Residual,
}

impl Solver {
    /// A solver that uses [`Method::Auto`].
    pub fn new() -> Self {
        Self::default()
    }

    /// A solver that uses the given method.
    pub fn with_method(method: Method) -> Self {
        Self { method, previous: None }
    }

    /// Finds a cheapest flow, and remembers it for the next call.
    pub fn solve(&mut self, problem: &Problem) -> Result<Solution, Error> {
        if self.method == Method::NetworkSimplex {
            return problem.solve_with(self.method);
        }
        let previous = self.previous.take();
        let survey = Survey::of(problem)?;
        let resumed = previous.and_then(|previous| previous.resume(problem, &survey, self.method));
        let (solution, arcs, residual) = match resumed {
            Some((solution, previous)) => (solution, previous.arcs, previous.residual),
            None => {
                let (solution, residual) = solve_afresh(problem, &survey, self.method)?;
                let residual = residual.or_else(|| residual_of(problem, &survey, &solution));
                let Some(residual) = residual else { return Ok(solution) };
                (solution, problem.arcs.clone(), residual)
            }
        };
        self.previous = Some(Previous { arcs, supplies: survey.supplies, residual });
        Ok(solution)
    }
}

impl Previous {
    /// Gives up on any trouble, so that errors never depend on what was solved before.
    fn resume(mut self, problem: &Problem, survey: &Survey, method: Method) -> Option<(Solution, Self)> {
        if self.supplies.len() != problem.node_count() || self.arcs.len() != problem.arc_count() {
            return None;
        }
        if self.arcs == problem.arcs {
            self.residual.change_supplies(&self.supplies, &survey.supplies);
        } else {
            let mut flows = self.residual.flows();
            for ((old, new), flow) in self.arcs.iter_mut().zip(&problem.arcs).zip(&mut flows) {
                if (old.from, old.to) != (new.from, new.to) {
                    return None;
                }
                *flow = flow.saturating_add(old.lower - new.lower);
                *old = *new;
            }
            let mut potentials = self.residual.potentials();
            // Filling a narrow arc is a local matter, but filling one as wide as the whole supply only makes work.
            let wide = if survey.has_negative_cost { UNLIMITED } else { survey.total_supply.max(3) };
            repair(&problem.arcs, wide, &mut potentials).ok()?;
            if potentials.iter().any(|potential| potential.abs() > 2 * survey.cost_sum) {
                return None;
            }
            self.residual.load(&problem.arcs, &survey.supplies, Some(&flows), &potentials)?;
        }
        let patience = match method {
            Method::Auto if !suits_primal_dual(problem, survey) => 8 * problem.arc_count(),
            _ => patience(problem, method),
        };
        primal_dual::run(&mut self.residual, survey.cost_sum, patience).ok()?;
        let solution = Solution::new(problem, self.residual.flows(), self.residual.potentials()).ok()?;
        Some((solution, self))
    }
}

/// Also returns the optimal residual graph, if the method built one.
pub(crate) fn solve_afresh(
    problem: &Problem,
    survey: &Survey,
    method: Method,
) -> Result<(Solution, Option<Residual>), Error> {
    let mut potentials = vec![0; problem.node_count()];
    if survey.has_negative_cost {
        repair(&problem.arcs, UNLIMITED, &mut potentials)
            .map_err(|cycle| infeasibility(problem, survey).unwrap_or(Error::Unbounded { cycle }))?;
    }
    if method == Method::PrimalDual || (method == Method::Auto && suits_primal_dual(problem, survey)) {
        let mut residual = Residual::new(problem.node_count(), &problem.arcs);
        residual.load(&problem.arcs, &survey.supplies, None, &potentials).ok_or(Error::Overflow)?;
        match primal_dual::run(&mut residual, survey.cost_sum, patience(problem, method)) {
            Ok(()) => return Ok((Solution::new(problem, residual.flows(), residual.potentials())?, Some(residual))),
            Err(Stop::Blocked { cut }) => return Err(Error::Infeasible { cut }),
            Err(Stop::OutOfPatience) => {}
        }
    }
    match network_simplex::solve(&problem.arcs, survey) {
        Some((flows, potentials)) => Ok((Solution::new(problem, flows, potentials)?, None)),
        // Short of a cut, only a flow beyond 64 bits keeps the simplex from meeting the supplies.
        None => Err(infeasibility(problem, survey).unwrap_or(Error::Overflow)),
    }
}

fn residual_of(problem: &Problem, survey: &Survey, solution: &Solution) -> Option<Residual> {
    let flows: Vec<i64> = solution.flows().iter().zip(&problem.arcs).map(|(flow, arc)| flow - arc.lower).collect();
    let mut residual = Residual::new(problem.node_count(), &problem.arcs);
    residual.load(&problem.arcs, &survey.supplies, Some(&flows), solution.potentials())?;
    Some(residual)
}

/// Looks for a cut that blocks the flow, costs aside.
fn infeasibility(problem: &Problem, survey: &Survey) -> Option<Error> {
    let free_arcs: Vec<Arc> = problem.arcs.iter().map(|&arc| Arc { cost: 0, ..arc }).collect();
    let mut residual = Residual::new(problem.node_count(), &free_arcs);
    residual.load(&free_arcs, &survey.supplies, None, &vec![0; problem.node_count()])?;
    match primal_dual::run(&mut residual, 0, usize::MAX) {
        Err(Stop::Blocked { cut }) => Some(Error::Infeasible { cut }),
        _ => None,
    }
}

/// At most about 16 arcs and 4 units of supply a node. Beyond that the simplex is often far ahead.
fn suits_primal_dual(problem: &Problem, survey: &Survey) -> bool {
    let nodes = problem.node_count();
    problem.arc_count() / 16 <= nodes && survey.total_supply / 4 <= nodes as i64
}

/// How many steps the primal-dual method may take: under `Auto`, roughly what the simplex would need in all.
fn patience(problem: &Problem, method: Method) -> usize {
    match method {
        Method::Auto => (problem.node_count() + problem.arc_count()).saturating_mul(32 + problem.node_count().isqrt()),
        _ => usize::MAX,
    }
}
