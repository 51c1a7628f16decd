//! The primal network simplex method, with block pricing.
//!
//! The basis is a spanning tree hung from an extra root by artificial arcs, which never return once they leave. Tree
//! arcs have zero reduced cost, and every node can send flow up to the root (Cunningham's strongly feasible trees).
//! That rules out cycling. It also means that at a feasible optimum only the free, upward artificial arcs remain, so
//! the potentials are path lengths. A pivot costs its cycle, the subtree it moves and some blocks of √arcs prices.

use crate::UNLIMITED;
use crate::problem::Arc;
use crate::survey::Survey;

const ARTIFICIAL: u32 = u32::MAX;

/// An arc outside the tree is empty or full, and is stored facing the way in which it has room.
#[derive(Clone, Copy)]
struct Candidate {
    from: u32,
    to: u32,
    cost: i64,
}

/// Where a candidate came from.
#[derive(Clone, Copy)]
struct Origin {
    arc: u32,
    reversed: bool,
}

/// A node's tie to its parent.
#[derive(Clone, Copy)]
struct Branch {
    parent: u32,
    /// The number of nodes in the subtree.
    size: u32,
    room_up: i64,
    room_down: i64,
    candidate: u32,
}

struct Simplex<'a> {
    arcs: &'a [Arc],
    candidates: Vec<Candidate>,
    origins: Vec<Origin>,
    branches: Vec<Branch>,
    potentials: Vec<i64>,
    /// The nodes in preorder, as a ring.
    next: Vec<u32>,
    previous: Vec<u32>,
    /// Scratch: the subtree being moved, in its old preorder, and the path in it that turns upside down.
    subtree: Vec<u32>,
    stem: Vec<(u32, usize)>,
}

/// The flows above the lower bounds and the potentials, unless the supplies cannot be met.
pub(crate) fn solve(arcs: &[Arc], survey: &Survey) -> Option<(Vec<i64>, Vec<i64>)> {
    let mut simplex = Simplex::new(arcs, survey);
    let block = simplex.candidates.len().isqrt().max(16);
    let mut cursor = 0;
    while let Some(entering) = simplex.price(block, &mut cursor) {
        simplex.pivot(entering);
    }
    simplex.finish()
}

impl<'a> Simplex<'a> {
    fn new(arcs: &'a [Arc], survey: &Survey) -> Self {
        let root = survey.supplies.len() as u32;
        // Dealing the arcs out in strides gives each block a sample of the whole graph.
        let stride = (arcs.len() / (root as usize + 1)).max(3);
        let (mut candidates, mut origins) = (Vec::with_capacity(arcs.len()), Vec::with_capacity(arcs.len()));
        for index in (0..stride).flat_map(|start| (start..arcs.len()).step_by(stride)) {
            let arc = &arcs[index];
            if arc.span() > 0 {
                candidates.push(Candidate { from: arc.from, to: arc.to, cost: arc.cost });
                origins.push(Origin { arc: index as u32, reversed: false });
            }
        }
        let artificial = |supply: i64| {
            let room_up = if supply < 0 { -supply } else { UNLIMITED - supply };
            Branch { parent: root, size: 1, room_up, room_down: UNLIMITED - room_up, candidate: ARTIFICIAL }
        };
        let supplies = || survey.supplies.iter().copied().chain([0]);
        let mut branches: Vec<Branch> = supplies().map(artificial).collect();
        branches[root as usize].size = root + 1;
        Self {
            arcs,
            candidates,
            origins,
            branches,
            potentials: supplies().map(|supply| if supply < 0 { survey.cost_sum + 1 } else { 0 }).collect(),
            next: (1..=root).chain([0]).collect(),
            previous: [root].into_iter().chain(0..root).collect(),
            subtree: vec![0; root as usize],
            stem: Vec::new(),
        }
    }

    /// The candidate of lowest reduced cost in the next block that has a negative one.
    fn price(&self, block: usize, cursor: &mut usize) -> Option<usize> {
        let potentials = self.potentials.as_slice();
        let count = self.candidates.len();
        let mut seen = 0;
        while seen < count {
            let (start, end) = (*cursor, count.min(*cursor + block));
            let (mut lowest, mut best) = (0, 0);
            for (offset, arc) in self.candidates[start..end].iter().enumerate() {
                let reduced = arc.cost + potentials[arc.from as usize] - potentials[arc.to as usize];
                if reduced < lowest {
                    (lowest, best) = (reduced, offset);
                }
            }
            seen += end - start;
            *cursor = if end == count { 0 } else { end };
            if lowest < 0 {
                return Some(start + best);
            }
        }
        None
    }

