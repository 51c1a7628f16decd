//! The instances: the problems that a route poses on a city, and shapes that are not streets. All are seeded.

use anyhow::Result;
use cpp_flow::{Problem, UNLIMITED};
use fastrand::Rng;

use super::instance::{Edge, Instance};
use crate::bench::city::City;

fn move_supply(problem: &mut Problem, from: usize, to: usize, amount: i64) {
    problem.set_supply(from, problem.supply(from) + amount);
    problem.set_supply(to, problem.supply(to) - amount);
}

/// The flow that balances a city once each street is driven as listed. If `may_turn`, a two-way street can be turned
/// round for free, which is the balanced variation; if not, this is the directed postman's flow.
pub fn street_flow(city: &City, may_turn: bool) -> Problem {
    let mut problem = Problem::new(city.node_count);
    for street in &city.streets {
        move_supply(&mut problem, street.to, street.from, 1);
        problem.add_arc(street.from, street.to, UNLIMITED, street.cost);
        if !street.one_way {
            problem.add_arc(street.to, street.from, UNLIMITED, street.cost);
            if may_turn {
                problem.add_arc(street.to, street.from, 2, 0);
            }
        }
    }
    problem
}

/// Postman flows that each differ from the last by turning round one random street in a hundred.
pub fn street_flow_series(city: &City) -> Instance {
    let mut rng = Rng::with_seed(1);
    let mut streets = city.streets.clone();
    let mut series = vec![street_flow(city, false)];
    for step in 0..5 {
        let mut problem = series[step].clone();
        for street in streets.iter_mut().filter(|street| !street.one_way && rng.u8(..100) == 0) {
            move_supply(&mut problem, street.from, street.to, 2);
            std::mem::swap(&mut street.from, &mut street.to);
        }
        series.push(problem);
    }
    Instance::FlowSeries(series)
}

/// The T-join of the even variation.
pub fn street_join(city: &City) -> Instance {
    join_of_odd_nodes(
        city.node_count,
        city.streets.iter().map(|street| (street.from, street.to, street.cost)).collect(),
    )
}

/// The T-join of the lower bound: its weights are the balancing flow's reduced costs, full of zeros and ties.
pub fn reduced_street_join(city: &City) -> Result<Instance> {
    let solution = street_flow(city, true).solve()?;
    let potentials = solution.potentials();
    let edges = city.streets.iter().map(|street| {
        let rise = potentials[street.to] - potentials[street.from];
        (street.from, street.to, street.cost - if street.one_way { rise } else { rise.abs() })
    });
    Ok(join_of_odd_nodes(city.node_count, edges.collect()))
}

fn join_of_odd_nodes(node_count: usize, edges: Vec<Edge>) -> Instance {
    let mut odd = vec![false; node_count];
    for &(a, b, _) in &edges {
        odd[a] ^= true;
        odd[b] ^= true;
    }
    Instance::Join { node_count, edges, terminals: (0..node_count).filter(|&node| odd[node]).collect() }
}

pub fn with_costs(mut city: City, mut cost: impl FnMut(&mut Rng) -> i64) -> City {
    let mut rng = Rng::with_seed(2);
    city.streets.iter_mut().for_each(|street| street.cost = cost(&mut rng));
    city
}

/// Eight random arcs a node, among them a dear ring that makes any supplies feasible.
pub fn sparse_flow(node_count: usize, pairs: usize, largest_amount: i64) -> Instance {
    let mut rng = Rng::with_seed(3);
    let mut problem = Problem::new(node_count);
    for node in 0..node_count {
        problem.add_arc(node, (node + 1) % node_count, UNLIMITED, 10_000);
        for _ in 0..7 {
            let other = (node + rng.usize(1..node_count)) % node_count;
            problem.add_arc(node, other, rng.i64(1..=largest_amount), rng.i64(1..=10_000));
        }
    }
    for _ in 0..pairs {
        move_supply(&mut problem, rng.usize(..node_count), rng.usize(..node_count), rng.i64(1..=largest_amount));
    }
    Instance::Flow(problem)
}

