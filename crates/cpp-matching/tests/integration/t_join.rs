use crate::graphs::{Edges, brute_force, components, grid, odd_nodes, random, weight};
use cpp_matching::{Error, TJoin, Violation, t_join};
use fastrand::Rng;

fn verified(node_count: usize, edges: &[(usize, usize, i64)], terminals: &[usize]) -> TJoin {
    let join = t_join(node_count, edges, terminals).unwrap();
    assert_eq!(join.verify(node_count, edges, terminals), Ok(()));
    join
}

#[test]
fn agrees_with_brute_force() {
    for seed in 0..6000 {
        let rng = &mut Rng::with_seed(seed);
        let (node_count, edge_count) = (rng.usize(1..10), rng.usize(..22));
        let edges = random(rng, node_count, edge_count, seed);
        let mask = rng.usize(..1 << node_count);
        let mask = if seed % 7 == 0 { mask } else { mask ^ (mask.count_ones() as usize % 2) };
        let terminals: Vec<usize> = (0..node_count).filter(|node| mask >> node & 1 == 1).collect();
        if let Some(cost) = brute_force(node_count, &edges, false)[mask] {
            assert_eq!(verified(node_count, &edges, &terminals).cost(), cost, "seed {seed}");
        } else {
            let Err(Error::OddComponent { nodes }) = t_join(node_count, &edges, &terminals) else { panic!("{seed}") };
            assert!(components(node_count, &edges, &[]).contains(&nodes));
            assert_eq!(nodes.iter().filter(|node| terminals.contains(node)).count() % 2, 1);
        }
    }
}

#[test]
fn larger_graphs_are_proved_optimal() {
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let side = rng.usize(3..if seed % 50 == 0 { 70 } else { 22 });
        let (node_count, density) = (side * side, rng.usize(1..5));
        let edges =
            if rng.bool() { grid(rng, side, seed) } else { random(rng, node_count, density * node_count, seed) };
        let share = [1, 2, 30][rng.usize(..3)];
        verified(node_count, &edges, &odd_nodes(node_count, edges.iter().filter(|_| rng.usize(..share) == 0)));
    }
}

#[test]
fn listed_sets_are_a_packing_of_odd_cuts() {
    for seed in 0..200 {
        let edges = grid(&mut Rng::with_seed(seed), 6, seed);
        let terminals = odd_nodes(36, &edges);
        let join = verified(36, &edges, &terminals);
        let mut room: Vec<i64> = edges.iter().map(|edge| 2 * edge.2).collect();
        for (position, set) in join.duals().sets().iter().enumerate() {
            let nodes = join.duals().nodes(position);
            assert_eq!(nodes.iter().filter(|node| terminals.contains(node)).count() % 2, 1);
            for (room, (a, b, _)) in room.iter_mut().zip(&edges) {
                *room -= i64::from(nodes.contains(a) != nodes.contains(b)) * set.twice_value();
            }
        }
        assert!(room.iter().all(|&room| room >= 0));
        assert!(join.edges().iter().all(|&edge| room[edge] == 0));
    }
}

#[test]
fn long_shapes_need_no_stack() {
    let count = 200_000;
    let everyone: Vec<usize> = (0..count).collect();
    let cycle: Edges = (0..count).map(|node| (node, (node + 1) % count, 1)).collect();
    let star: Edges = (1..count).map(|node| (0, node, 1)).collect();
    assert_eq!(verified(count, &cycle[1..], &[0, 1]).cost(), 199_999);
    assert_eq!(verified(count, &cycle, &[0, count / 2]).cost(), 100_000);
    assert_eq!(verified(count, &cycle, &everyone).cost(), 100_000);
    let chorded = [&cycle[..], &[(0, 2, 5)]].concat();
    assert_eq!(verified(count, &chorded, &[0, count / 2]).cost(), 100_000);
    assert_eq!(verified(count, &star, &everyone).cost(), 199_999);
}

#[test]
fn cycles_are_proved_optimal() {
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let count = rng.usize(3..60);
        let mut cycle: Edges = (0..count).map(|node| (node, (node + 1) % count, weight(rng, seed))).collect();
        rng.shuffle(&mut cycle);
        verified(count, &cycle, &odd_nodes(count, cycle.iter().filter(|_| rng.bool())));
    }
}

#[test]
fn a_hub_inside_one_block_is_proved_optimal() {
    for seed in 0..12 {
        let (rng, count) = (&mut Rng::with_seed(seed), 2000);
        let mut wheel: Edges = (1..count).map(|node| (0, node, weight(rng, seed))).collect();
        wheel.extend((2..count).map(|node| (node - 1, node, 3 * weight(rng, seed + seed / 6))));
        verified(count, &wheel, &Vec::from_iter(0..count));
    }
}

#[test]
fn the_whole_safe_range_is_exact() {
    for seed in 0..2000 {
        let rng = &mut Rng::with_seed(seed);
        let edge_count = rng.usize(3..14);
        let edges = random(rng, 6, edge_count, seed);
        let terminals = odd_nodes(6, edges.iter().filter(|_| rng.bool()));
        let scale = (1 << 60) / edges.iter().map(|edge| edge.2).sum::<i64>().max(1);
        let scaled: Edges = edges.iter().map(|&(a, b, weight)| (a, b, weight * scale)).collect();
        assert_eq!(verified(6, &scaled, &terminals).cost(), verified(6, &edges, &terminals).cost() * scale);
    }
}

#[test]
fn bad_input_is_named() {
    assert_eq!(verified(0, &[], &[]).cost(), 0);
    assert_eq!(t_join(2, &[(0, 2, 1)], &[]), Err(Error::EndOutOfRange { edge: 0, node: 2 }));
    assert_eq!(t_join(2, &[], &[2]), Err(Error::TerminalOutOfRange { node: 2 }));
    assert_eq!(t_join(2, &[], &[1, 1]), Err(Error::RepeatedTerminal { node: 1 }));
    assert_eq!(t_join(2, &[(0, 1, -1)], &[]), Err(Error::NegativeWeight { edge: 0 }));
    assert_eq!(t_join(2, &[(0, 1, 1 << 60), (0, 1, i64::MAX)], &[]), Err(Error::Overflow { edge: 1 }));
    assert_eq!(t_join(usize::MAX, &[], &[]), Err(Error::TooLarge));
}

#[test]
fn verify_rejects_another_problem() {
    let join = verified(3, &[(0, 1, 2), (1, 2, 2), (0, 2, 5)], &[0, 2]);
    let shortcut = [(0, 1, 2), (1, 2, 2), (0, 2, 3)];
    assert_eq!(join.verify(3, &shortcut, &[0, 2]), Err(Violation::OverloadedEdge { edge: 2 }));
    assert_eq!(join.verify(3, &shortcut, &[0, 1]), Err(Violation::Degree { node: 1 }));
    assert_eq!(join.verify(3, &[(0, 1, 2), (1, 2, 3)], &[0, 2]), Err(Violation::Cost));
    assert_eq!(join.verify(3, &[], &[0, 2]), Err(Violation::DifferentProblem));
}
