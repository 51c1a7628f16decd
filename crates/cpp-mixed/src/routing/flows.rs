//! The three flow problems of a model. Each is exact for what it holds fixed, and starts from its last solution.
//!
//! A solver keeps its own copy of the arcs, so the problems are stated anew each time, which spares that much memory.

use cpp_flow::{Problem, Solver, UNLIMITED};
use cpp_graph::{Cost, LinkId};

use crate::model::{Model, Plan, Way};

fn add_arc(problem: &mut Problem, way: &Way, capacity: i64, cost: Cost) {
    problem.add_arc(way.from.index(), way.to.index(), capacity, cost);
}

/// Sets the supplies that balance these moves, counted in `unit`s.
fn balance(problem: &mut Problem, moves: impl Iterator<Item = (Way, u32)>, unit: i64) {
    let mut supplies = vec![0; problem.node_count()];
    for (way, count) in moves {
        supplies[way.to.index()] += i64::from(count);
        supplies[way.from.index()] -= i64::from(count);
    }
    supplies.iter().enumerate().for_each(|(node, supply)| problem.set_supply(node, supply / unit));
}

/// Passes at twice their cost, then an arc of this capacity that turns each two-way task round.
fn with_reversals(model: &Model, capacity: i64) -> Problem {
    let mut problem = Problem::new(model.node_count());
    model.arcs().for_each(|(_, _, way)| add_arc(&mut problem, &way, UNLIMITED, 2 * way.cost));
    for (first, second) in model.tasks.iter().filter_map(|task| Some((task.first(), task.ways.get(1)?))) {
        add_arc(&mut problem, second, capacity, second.cost - first.cost);
    }
    problem
}

/// The balanced variation, in which a task may be done half each way: the programme's values, and its potentials.
pub fn balancing_flow(model: &Model) -> Result<(Vec<f32>, Vec<f64>), cpp_flow::Error> {
    let mut problem = with_reversals(model, 2);
    balance(&mut problem, model.tasks.iter().map(|task| (*task.first(), 1)), 1);
    let (solution, pass_count) = (problem.solve()?, model.arcs().count());
    let value = |(column, &flow): (usize, &i64)| flow as f32 * if column < pass_count { 1.0 } else { 0.5 };
    let potentials = solution.potentials().iter().map(|&potential| potential as f64 / 2.0);
    Ok((solution.flows().iter().enumerate().map(value).collect(), potentials.collect()))
}

/// The cheapest passes once every task's way is chosen: the directed postman problem.
#[derive(Default)]
pub struct DirectedFlow(Solver);

impl DirectedFlow {
    /// The cheapest plan with the ways of `least`, and at least its passes.
    pub fn complete(&mut self, model: &Model, mut least: Plan) -> Option<Plan> {
        let mut problem = Problem::new(model.node_count());
        model.arcs().for_each(|(_, _, way)| add_arc(&mut problem, &way, UNLIMITED, way.cost));
        balance(&mut problem, model.moves(&least), 1);
        let solution = self.0.solve(&problem).ok()?;
        for ((road, direction, _), &flow) in model.arcs().zip(solution.flows()) {
            least.passes[road][direction] += u32::try_from(flow).ok()?;
        }
        model.plan(least.passes, least.choices)
    }
}

/// The cheapest plan once the parity of every road's passes is chosen. One unit of flow is two passes, or one move
/// turned round.
#[derive(Default)]
pub struct ParityFlow(Solver);

impl ParityFlow {
    /// The cheapest plan that passes each road `least` times or an even number more. `least` makes all degrees even.
    pub fn complete(&mut self, model: &Model, least: &[u32]) -> Option<Plan> {
        let passes = least.iter().map(|&count| [count, 0]).collect();
        let mut plan = Plan { passes, choices: vec![0; model.tasks.len()], cost: 0 };
        let mut problem = with_reversals(model, 1);
        let reversible = model.arcs().filter(|&(_, direction, _)| direction == 1);
        for (road, _, way) in reversible.clone() {
            add_arc(&mut problem, &way, least[road].into(), way.cost - model.roads[LinkId::new(road)].cost);
        }
        balance(&mut problem, model.moves(&plan), 2);
        let solution = self.0.solve(&problem).ok()?;
        let mut flows = solution.flows().iter().map(|&flow| u32::try_from(flow).ok());
        for (road, direction, _) in model.arcs() {
            plan.passes[road][direction] += flows.next()??.checked_mul(2)?;
        }
        for (_, choice) in model.tasks.iter().zip(&mut plan.choices).filter(|(task, _)| task.ways.len() > 1) {
            *choice = flows.next()??;
        }
        for (road, _, _) in reversible {
            let turned = flows.next()??;
            plan.passes[road] = [plan.passes[road][0] - turned, plan.passes[road][1] + turned];
        }
        model.plan(plan.passes, plan.choices)
    }
}
