use cpp_graph::{Graph, Link, NodeId, Unreachable};
use cpp_mixed::{Algorithm, Error, Options, Solution, solve};

use crate::support::{mixed_graph, optimum};

pub fn run(graph: &Graph, algorithm: Algorithm) -> Result<Solution, Error> {
    let mut options = Options::default();
    options.algorithm = algorithm;
    solve(graph, &options)
}

#[test]
fn mixed_a_is_within_five_thirds_of_the_optimum() {
    let mut above = 0;
    for seed in 0..1500 {
        let graph = mixed_graph(&mut fastrand::Rng::with_seed(seed), 6, 9);
        let best = optimum(&graph).unwrap();
        let [first, second, both] = [Algorithm::Mixed1A, Algorithm::Mixed2A, Algorithm::MixedA]
            .map(|algorithm| run(&graph, algorithm).unwrap());
        for solution in [&first, &second, &both] {
            assert_eq!(solution.route.validate_closed(&graph), Ok(solution.cost));
            assert!(solution.lower_bound <= best && best <= solution.cost, "seed {seed}");
        }
        assert_eq!(both.cost, first.cost.min(second.cost));
        assert!(3 * both.cost <= 5 * best, "seed {seed}");
        above += usize::from(both.cost > best);
    }
    assert!(above > 0, "the graphs are too easy to tell anything");
}

#[test]
fn a_trap_is_refused_with_its_witness() {
    let [a, b, c] = [0, 1, 2].map(NodeId::new);
    let graph = Graph::from_links(3, [Link::edge(a, b, 1), Link::arc(b, c, 1)]).unwrap();
    for &algorithm in Algorithm::ALL {
        assert_eq!(run(&graph, algorithm), Err(Error::Unreachable(Unreachable { from: c, to: a })));
    }
}
