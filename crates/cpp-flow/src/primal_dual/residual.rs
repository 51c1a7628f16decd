//! The residual graph, with all the arcs between two nodes merged into one bundle.
//!
//! Seen from the bundle's lower node, each arc is a piece of a convex cost function: an arc that points the other way
//! is a piece of opposite slope that is full when the arc is empty. Pieces are sorted by slope and fill in that order,
//! so a search reads one price each way however many arcs there are. A two-way street's three arcs are one step.

use std::ops::Range;

use super::fringe::Fringe;
use crate::problem::Arc;
use crate::survey::AMOUNT_LIMIT;

/// The price of a step that has no room.
pub(super) const CLOSED: i64 = i64::MAX;
pub(super) const UNREACHED: u64 = u64::MAX;
/// A distance that no search can improve on.
pub(super) const HIDDEN: u64 = 0;
/// Marks the pieces that fence the bundles off from each other.
const FENCE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub potential: i64,
    /// What the node has yet to send.
    pub excess: i64,
    /// `UNREACHED` between searches.
    pub distance: u64,
    pub first_step: u32,
    /// The step back to the node from which the last search came here.
    pub via: u32,
}

/// A bundle as seen from one of its ends.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Step {
    pub head: u32,
    /// The same bundle from the other end.
    pub twin: u32,
    /// The cost of one more unit to the head, and from it.
    pub price_out: i64,
    pub price_in: i64,
}

#[derive(Clone, Copy, Debug)]
struct Piece {
    slope: i64,
    /// How much more can go from the lower node to the higher, and back.
    room_up: i64,
    room_down: i64,
    arc: u32,
    reversed: bool,
}

impl Piece {
    fn flow(&self) -> i64 {
        if self.reversed { self.room_up } else { self.room_down }
    }
}

/// A flow that keeps to the bounds but not yet to the supplies, and potentials under which no open step is negative.
#[derive(Clone, Debug)]
pub(crate) struct Residual {
    /// Ends with an extra node, where the last one's steps stop.
    pub(super) nodes: Vec<Node>,
    pub(super) steps: Vec<Step>,
    /// The piece that each step draws on next: a fence if it is closed.
    active: Vec<u32>,
    pieces: Vec<Piece>,
    /// Each bundle's upward step and the fence after its pieces.
    bundles: Vec<(u32, u32)>,
    /// Loops, with their flows, which the sign of the cost settles.
    loops: Vec<(u32, i64)>,
    arc_count: usize,
    pub(super) fringe: Fringe,
}

