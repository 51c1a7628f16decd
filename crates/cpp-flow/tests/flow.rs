//! Every method against brute force, against the others, and against the witnesses it returns.

use cpp_flow::{Error, Method, Problem, Solution, Solver, UNLIMITED, Violation};
use fastrand::Rng;

const METHODS: [Method; 3] = [Method::Auto, Method::PrimalDual, Method::NetworkSimplex];

fn problem_of(supplies: &[i64], arcs: &[(usize, usize, i64, i64)]) -> Problem {
    let mut problem = Problem::new(supplies.len());
    supplies.iter().enumerate().for_each(|(node, &supply)| problem.set_supply(node, supply));
    for &(from, to, capacity, cost) in arcs {
        problem.add_arc(from, to, capacity, cost);
    }
    problem
}

fn dissertation_example() -> Problem {
    problem_of(&[10, 0, -4, -6], &[(0, 1, 9, 2), (0, 2, 6, 4), (1, 2, 3, 1), (1, 3, 6, 6), (2, 3, 4, 2)])
}

fn move_supply(problem: &mut Problem, from: usize, to: usize, amount: i64) {
    problem.set_supply(from, problem.supply(from) + amount);
    problem.set_supply(to, problem.supply(to) - amount);
}

/// The ranges that a random problem draws from.
struct Shape {
    nodes: usize,
    arcs: usize,
    amount: i64,
    costs: std::ops::RangeInclusive<i64>,
    unlimited_share: f64,
}

impl Shape {
    fn random(rng: &mut Rng, max_nodes: usize) -> Self {
        let nodes = rng.usize(1..=max_nodes);
        let cost = [0, 1, 3, 1000][rng.usize(..4)];
        Self {
            nodes,
            arcs: rng.usize(..=6 * nodes),
            amount: [1, 3, 10_000][rng.usize(..3)],
            costs: [0, 0, -cost / 8, -cost][rng.usize(..4)]..=cost,
            unlimited_share: [0.0, 0.2, 0.9][rng.usize(..3)],
        }
    }

    fn redraw_arc(&self, rng: &mut Rng, problem: &mut Problem, arc: usize) {
        let lower = if rng.u8(..8) == 0 { rng.i64(-self.amount..=self.amount) } else { 0 };
        let unlimited = f64::from(rng.u8(..)) < 256.0 * self.unlimited_share;
        problem.set_lower_bound(arc, lower);
        problem.set_capacity(arc, if unlimited { UNLIMITED } else { lower + rng.i64(0..=self.amount) });
        problem.set_cost(arc, rng.i64(self.costs.clone()));
    }

    /// The supplies are those of some flow, then now and again disturbed, so most problems are feasible.
    fn problem(&self, rng: &mut Rng) -> Problem {
        let mut problem = Problem::new(self.nodes);
        for _ in 0..self.arcs {
            let (from, to) = (rng.usize(..self.nodes), rng.usize(..self.nodes));
            let arc = problem.add_arc(from, to, 0, 0);
            self.redraw_arc(rng, &mut problem, arc);
            let flow = rng.i64(problem.lower_bound(arc)..=problem.capacity(arc).min(2 * self.amount));
            move_supply(&mut problem, from, to, flow);
        }
        if rng.u8(..3) == 0 {
            move_supply(&mut problem, rng.usize(..self.nodes), rng.usize(..self.nodes), self.amount);
        }
        problem
    }
}

/// Checks the proof that comes with an outcome, and returns the cost or the kind of error.
fn proved(problem: &Problem, outcome: Result<Solution, Error>) -> Result<i64, &'static str> {
    let arcs = 0..problem.arc_count();
    match outcome {
        Ok(solution) => {
            assert_eq!(solution.verify(problem), Ok(()), "{problem:?}");
            let cost_sum: i64 = arcs.map(|arc| problem.cost(arc).abs()).sum();
            assert!(solution.potentials().iter().all(|potential| potential.abs() <= cost_sum));
            Ok(solution.cost())
        }
        Err(Error::Infeasible { cut, .. }) => {
            let supply: i128 = cut.iter().map(|&node| i128::from(problem.supply(node))).sum();
            let way_out = |arc| match (cut.contains(&problem.ends(arc).0), cut.contains(&problem.ends(arc).1)) {
                (true, false) => i128::from(problem.capacity(arc)),
                (false, true) => -i128::from(problem.lower_bound(arc)),
                _ => 0,
            };
            assert!(supply > arcs.map(way_out).sum(), "{cut:?} does not block {problem:?}");
            Err("infeasible")
        }
        Err(Error::Unbounded { cycle, .. }) => {
            assert!(cycle.iter().map(|&arc| problem.cost(arc)).sum::<i64>() < 0);
            for (&arc, &next) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                assert_eq!((problem.capacity(arc), problem.ends(arc).1), (UNLIMITED, problem.ends(next).0));
            }
            Err("unbounded")
        }
        Err(Error::Overflow) => Err("overflow"),
        Err(error) => panic!("{error}: {problem:?}"),
    }
}

