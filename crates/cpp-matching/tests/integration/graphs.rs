//! Seeded graphs, and plain ways to look at them.

use fastrand::Rng;

pub type Edges = Vec<(usize, usize, i64)>;

/// A weight of one of several kinds: ties, zeros, a wide range, and tiny beside large.
pub fn weight(rng: &mut Rng, kind: u64) -> i64 {
    match kind % 6 {
        0 => 1,
        1 => rng.i64(0..4),
        2 => rng.i64(1..20),
        3 => rng.i64(1..1_000_000),
        4 => rng.i64(-100..100).max(0),
        _ if rng.bool() => rng.i64(0..30),
        _ => rng.i64(1..200) << 16,
    }
}

/// Edges between any two nodes, with loops and parallels.
pub fn random(rng: &mut Rng, node_count: usize, edge_count: usize, kind: u64) -> Edges {
    (0..edge_count).map(|_| (rng.usize(..node_count), rng.usize(..node_count), weight(rng, kind))).collect()
}

/// A square grid without a fifth of its edges.
pub fn grid(rng: &mut Rng, side: usize, kind: u64) -> Edges {
    let across = (0..side * side).filter(|node| (node + 1) % side != 0).map(|node| (node, node + 1));
    let down = (0..side * (side - 1)).map(|node| (node, node + side));
    let mut edges: Edges = across.chain(down).map(|(a, b)| (a, b, weight(rng, kind))).collect();
    edges.retain(|_| rng.u8(..5) > 0);
    edges
}

pub fn odd_nodes<'a>(node_count: usize, edges: impl IntoIterator<Item = &'a (usize, usize, i64)>) -> Vec<usize> {
    let mut odd = vec![false; node_count];
    for &(a, b, _) in edges {
        odd[a] ^= true;
        odd[b] ^= true;
    }
    (0..node_count).filter(|&node| odd[node]).collect()
}

/// The connected components once `removed` is gone, each ascending.
pub fn components(node_count: usize, edges: &Edges, removed: &[usize]) -> Vec<Vec<usize>> {
    let mut label: Vec<usize> = (0..node_count).collect();
    for &(a, b, _) in edges.iter().filter(|(a, b, _)| !removed.contains(a) && !removed.contains(b)) {
        let (old, new) = (label[a], label[b]);
        label.iter_mut().filter(|label| **label == old).for_each(|label| *label = new);
    }
    let with_label =
        |wanted| (0..node_count).filter(|node| label[*node] == wanted && !removed.contains(node)).collect();
    (0..node_count).map(with_label).filter(|nodes: &Vec<usize>| !nodes.is_empty()).collect()
}

/// For each set of nodes as a bit mask, the cheapest edges whose odd nodes it is; with `disjoint`, edges share no node.
pub fn brute_force(node_count: usize, edges: &Edges, disjoint: bool) -> Vec<Option<i64>> {
    let mut best = vec![None; 1 << node_count];
    best[0] = Some(0);
    for &(a, b, weight) in edges.iter().filter(|(a, b, _)| a != b) {
        let ends = 1 << a | 1 << b;
        for (mask, cost) in best.clone().into_iter().enumerate().filter(|(mask, _)| !disjoint || mask & ends == 0) {
            best[mask ^ ends] = best[mask ^ ends].into_iter().chain(cost.map(|cost| cost + weight)).min();
        }
    }
    best
}
