//! Lowers potentials until no arc that is too wide to fill has a negative reduced cost, or finds a negative cycle.
//!
//! This is Bellman-Ford with Tarjan's subtree disassembly: when a node improves, the nodes that owe their value to it
//! leave the tree and wait to be improved in turn. O(nodes × arcs) at worst, and close to linear in practice.

use std::collections::VecDeque;

use crate::problem::Arc;

/// Repairs `potentials` over the arcs whose span is at least `wide`. The error is a negative cycle of such arcs.
pub(crate) fn repair(arcs: &[Arc], wide: i64, potentials: &mut [i64]) -> Result<(), Vec<usize>> {
    let improves =
        |arc: &Arc, potentials: &[i64]| arc.cost + potentials[arc.from as usize] < potentials[arc.to as usize];
    if !arcs.iter().any(|arc| arc.span() >= wide && improves(arc, potentials)) {
        return Ok(());
    }
    let node_count = potentials.len();
    let mut first_arc = vec![None; node_count];
    let mut next_arc = vec![None; arcs.len()];
    for (index, arc) in arcs.iter().enumerate().filter(|(_, arc)| arc.span() >= wide) {
        next_arc[index] = first_arc[arc.from as usize].replace(index as u32);
    }

    // The tree is a ring in preorder through an extra root. Depth 0 marks the root and the nodes outside the tree.
    let ring = node_count + 1;
    let mut next: Vec<usize> = (0..ring).map(|node| (node + 1) % ring).collect();
    let mut previous: Vec<usize> = (0..ring).map(|node| (node + node_count) % ring).collect();
    let mut depth = vec![1_u32; ring];
    depth[node_count] = 0;
    let mut parent_arc = vec![0; node_count];
    let mut queued = vec![true; node_count];
    let mut queue: VecDeque<usize> = (0..node_count).collect();

    while let Some(from) = queue.pop_front() {
        queued[from] = false;
        if depth[from] == 0 {
            continue;
        }
        for index in std::iter::successors(first_arc[from], |&index| next_arc[index as usize]) {
            let (index, arc) = (index as usize, &arcs[index as usize]);
            if !improves(arc, potentials) {
                continue;
            }
            let to = arc.to as usize;
            if depth[to] != 0 {
                let mut after = next[to];
                while depth[after] > depth[to] {
                    depth[after] = 0;
                    after = next[after];
                }
                if from == to || depth[from] == 0 {
                    return Err(cycle_closed_by(index, arcs, &parent_arc));
                }
                next[previous[to]] = after;
                previous[after] = previous[to];
            }
            potentials[to] = potentials[from] + arc.cost;
            (parent_arc[to], depth[to]) = (index, depth[from] + 1);
            (previous[to], next[to]) = (from, next[from]);
            previous[next[from]] = to;
            next[from] = to;
            if !std::mem::replace(&mut queued[to], true) {
                queue.push_back(to);
            }
        }
    }
    Ok(())
}

fn cycle_closed_by(closing: usize, arcs: &[Arc], parent_arc: &[usize]) -> Vec<usize> {
    let before = |&arc: &usize| (arcs[arc].from != arcs[closing].to).then(|| parent_arc[arcs[arc].from as usize]);
    let mut cycle: Vec<usize> = std::iter::successors(Some(closing), before).collect();
    cycle.reverse();
    cycle
}
