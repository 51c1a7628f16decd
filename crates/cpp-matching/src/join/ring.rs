//! A block that is one cycle, in O(n).
//!
//! The terminals cut the cycle into stretches of two alternating classes, and each class is a T-join. An arc of nodes
//! is T-odd when its two boundary edges differ in class. Pairing off the weights of the classes like brackets gives
//! nested arcs that use up the lighter class, which proves it optimal.

use crate::Duals;
use crate::graph::NONE;

/// Edge `i` joins nodes `i` and `i + 1`, and the last returns to node 0. Calls `choose` with each edge of a cheapest
/// T-join, and replaces `duals` with its proof.
pub(super) fn solve(weights: &[i64], is_terminal: &[bool], duals: &mut Duals, mut choose: impl FnMut(usize)) {
    let classes = is_terminal.iter().scan(false, |class, &terminal| {
        *class ^= terminal;
        Some(*class)
    });
    // The weight that has no partner yet, by edge. It is all of the heavier class so far.
    let mut unpaired: Vec<(usize, i64)> = Vec::new();
    let mut heavier = false;
    let mut arcs = Vec::new();
    for (edge, class) in classes.clone().enumerate() {
        let mut left = weights[edge];
        while left > 0
            && class != heavier
            && let Some((opening, spare)) = unpaired.last_mut()
        {
            let value = left.min(*spare);
            arcs.push((*opening, edge, value));
            left -= value;
            *spare -= value;
            unpaired.pop_if(|(_, spare)| *spare == 0);
        }
        if left > 0 {
            unpaired.push((edge, left));
            heavier = class;
        }
    }
    classes.enumerate().filter(|&(_, class)| class != heavier).for_each(|(edge, _)| choose(edge));

    duals.clear(weights.len());
    let mut around: Vec<(usize, u32)> = Vec::new();
    for node in (1..weights.len()).rev() {
        while around.pop_if(|(opening, _)| *opening == node).is_some() {}
        let mut set = around.last().map_or(NONE, |&(_, set)| set);
        while let Some((opening, _, value)) = arcs.pop_if(|(_, closing, _)| *closing == node) {
            set = duals.nest(set, 2 * value);
            around.push((opening, set));
        }
        duals.innermost[node as u32] = set;
    }
}