/// The rounded distance between any two of `count` random points in a square.
fn random_distances(count: usize) -> impl Fn(usize, usize) -> i64 {
    let mut rng = Rng::with_seed(4);
    let points: Vec<_> = (0..count).map(|_| (rng.i64(0..100_000), rng.i64(0..100_000))).collect();
    move |a, b| ((points[a].0 - points[b].0).pow(2) + (points[a].1 - points[b].1).pow(2)).isqrt()
}

/// Every source joined to every sink in the plane. With amounts of 1 this is the assignment problem.
pub fn transportation(side: usize, largest_amount: i64) -> Instance {
    let mut rng = Rng::with_seed(5);
    let distance = random_distances(2 * side);
    let mut problem = Problem::new(2 * side);
    for source in 0..side {
        for sink in side..2 * side {
            problem.add_arc(source, sink, UNLIMITED, distance(source, sink));
        }
        move_supply(&mut problem, source, side + source, 1);
        move_supply(&mut problem, source, side + rng.usize(..side), rng.i64(0..largest_amount));
    }
    Instance::Flow(problem)
}

/// Random edges round a hidden perfect matching.
pub fn sparse_matching(node_count: usize, largest_cost: i64) -> Instance {
    let mut rng = Rng::with_seed(6);
    let mut order: Vec<usize> = (0..node_count).collect();
    rng.shuffle(&mut order);
    let mut edges: Vec<Edge> = order.chunks(2).map(|pair| (pair[0], pair[1], rng.i64(1..=largest_cost))).collect();
    for node in (0..node_count).cycle().take(4 * node_count) {
        edges.push((node, (node + rng.usize(1..node_count)) % node_count, rng.i64(1..=largest_cost)));
    }
    Instance::Matching { node_count, edges }
}

pub fn geometric_matching(node_count: usize) -> Instance {
    let distance = random_distances(node_count);
    let pairs = (0..node_count).flat_map(|a| (0..a).map(move |b| (a, b)));
    Instance::Matching { node_count, edges: pairs.map(|(a, b)| (a, b, distance(a, b))).collect() }
}

/// A graph with next to no choice of paths.
#[derive(Clone, Copy)]
pub enum Thin {
    Path,
    Cycle,
    Star,
}

impl Thin {
    const NODES: usize = 1_000_000;

    fn edges(self) -> Vec<Edge> {
        let mut rng = Rng::with_seed(7);
        let ends = |node| match self {
            Self::Path | Self::Cycle => (node - 1, node % Self::NODES),
            Self::Star => (0, node),
        };
        let count = Self::NODES - usize::from(!matches!(self, Self::Cycle));
        (1..=count).map(ends).map(|(a, b)| (a, b, rng.i64(1..=1000))).collect()
    }

    /// Half of the nodes, at random.
    fn terminals() -> Vec<usize> {
        let mut nodes: Vec<usize> = (0..Self::NODES).collect();
        Rng::with_seed(8).shuffle(&mut nodes);
        nodes.truncate(Self::NODES / 2);
        nodes
    }

    pub fn flow(self) -> Instance {
        let mut problem = Problem::new(Self::NODES);
        for (a, b, cost) in self.edges() {
            problem.add_arc(a, b, UNLIMITED, cost);
            problem.add_arc(b, a, UNLIMITED, cost);
        }
        Self::terminals().chunks(2).for_each(|pair| move_supply(&mut problem, pair[0], pair[1], 1));
        Instance::Flow(problem)
    }

    pub fn join(self) -> Instance {
        Instance::Join { node_count: Self::NODES, edges: self.edges(), terminals: Self::terminals() }
    }

    /// A star has none.
    pub fn matching(self) -> Instance {
        Instance::Matching { node_count: Self::NODES, edges: self.edges() }
    }
}