    fn pivot(&mut self, entering: usize) {
        let Candidate { from, to, cost } = self.candidates[entering];
        let span = self.arcs[self.origins[entering].arc as usize].span();

        // Flow goes down from the apex to `from`, across, and up from `to`. The last arc to block it leaves.
        let (mut down, mut up) = (from, to);
        let (mut down_room, mut down_block) = (span, None);
        let (mut up_room, mut up_block) = (span, None);
        while down != up {
            let (left, right) = (&self.branches[down as usize], &self.branches[up as usize]);
            if left.size < right.size {
                if left.room_down < down_room {
                    (down_room, down_block) = (left.room_down, Some(down));
                }
                down = left.parent;
            } else {
                if right.room_up <= up_room {
                    (up_room, up_block) = (right.room_up, Some(up));
                }
                up = right.parent;
            }
        }
        let (apex, amount) = (up, down_room.min(up_room));
        if amount > 0 {
            self.climb(from, apex, |branch| branch.send_up(-amount));
            self.climb(to, apex, |branch| branch.send_up(amount));
        }

        let reduced = cost + self.potentials[from as usize] - self.potentials[to as usize];
        let tie = |parent, room_up| Branch {
            parent,
            size: 0,
            room_up,
            room_down: span - room_up,
            candidate: entering as u32,
        };
        match (up_block, down_block) {
            (Some(top), _) if up_room <= down_room => {
                self.retire(top, self.branches[top as usize].parent);
                self.rehang(top, to, tie(from, amount), apex, reduced);
            }
            (_, Some(top)) => {
                self.retire(top, top);
                self.rehang(top, from, tie(to, span - amount), apex, -reduced);
            }
            _ => self.turn(entering),
        }
    }

    fn climb(&mut self, mut node: u32, apex: u32, mut visit: impl FnMut(&mut Branch)) {
        while node != apex {
            let branch = &mut self.branches[node as usize];
            visit(branch);
            node = branch.parent;
        }
    }

    fn turn(&mut self, candidate: usize) {
        let Candidate { from, to, cost } = self.candidates[candidate];
        self.candidates[candidate] = Candidate { from: to, to: from, cost: -cost };
        self.origins[candidate].reversed ^= true;
    }

    /// Makes the arc above `node`, which has room only out of `open_end`, a candidate again.
    fn retire(&mut self, node: u32, open_end: u32) {
        let candidate = self.branches[node as usize].candidate;
        if candidate != ARTIFICIAL && self.candidates[candidate as usize].from != open_end {
            self.turn(candidate as usize);
        }
    }

    /// Cuts off the subtree of `top`, makes `new_top` its root, and hangs it by `tie`.
    fn rehang(&mut self, top: u32, new_top: u32, mut tie: Branch, apex: u32, shift: i64) {
        let Branch { parent: old_parent, size, .. } = self.branches[top as usize];
        self.climb(old_parent, apex, |branch| branch.size -= size);
        self.climb(tie.parent, apex, |branch| branch.size += size);

        self.stem.clear();
        let mut node = new_top;
        while node != old_parent {
            self.stem.push((node, 0));
            node = self.branches[node as usize].parent;
        }
        // Preorder meets the stem from the top down.
        let (mut node, mut awaited, mut unmet) = (top, top, self.stem.len());
        for (position, slot) in self.subtree[..size as usize].iter_mut().enumerate() {
            if node == awaited {
                unmet -= 1;
                self.stem[unmet].1 = position;
                awaited = self.stem[unmet.saturating_sub(1)].0;
            }
            *slot = node;
            self.potentials[node as usize] += shift;
            node = self.next[node as usize];
        }
        self.join(self.previous[top as usize], node);

        // Each stem node brings what its old subtree had before and after that of the stem node below it.
        let (mut last, after) = (tie.parent, self.next[tie.parent as usize]);
        let mut below = self.stem[0].1..self.stem[0].1;
        for index in 0..self.stem.len() {
            let (node, start) = self.stem[index];
            tie.size = size - below.len() as u32;
            let old = std::mem::replace(&mut self.branches[node as usize], tie);
            let end = start + old.size as usize;
            for run in [start..below.start, below.end..end] {
                if !run.is_empty() {
                    self.join(last, self.subtree[run.start]);
                    last = self.subtree[run.end - 1];
                }
            }
            below = start..end;
            tie = Branch { parent: node, room_up: old.room_down, room_down: old.room_up, ..old };
        }
        self.join(last, after);
    }

    fn join(&mut self, first: u32, second: u32) {
        self.next[first as usize] = second;
        self.previous[second as usize] = first;
    }

    fn finish(mut self) -> Option<(Vec<i64>, Vec<i64>)> {
        let mut flows = vec![0; self.arcs.len()];
        for origin in self.origins.iter().filter(|origin| origin.reversed) {
            flows[origin.arc as usize] = self.arcs[origin.arc as usize].span();
        }
        self.potentials.pop();
        for (node, branch) in self.branches[..self.potentials.len()].iter().enumerate() {
            if branch.candidate != ARTIFICIAL {
                let arc = self.origins[branch.candidate as usize].arc as usize;
                flows[arc] = if self.arcs[arc].from as usize == node { branch.room_down } else { branch.room_up };
            } else if branch.room_down != 0 {
                return None;
            }
        }
        Some((flows, self.potentials))
    }
}

impl Branch {
    fn send_up(&mut self, amount: i64) {
        self.room_up -= amount;
        self.room_down += amount;
    }
}
