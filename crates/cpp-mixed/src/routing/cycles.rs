//! A plan as closed walks, by Hierholzer's method. O(moves).

use cpp_graph::NodeId;

use crate::lists::Lists;
use crate::model::{Model, Plan, Way};

/// One pass, or one task done.
#[derive(Clone, Copy)]
pub struct Move {
    pub way: Way,
    pub is_task: bool,
}

/// One closed walk for each connected part of the plan that has a task.
pub fn cycles(model: &Model, plan: &Plan) -> Vec<Vec<Move>> {
    let repeated = |(index, (way, count)): (usize, (Way, u32))| {
        std::iter::repeat_n(Move { way, is_task: index < model.tasks.len() }, count as usize)
    };
    let moves: Vec<Move> = model.moves(plan).enumerate().flat_map(repeated).collect();
    let exits =
        Lists::grouped(model.node_count(), (0_u32..).zip(&moves).map(|(index, exit)| (exit.way.from.index(), index)));
    let mut taken = vec![0; model.node_count()];
    let mut walk = |mut node: NodeId| {
        let (mut trail, mut cycle) = (Vec::new(), Vec::new());
        loop {
            if let Some(&exit) = exits[node.index()].get(taken[node.index()]) {
                taken[node.index()] += 1;
                trail.push(moves[exit as usize]);
                node = moves[exit as usize].way.to;
            } else if let Some(last) = trail.pop() {
                node = last.way.from;
                cycle.push(last);
            } else {
                cycle.reverse();
                return cycle;
            }
        }
    };
    moves[..model.tasks.len()].iter().map(|task| walk(task.way.from)).filter(|cycle| !cycle.is_empty()).collect()
}
