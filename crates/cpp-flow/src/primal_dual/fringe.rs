//! The parts of a graph that need no search: dead ends, and rings that touch nothing but dead ends.
//!
//! The flow into a dead end is forced. The flows round a ring have one degree of freedom, in which the cost is convex,
//! so a sweep over its breakpoints finds the best. Searches would take a round for each unit of flow along such long, thin parts.

use super::residual::{HIDDEN, Residual, UNREACHED};

#[derive(Clone, Debug)]
pub(super) struct Fringe {
    /// Each dead end's node and its step towards the rest, outermost first.
    twigs: Vec<(u32, u32)>,
    /// The nodes of each ring in order, each with its step to the next.
    rings: Vec<Vec<(u32, u32)>>,
}

impl Fringe {
    pub const NONE: Self = Self { twigs: Vec::new(), rings: Vec::new() };

    pub fn of(graph: &Residual) -> Self {
        let count = graph.node_count();
        let mut degrees: Vec<u32> = (0..count).map(|node| graph.steps_of(node).len() as u32).collect();
        let head = |step: usize| graph.steps[step].head as usize;
        let mut fringe = Self::NONE;
        for mut node in 0..count {
            while degrees[node] == 1
                && let Some(step) = graph.steps_of(node).find(|&step| degrees[head(step)] > 0)
            {
                fringe.twigs.push((node as u32, step as u32));
                degrees[node] = 0;
                node = head(step);
                degrees[node] -= 1;
            }
        }
        let mut walked = vec![false; count];
        let mut ring = Vec::new();
        for start in 0..count {
            let (mut previous, mut node) = (start, start);
            ring.clear();
            while degrees[node] == 2
                && !std::mem::replace(&mut walked[node], true)
                && let Some(step) = graph.steps_of(node).find(|&step| degrees[head(step)] > 0 && head(step) != previous)
            {
                ring.push((node as u32, step as u32));
                (previous, node) = (node, head(step));
            }
            if node == start && !ring.is_empty() {
                fringe.rings.push(ring.clone());
            }
        }
        fringe
    }

    /// Sends the fringe's flow and hides the dead ends from searches. The error is a blocking cut.
    pub fn settle(&self, graph: &mut Residual) -> Result<(), Vec<usize>> {
        for &(node, step) in &self.twigs {
            graph.nodes[node as usize].distance = HIDDEN;
            let unsent = shift(graph, node, step, graph.nodes[node as usize].excess);
            if unsent != 0 {
                let mut sending = vec![unsent < 0; graph.node_count()];
                sending[node as usize] = unsent > 0;
                return Err(self.cut(graph, sending, Some(node)));
            }
        }
        self.rings.iter().for_each(|ring| settle_ring(graph, ring));
        Ok(())
    }

    /// Lists the sending side of a cut, putting each dead end but `apart` on the side that it hangs from.
    pub fn cut(&self, graph: &Residual, mut sending: Vec<bool>, apart: Option<u32>) -> Vec<usize> {
        for &(node, step) in self.twigs.iter().rev().filter(|twig| Some(twig.0) != apart) {
            sending[node as usize] = sending[graph.steps[step as usize].head as usize];
        }
        (0..sending.len()).filter(|&node| sending[node]).collect()
    }

    /// Brings the dead ends back, with potentials that suit their flows.
    pub fn restore(&self, graph: &mut Residual) {
        for &(node, step) in self.twigs.iter().rev() {
            let step = graph.steps[step as usize];
            let potential = graph.nodes[step.head as usize].potential + 0.clamp(-step.price_out, step.price_in);
            let node = &mut graph.nodes[node as usize];
            (node.potential, node.distance) = (potential, UNREACHED);
        }
    }
}

/// Moves `amount`, of either sign, along a step of `node` at whatever prices. Returns what found no room.
fn shift(graph: &mut Residual, node: u32, step: u32, amount: i64) -> i64 {
    let mut rest = amount;
    while rest != 0 {
        let way = if rest > 0 { step } else { graph.steps[step as usize].twin };
        let part = rest.abs().min(graph.room(way));
        if part == 0 {
            break;
        }
        graph.send(way, part);
        rest -= part * rest.signum();
    }
    graph.nodes[node as usize].excess -= amount - rest;
    graph.nodes[graph.steps[step as usize].head as usize].excess += amount - rest;
    rest
}

/// Leaves an infeasible ring as it is, for a search to find its cut.
fn settle_ring(graph: &mut Residual, ring: &[(u32, u32)]) {
    // Step i must carry `carried[i]` more than it does, plus a turn that is the same for all.
    let mut sum = 0;
    let running_sum = |&(node, _): &(u32, u32)| {
        sum += graph.nodes[node as usize].excess;
        sum
    };
    let carried: Vec<i64> = ring.iter().map(running_sum).collect();
    if sum != 0 {
        return;
    }
    // The flow is optimal for its own excesses, so there is no gain in raising it on every step, or in lowering it.
    let (mut low, mut high) = (0, 0);
    carried.iter().for_each(|&amount| (low, high) = (low.min(-amount), high.max(-amount)));
    let (mut slope, mut breakpoints, mut curve) = (0, Vec::new(), Vec::new());
    for (&(_, step), &amount) in ring.iter().zip(&carried) {
        let turn_at = |sent: i128| (sent - i128::from(amount)).clamp(i64::MIN.into(), i64::MAX.into()) as i64;
        graph.price_curve(step, &mut curve);
        low = low.max(turn_at(curve[0].1.start));
        high = high.min(turn_at(curve[curve.len() - 1].1.end));
        slope += curve[0].0;
        breakpoints.extend(curve.windows(2).map(|pair| (turn_at(pair[1].1.start), pair[1].0 - pair[0].0)));
    }
    if low > high {
        return;
    }
    // The best turn is the first at which one more unit round the ring gains nothing.
    breakpoints.sort_unstable_by_key(|breakpoint| breakpoint.0);
    let mut turn = low;
    for (at, rise) in breakpoints.into_iter().chain([(high, 0)]) {
        if slope < 0 {
            (turn, slope) = (at.clamp(low, high), slope + rise);
        }
    }
    for (&(node, step), &amount) in ring.iter().zip(&carried) {
        shift(graph, node, step, amount + turn);
    }

    // Each step's rise in potential must lie between its two prices, and the rises must add up to zero.
    let limits =
        |graph: &Residual, step: u32| (-graph.steps[step as usize].price_in, graph.steps[step as usize].price_out);
    let gentlest = |(least, most): (i64, i64)| 0.clamp(least, most);
    let mut surplus: i64 = ring.iter().map(|&(_, step)| gentlest(limits(graph, step))).sum();
    let mut potential = 0;
    for &(node, step) in ring {
        graph.nodes[node as usize].potential = potential;
        let (least, most) = limits(graph, step);
        let rise = (gentlest((least, most)) - surplus).clamp(least, most);
        surplus += rise - gentlest((least, most));
        potential += rise;
    }
    debug_assert_eq!(potential, 0);
}