/// The outcome on which all methods agree.
fn agreed(problem: &Problem) -> Result<i64, &'static str> {
    let outcomes = METHODS.map(|method| proved(problem, problem.solve_with(method)));
    assert_eq!(outcomes, [outcomes[0]; 3], "{problem:?}");
    outcomes[0]
}

fn brute_force(problem: &Problem) -> Option<i64> {
    let arcs = 0..problem.arc_count();
    let choices = |arc| problem.capacity(arc) - problem.lower_bound(arc) + 1;
    let cost_if_feasible = |mut code: i64| {
        let (mut rest, mut cost) = (problem.clone(), 0);
        for arc in arcs.clone() {
            let flow = problem.lower_bound(arc) + code % choices(arc);
            code /= choices(arc);
            move_supply(&mut rest, problem.ends(arc).0, problem.ends(arc).1, -flow);
            cost += flow * problem.cost(arc);
        }
        (0..rest.node_count()).all(|node| rest.supply(node) == 0).then_some(cost)
    };
    (0..arcs.clone().map(choices).product()).filter_map(cost_if_feasible).min()
}

#[test]
fn solves_the_dissertations_example() {
    for method in METHODS {
        let solution = dissertation_example().solve_with(method).unwrap();
        assert_eq!((solution.cost(), solution.flows()), (53, &[5, 5, 3, 2, 4][..]));
    }
}

#[test]
fn agrees_with_brute_force() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..3000 {
        let shape =
            Shape { nodes: rng.usize(1..6), arcs: rng.usize(..8), amount: 2, costs: -4..=6, unlimited_share: 0.0 };
        let problem = shape.problem(rng);
        assert_eq!(agreed(&problem).ok(), brute_force(&problem), "{problem:?}");
    }
}

#[test]
fn every_outcome_is_proved() {
    let rng = &mut Rng::with_seed(2);
    let outcomes: Vec<_> =
        (0..6000).map(|case| agreed(&Shape::random(rng, if case % 20 == 0 { 300 } else { 20 }).problem(rng))).collect();
    let count = |kind| outcomes.iter().filter(|outcome| outcome.err() == kind).count();
    assert!(count(None) > 3000 && count(Some("infeasible")) > 300 && count(Some("unbounded")) > 300);
    assert_eq!(count(Some("overflow")), 0);
}

#[test]
fn rings_with_dead_ends_are_solved_cold_and_warm() {
    let rng = &mut Rng::with_seed(5);
    let mut solved = 0;
    for _ in 0..2000 {
        let shape = Shape { arcs: 0, ..Shape::random(rng, 12) };
        let mut problem = shape.problem(rng);
        let ring = rng.usize(1..=shape.nodes);
        for node in 0..shape.nodes {
            let other = if node < ring { (node + 1) % ring } else { rng.usize(..node) };
            for _ in 0..rng.usize(1..6) {
                let (from, to) = if rng.bool() { (node, other) } else { (other, node) };
                let arc = problem.add_arc(from, to, 0, 0);
                shape.redraw_arc(rng, &mut problem, arc);
            }
        }
        let mut solver = Solver::with_method(Method::PrimalDual);
        for _ in 0..4 {
            let outcome = agreed(&problem);
            assert_eq!(proved(&problem, solver.solve(&problem)), outcome);
            solved += usize::from(outcome.is_ok());
            move_supply(&mut problem, rng.usize(..shape.nodes), rng.usize(..shape.nodes), rng.i64(0..=shape.amount));
        }
    }
    assert!(solved > 2000);
}

#[test]
fn a_warm_start_agrees_with_a_cold_one() {
    let rng = &mut Rng::with_seed(3);
    for method in METHODS {
        // One solver throughout, so that it also meets graphs it has not seen.
        let mut solver = Solver::with_method(method);
        for _ in 0..600 {
            let shape = Shape::random(rng, 30);
            let mut problem = shape.problem(rng);
            for _ in 0..10 {
                assert_eq!(proved(&problem, solver.solve(&problem)), proved(&problem, problem.solve()));
                move_supply(&mut problem, rng.usize(..shape.nodes), rng.usize(..shape.nodes), 1);
                for _ in 0..[0, 1, 10][rng.usize(..3)].min(shape.arcs) {
                    let arc = rng.usize(..shape.arcs);
                    shape.redraw_arc(rng, &mut problem, arc);
                }
            }
        }
    }
}

#[test]
fn a_warm_start_notices_other_ends() {
    let mut solver = Solver::new();
    assert_eq!(solver.solve(&problem_of(&[1, -1, 0], &[(0, 1, 1, 5)])).unwrap().cost(), 5);
    assert!(matches!(solver.solve(&problem_of(&[1, -1, 0], &[(0, 2, 1, 5)])), Err(Error::Infeasible { .. })));
}

