use crate::graphs::{Edges, brute_force, components, random, weight};
use cpp_matching::{Error, Violation, perfect_matching};
use fastrand::Rng;

/// The optimum, or `None`; either way the proof is checked.
fn proved(node_count: usize, edges: &Edges) -> Option<i64> {
    match perfect_matching(node_count, edges) {
        Ok(matching) => {
            assert_eq!(matching.verify(node_count, edges), Ok(()));
            for (a, b, _) in matching.edges().iter().map(|&edge| edges[edge]) {
                assert_eq!((matching.mates()[a], matching.mates()[b]), (b, a));
            }
            Some(matching.cost())
        }
        Err(Error::NoPerfectMatching { barrier, .. }) => {
            let odd = components(node_count, edges, &barrier).iter().filter(|nodes| nodes.len() % 2 == 1).count();
            assert!(odd > barrier.len());
            None
        }
        Err(error) => panic!("{error}"),
    }
}

#[test]
fn agrees_with_brute_force_over_the_whole_safe_range() {
    for seed in 0..6000 {
        let rng = &mut Rng::with_seed(seed);
        let (node_count, edge_count) = (2 * rng.usize(1..6) - usize::from(seed % 11 == 0), rng.usize(..35));
        let mut edges = random(rng, node_count, edge_count, seed);
        edges.iter_mut().filter(|_| seed % 5 < 2 && rng.bool()).for_each(|edge| edge.2 *= -1);
        if rng.bool() {
            let largest = edges.iter().map(|edge| edge.2.abs()).fold(1, i64::max);
            edges.iter_mut().for_each(|edge| edge.2 *= (1 << 57) / node_count as i64 / largest);
        }
        assert_eq!(proved(node_count, &edges), brute_force(node_count, &edges, true)[(1 << node_count) - 1], "{seed}");
    }
}

#[test]
fn sparse_graphs_are_proved_optimal_or_infeasible() {
    for seed in 0..2000 {
        let rng = &mut Rng::with_seed(seed);
        let (node_count, density) = (2 * rng.usize(5..if seed % 20 == 1 { 2000 } else { 150 }), rng.usize(1..6));
        let mut edges = random(rng, node_count, density * node_count, seed);
        let planted = seed % 5 > 0;
        if planted {
            edges.extend((0..node_count / 2).map(|pair| (2 * pair, 2 * pair + 1, weight(rng, seed))));
        }
        if seed % 7 < 3 {
            let largest = edges.iter().map(|edge| edge.2).fold(1, i64::max);
            edges
                .iter_mut()
                .for_each(|edge| edge.2 = (2 * edge.2 - largest) * ((1 << 57) / node_count as i64 / largest));
        }
        assert!(proved(node_count, &edges).is_some() || !planted);
    }
}

#[test]
fn dense_graphs_are_proved_optimal_or_infeasible() {
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let (node_count, towns) = (2 * rng.usize(30..90), rng.i32(1..8));
        let points: Vec<(i32, i32)> =
            (0..node_count).map(|_| (rng.i32(0..towns) * 900 + rng.i32(0..200), rng.i32(0..200))).collect();
        let distance =
            |a: usize, b: usize| f64::from(points[a].0 - points[b].0).hypot((points[a].1 - points[b].1).into());
        let pairs = (0..node_count).flat_map(|a| (0..=a).map(move |b| (a, b)));
        let sign = if seed % 4 == 0 { -1 } else { 1 };
        let mut edges: Edges = pairs.map(|(a, b)| (a, b, sign * distance(a, b) as i64)).collect();
        assert!(proved(node_count, &edges).is_some());
        let side = node_count / 2 - rng.usize(..2);
        edges.retain(|&(a, b, _)| (a < side) != (b < side));
        assert_eq!(proved(node_count, &edges).is_some(), 2 * side == node_count);
    }
}

#[test]
fn long_shapes_need_no_stack() {
    let count = 200_000;
    let mut path: Edges = (1..count).map(|node| (node - 1, node, node as i64 % 2)).collect();
    assert_eq!(proved(count, &path), Some(100_000));
    path.push((0, count - 1, 7));
    assert_eq!(proved(count, &path), Some(7));
    let star: Edges = (1..count).map(|node| (0, node, 1)).collect();
    assert!(matches!(perfect_matching(count, &star), Err(Error::NoPerfectMatching { barrier, .. }) if barrier == [0]));
}

#[test]
fn bad_input_is_named() {
    assert_eq!(proved(0, &Vec::new()), Some(0));
    assert_eq!(perfect_matching(2, &[(5, 0, 1)]), Err(Error::EndOutOfRange { edge: 0, node: 5 }));
    assert_eq!(perfect_matching(2, &[(0, 1, 1), (0, 1, i64::MIN)]), Err(Error::Overflow { edge: 1 }));
}

#[test]
fn verify_rejects_another_problem() {
    let matching = perfect_matching(2, &[(0, 1, 4)]).unwrap();
    assert_eq!(matching.verify(2, &[(0, 1, 4), (1, 0, 3)]), Err(Violation::OverloadedEdge { edge: 1 }));
    assert_eq!(matching.verify(2, &[(0, 0, 4)]), Err(Violation::Degree { node: 0 }));
    assert_eq!(matching.verify(4, &[(0, 1, 4)]), Err(Violation::DifferentProblem));
}
