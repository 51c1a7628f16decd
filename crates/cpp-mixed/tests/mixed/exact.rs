use cpp_graph::Graph;
use cpp_mixed::{Algorithm, Certificate, Options, solve};
use fastrand::Rng;

use crate::dissertation::run;
use crate::support::{mixed_graph, optimum, varied};

fn assert_exact(graph: &Graph, seed: u64) {
    let best = optimum(graph).unwrap();
    let mut options = Options::default();
    options.certificate = true;
    let default = solve(graph, &options).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
    assert!(default.lower_bound <= best && best <= default.cost, "seed {seed}");
    let certificate = default.certificate.unwrap();
    let checked = Certificate::new(graph, certificate.potentials().to_vec(), certificate.denominator()).unwrap();
    assert!(checked == certificate && checked.lower_bound() <= default.lower_bound, "seed {seed}");

    options.effort.gap = Some(0.0);
    let exact = solve(graph, &options).unwrap();
    assert_eq!((exact.cost, exact.lower_bound), (best, best), "seed {seed}");
    assert_eq!(exact.route.validate_closed(graph), Ok(best));
}

#[test]
fn gap_zero_proves_the_optimum_of_mixed_graphs() {
    for seed in 0..3000 {
        let graph = mixed_graph(&mut Rng::with_seed(seed), 7, 11);
        assert_exact(&graph, seed);
        assert!(run(&graph, Algorithm::Auto).unwrap().cost <= run(&graph, Algorithm::MixedA).unwrap().cost);
    }
}

#[test]
fn gap_zero_proves_the_optimum_with_optional_links_and_uneven_costs() {
    for seed in 0..3000 {
        let random = &mut Rng::with_seed(seed);
        assert_exact(&varied(&mixed_graph(random, 10, 20), random), seed);
    }
}