#[test]
fn a_warm_start_keeps_a_flow_that_is_still_cheapest() {
    let mut problem = problem_of(&[1, 0, 0, -1], &[(0, 1, 1, 1), (1, 3, 1, 1), (0, 2, 1, 1), (2, 3, 1, 1)]);
    for (dearer, flows) in [(0, [0, 0, 1, 1]), (2, [1, 1, 0, 0])] {
        let mut solver = Solver::new();
        for cost in [2, 1] {
            problem.set_cost(dearer, cost);
            assert_eq!(solver.solve(&problem).unwrap().flows(), flows);
        }
    }
}

#[test]
fn costs_may_fill_the_safe_range() {
    let rng = &mut Rng::with_seed(4);
    let mut solved = 0;
    for _ in 0..3000 {
        let shape = Shape { amount: 1, ..Shape::random(rng, 6) };
        let mut problem = shape.problem(rng);
        let mut solver = Solver::new();
        for _ in 0..4 {
            let mut left = (1 << 60) - 1;
            for arc in 0..shape.arcs {
                let cost = rng.i64(0..=left);
                left -= cost;
                problem.set_cost(arc, if rng.u8(..4) == 0 { -cost } else { cost });
            }
            let outcome = agreed(&problem);
            assert_eq!(proved(&problem, solver.solve(&problem)), outcome);
            solved += usize::from(outcome.is_ok());
        }
    }
    assert!(solved > 5000);
}

#[test]
fn amounts_may_fill_the_safe_range() {
    let amount = (1 << 61) - 1;
    let arcs = [(0, 1, UNLIMITED, 1), (1, 2, UNLIMITED - 1, 1), (0, 2, 5, 0), (2, 0, UNLIMITED, 0)];
    assert_eq!(agreed(&problem_of(&[amount, 0, -amount], &arcs)), Ok(2 * (amount - 5)));
}

#[test]
fn overflow_is_an_error() {
    for (amount, capacity, cost) in [
        (1, 1, 1 << 60),
        (1, 1, i64::MIN),
        (i64::MAX, UNLIMITED, 0),
        (1 << 40, UNLIMITED, 1 << 40),
        (1, UNLIMITED - 1, -1),
    ] {
        assert_eq!(agreed(&problem_of(&[amount, -amount], &[(0, 1, capacity, cost)])), Err("overflow"));
    }
    let mut problem = problem_of(&[0, 0], &[(0, 1, 5, 1)]);
    problem.set_lower_bound(0, i64::MIN);
    assert_eq!(agreed(&problem), Err("overflow"));
}

#[test]
fn malformed_problems_are_named() {
    assert!(matches!(problem_of(&[2, -3], &[]).solve(), Err(Error::Unbalanced { surplus: -1, .. })));
    let arcs = [(0, 1, 1, 1), (0, 1, -1, 1)];
    assert!(matches!(problem_of(&[0, 0], &arcs).solve(), Err(Error::InvalidBounds { arc: 1, .. })));
    assert_eq!(agreed(&Problem::new(0)), Ok(0));
}

#[test]
fn verify_finds_each_violation() {
    let solution = dissertation_example().solve().unwrap();
    let verdict = |change: fn(&mut Problem)| {
        let mut problem = dissertation_example();
        change(&mut problem);
        solution.verify(&problem)
    };
    assert_eq!(verdict(|problem| *problem = Problem::new(4)), Err(Violation::Size));
    assert_eq!(verdict(|problem| problem.set_capacity(1, 4)), Err(Violation::Bounds(1)));
    assert_eq!(verdict(|problem| problem.set_lower_bound(3, 3)), Err(Violation::Bounds(3)));
    assert_eq!(verdict(|problem| problem.set_supply(1, 1)), Err(Violation::Conservation(1)));
    assert_eq!(verdict(|problem| problem.set_capacity(2, 4)), Err(Violation::Slackness(2)));
    assert_eq!(verdict(|problem| problem.set_cost(3, 7)), Err(Violation::Slackness(3)));
    assert_eq!(verdict(|problem| problem.set_cost(2, 0)), Err(Violation::Cost));
}

#[test]
fn a_long_path_of_negative_arcs_needs_no_stack() {
    let nodes = 200_000;
    let mut problem = Problem::new(nodes);
    for node in 1..nodes {
        problem.add_arc(node, node - 1, UNLIMITED, -1);
    }
    move_supply(&mut problem, nodes - 1, 0, 3);
    assert_eq!(proved(&problem, problem.solve()), Ok(-3 * (nodes as i64 - 1)));
    problem.add_arc(0, nodes - 1, UNLIMITED, 0);
    assert_eq!(proved(&problem, problem.solve()), Err("unbounded"));
}