impl Residual {
    /// Lays out the graph in O(nodes + arcs), reading only the arcs' ends. [`Self::load`] must follow.
    pub fn new(node_count: usize, arcs: &[Arc]) -> Self {
        let mut starts = vec![0_u32; node_count + 2];
        for arc in arcs {
            starts[arc.from.min(arc.to) as usize + 2] += 1;
        }
        for node in 2..starts.len() {
            starts[node] += starts[node - 1];
        }
        let mut sorted = vec![(0_u32, 0_u32); arcs.len()];
        for (index, arc) in arcs.iter().enumerate() {
            let slot = &mut starts[arc.from.min(arc.to) as usize + 1];
            sorted[*slot as usize] = (arc.from.max(arc.to), index as u32);
            *slot += 1;
        }

        let blank = |arc| Piece { slope: 0, room_up: 0, room_down: 0, arc, reversed: false };
        let mut pieces = Vec::with_capacity(2 * arcs.len() + 1);
        pieces.push(blank(FENCE));
        let (mut ends, mut loops) = (Vec::with_capacity(arcs.len()), Vec::new());
        let mut degrees = vec![0_u32; node_count + 1];
        for low in 0..node_count {
            let own = &mut sorted[starts[low] as usize..starts[low + 1] as usize];
            own.sort_unstable();
            for bundle in own.chunk_by(|a, b| a.0 == b.0) {
                let high = bundle[0].0;
                if high as usize == low {
                    loops.extend(bundle.iter().map(|&(_, arc)| (arc, 0)));
                    continue;
                }
                pieces.extend(bundle.iter().map(|&(_, arc)| blank(arc)));
                ends.push((low as u32, high, pieces.len() as u32));
                pieces.push(blank(FENCE));
                degrees[low] += 1;
                degrees[high as usize] += 1;
            }
        }

        // Each node starts past its steps, and comes back to the first as they are placed.
        let mut first_step = 0;
        let node = |degree| {
            first_step += degree;
            Node { potential: 0, excess: 0, distance: UNREACHED, first_step, via: 0 }
        };
        let mut nodes: Vec<Node> = degrees.into_iter().map(node).collect();
        let mut steps = vec![Step::default(); 2 * ends.len()];
        let mut bundles = vec![(0, 0); ends.len()];
        for (bundle, &(low, high, fence)) in bundles.iter_mut().zip(&ends).rev() {
            let [up, down] = [low, high].map(|end| {
                nodes[end as usize].first_step -= 1;
                nodes[end as usize].first_step
            });
            steps[up as usize] = Step { head: high, twin: down, ..Step::default() };
            steps[down as usize] = Step { head: low, twin: up, ..Step::default() };
            *bundle = (up, fence);
        }
        let active = vec![0; steps.len()];
        let graph = Self { nodes, active, steps, pieces, bundles, loops, arc_count: arcs.len(), fringe: Fringe::NONE };
        Self { fringe: Fringe::of(&graph), ..graph }
    }

    /// Takes the potentials, and the flow nearest to `flows` that agrees with them. Fails if the excesses overflow.
    pub fn load(&mut self, arcs: &[Arc], supplies: &[i64], flows: Option<&[i64]>, potentials: &[i64]) -> Option<()> {
        for (node, (&supply, &potential)) in self.nodes.iter_mut().zip(supplies.iter().zip(potentials)) {
            (node.excess, node.potential) = (supply, potential);
        }
        for (arc, flow) in &mut self.loops {
            let arc = &arcs[*arc as usize];
            *flow = if arc.cost < 0 { arc.span() } else { 0 };
        }
        let mut start = 1;
        for bundle in 0..self.bundles.len() {
            let (up, fence) = self.bundles[bundle];
            let Step { head: high, twin: down, .. } = self.steps[up as usize];
            let (low, high) = (self.steps[down as usize].head as usize, high as usize);
            let tension = potentials[high] - potentials[low];
            let pieces = &mut self.pieces[start..fence as usize];
            let (mut filling, mut sent) = (0_i128, 0_i128);
            for piece in pieces.iter_mut() {
                let arc = &arcs[piece.arc as usize];
                let span = arc.span();
                piece.reversed = arc.from > arc.to;
                piece.slope = if piece.reversed { -arc.cost } else { arc.cost };
                let level = if piece.slope == tension {
                    let flow = flows.map_or(0, |flows| flows[piece.arc as usize].clamp(0, span));
                    if piece.reversed { span - flow } else { flow }
                } else {
                    span * i64::from(piece.slope < tension)
                };
                piece.room_up = span;
                filling += i128::from(level);
                sent += i128::from(if piece.reversed { level - span } else { level });
            }
            // Among equal slopes, flow against the step is cancelled before any is added along it.
            pieces.sort_unstable_by_key(|piece| (piece.slope, !piece.reversed, piece.arc));
            for piece in pieces.iter_mut() {
                piece.room_down = filling.min(piece.room_up.into()) as i64;
                piece.room_up -= piece.room_down;
                filling -= i128::from(piece.room_down);
            }
            let sent = i64::try_from(sent).ok()?;
            self.nodes[low].excess = self.nodes[low].excess.checked_sub(sent)?;
            self.nodes[high].excess = self.nodes[high].excess.checked_add(sent)?;
            self.reprice(up, down, start, fence as usize - 1);
            start = fence as usize + 1;
        }
        let amounts: i128 = self.nodes.iter().map(|node| i128::from(node.excess.unsigned_abs())).sum();
        (amounts < AMOUNT_LIMIT).then_some(())
    }

    pub fn change_supplies(&mut self, old: &[i64], new: &[i64]) {
        for (node, (old, new)) in self.nodes.iter_mut().zip(old.iter().zip(new)) {
            node.excess += new - old;
        }
    }

    /// Finds a bundle's active pieces, searching up from `rising` and down from `falling`.
    fn reprice(&mut self, up: u32, down: u32, mut rising: usize, mut falling: usize) {
        while self.pieces[rising].room_up == 0 && self.pieces[rising].arc != FENCE {
            rising += 1;
        }
        while self.pieces[falling].room_down == 0 && self.pieces[falling].arc != FENCE {
            falling -= 1;
        }
        let price = |piece: &Piece, sign: i64| if piece.arc == FENCE { CLOSED } else { sign * piece.slope };
        let (price_up, price_down) = (price(&self.pieces[rising], 1), price(&self.pieces[falling], -1));
        for (step, piece, out, back) in [(up, rising, price_up, price_down), (down, falling, price_down, price_up)] {
            self.active[step as usize] = piece as u32;
            let step = &mut self.steps[step as usize];
            (step.price_out, step.price_in) = (out, back);
        }
    }

    /// How much a step can carry at its present price.
    pub(super) fn room(&self, step: u32) -> i64 {
        let piece = &self.pieces[self.active[step as usize] as usize];
        // Steps lie in the order of their nodes, so the earlier twin leaves the lower node.
        if step < self.steps[step as usize].twin { piece.room_up } else { piece.room_down }
    }

    /// Sends a positive `amount` within the step's [room](Self::room). The excesses are the caller's to change.
    pub(super) fn send(&mut self, step: u32, amount: i64) {
        let twin = self.steps[step as usize].twin;
        let index = self.active[step as usize] as usize;
        let piece = &mut self.pieces[index];
        let upward = if step < twin { amount } else { -amount };
        piece.room_up -= upward;
        piece.room_down += upward;
        self.reprice(step.min(twin), step.max(twin), index, index);
    }

    /// Replaces `curve` by the cost of sending more along a step: each stretch's price, and the amounts it spans.
    pub(super) fn price_curve(&self, step: u32, curve: &mut Vec<(i64, Range<i128>)>) {
        let twin = self.steps[step as usize].twin;
        // The upward step's active piece is in the bundle, or is the fence after it.
        let inside = self.active[step.min(twin) as usize] as usize;
        let start = self.pieces[..inside].iter().rposition(|piece| piece.arc == FENCE).map_or(0, |fence| fence + 1);
        let pieces = self.pieces[start..].iter().take_while(|piece| piece.arc != FENCE);
        let mut end = -pieces.clone().map(|piece| i128::from(piece.room_down)).sum::<i128>();
        curve.clear();
        for piece in pieces {
            let start = end;
            end += i128::from(piece.room_down + piece.room_up);
            curve.push(if step < twin { (piece.slope, start..end) } else { (-piece.slope, -end..-start) });
        }
        if step > twin {
            curve.reverse();
        }
    }

    pub(super) fn node_count(&self) -> usize {
        self.nodes.len() - 1
    }

    pub(super) fn steps_of(&self, node: usize) -> Range<usize> {
        self.nodes[node].first_step as usize..self.nodes[node + 1].first_step as usize
    }

    /// The flows above the lower bounds.
    pub fn flows(&self) -> Vec<i64> {
        let mut flows = vec![0; self.arc_count + 1];
        for piece in &self.pieces {
            // Fences write to a spare slot, which is cheaper than a branch.
            flows[self.arc_count.min(piece.arc as usize)] = piece.flow();
        }
        flows.pop();
        for &(arc, flow) in &self.loops {
            flows[arc as usize] = flow;
        }
        flows
    }

    pub fn potentials(&self) -> Vec<i64> {
        self.nodes[..self.node_count()].iter().map(|node| node.potential).collect()
    }
}
