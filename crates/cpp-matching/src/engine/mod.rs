//! Edmonds's blossom method, run on the sparse graph itself, for T-joins and perfect matchings alike.
//!
//! Each terminal starts a *region*. Unmatched regions are the roots of alternating trees, and many trees change at
//! once as time passes: their outer regions grow and their inner regions shrink. A growing region takes in the plain
//! nodes that it reaches, and a shrinking one gives them back, as in Higgott and Gidney's sparse blossom. In a perfect
//! matching every node is a terminal, and a lone terminal may shrink below zero.
//!
//! A node's *potential* is the value of all the dual sets around it. **Invariant:** on an edge between two regions, the
//! potentials add up to at most the weight; and every link of a tree, a blossom or the matching is a tight path.
//! Weights are doubled, and all potentials in trees have the parity of the time, so every event is at a whole time.
//!
//! A region is a stack of *layers* on a terminal, whose index names it. A layer is one plain node, or a blossom that
//! wraps other regions around it. A blossom is always a layer of its largest member, so making or opening one renames
//! only the nodes of the smaller members, and a node finds its region in O(1) however deep the nesting is.
//!
//! Between two augmentations there are O(n) events that change a region, each examining at most all edges, and
//! there are O(log m) rounds. On street networks the time is close to linear.

mod layers;
mod lists;
mod queue;
mod rounds;
mod schedule;
mod solution;
mod start;
mod trees;

use crate::graph::{Adjacency, NONE, Table};
use lists::{List, Lists};
use queue::Queue;
use rounds::Rounds;

/// How fast a region's level changes.
const GROWING: i8 = 1;
const STILL: i8 = 0;
const SHRINKING: i8 = -1;

/// Above this many edges a node, trees use up their budgets at once and rounds only repeat work.
const SPARSE_DENSITY: usize = 8;

/// The due time of an edge that is not in the queue.
const NEVER: i64 = i64::MAX;

/// An edge of the graph to solve. It is not a loop.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    ends: [u32; 2],
    twice_weight: i64,
}

impl Edge {
    pub fn new(a: u32, b: u32, weight: i64) -> Self {
        Self { ends: [a, b], twice_weight: 2 * weight }
    }
}

/// An edge seen from one end.
#[derive(Clone, Copy, Default)]
struct Arc {
    head: u32,
    edge: u32,
    twice_weight: i64,
}

/// Where a node is. A plain node that nobody holds is alone in a still region of its own name, at level 0.
#[derive(Clone, Copy)]
struct Node {
    /// The node's potential less its region's level.
    offset: i64,
    region: u32,
    /// The terminal from which the node was reached: itself for a terminal, and `NONE` while nobody holds it.
    source: u32,
}

/// How a plain node came into its region.
#[derive(Clone, Copy)]
struct Arrival {
    /// The path from the node's source.
    path: u32,
    below: Layer,
}

/// The part of a region that every look at an edge needs.
#[derive(Clone, Copy)]
struct Motion {
    /// The level, which is the potential of the region's own terminal, is `intercept + rate * time`.
    intercept: i64,
    /// The region's tree, or `NONE`.
    tree: u32,
    rate: i8,
    /// Whether the region lists the edges that wait for it to speed up. If not, it looks at all of its edges.
    keeps_lists: bool,
}

#[derive(Clone, Copy)]
struct Region {
    mate: Link,
    /// For an inner region, the link to its parent. An outer region's parent is its mate.
    parent: Link,
    top: Layer,
    /// The sum of its nodes' degrees.
    volume: u32,
    /// Edges to look at when the region starts to grow.
    awaiting_growth: List,
    /// Edges to look at when the region stops shrinking.
    awaiting_rest: List,
    /// Whether the current search for a common ancestor has passed here.
    visited: bool,
}

/// An alternating tree, named after the region that it started from.
#[derive(Clone, Copy, Default)]
struct Tree {
    /// The regions that are or have been in it.
    regions: List,
    /// The volume that it has taken in.
    volume: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Layer {
    Terminal,
    Node(u32),
    Blossom(u32),
}

struct Blossom {
    /// An odd cycle of regions, each with its link to the next.
    cycle: Vec<(u32, Link)>,
    /// The level at which it was made.
    floor: i64,
    below: Layer,
}

/// A tight path between two terminals.
#[derive(Clone, Copy)]
struct Link {
    from: u32,
    to: u32,
    /// An edge's index, or the edge count plus an index into `Engine::joints`.
    path: u32,
}

impl Link {
    const ABSENT: Self = Self { from: NONE, to: NONE, path: NONE };

    fn exists(self) -> bool {
        self.to != NONE
    }

    fn reversed(self) -> Self {
        Self { from: self.to, to: self.from, path: self.path }
    }
}

/// The solver. Fill `edges`, then solve; its memory serves one problem after another.
#[derive(Default)]
pub(crate) struct Engine {
    pub edges: Table<Edge>,
    arcs: Adjacency<Arc>,
    nodes: Table<Node>,
    arrivals: Table<Arrival>,
    motions: Table<Motion>,
    regions: Table<Region>,
    blossoms: Table<Blossom>,
    unused_blossoms: Vec<u32>,
    /// Paths made of two older paths. They never change, so a link stays valid when its nodes change hands.
    joints: Vec<[u32; 2]>,
    trees: Table<Tree>,
    tree_count: usize,
    /// The volume that a tree may cover in this round.
    budget: u64,
    /// The roots that wait for the next round.
    sleepers: Vec<u32>,
    /// An event is an edge's index, or the edge count plus the name of a region that loses its top layer.
    queue: Queue,
    /// When each edge is next looked at. Its other entries in the queue are stale.
    due: Table<i64>,
    /// For each edge and kind of list, the regions at its two ends that have it listed.
    listed: Table<[[u32; 2]; 2]>,
    lists: Lists,
    /// Whether a lone terminal may shrink below zero.
    perfect: bool,
    members: Vec<u32>,
    pending: Vec<u32>,
    changed: Vec<u32>,
}

impl Engine {
    /// Solves a T-join on a connected graph with positive weights and an even number of terminals.
    pub fn solve_t_join(&mut self, is_terminal: &[bool]) {
        self.reset(is_terminal.len(), |node| is_terminal[node as usize]);
        self.perfect = false;
        assert!(self.run(Rounds::T_JOIN), "a tree in a connected graph has another root to reach");
    }

    /// Solves a perfect matching, and tells whether there is one. If not, [`Self::obstacle`] says why.
    pub fn solve_matching(&mut self, node_count: usize) -> bool {
        let sparse = self.edges.0.len() / SPARSE_DENSITY < node_count;
        let mut attempt = |rounds| {
            self.reset(node_count, |_| true);
            self.perfect = true;
            self.match_greedily();
            self.run(rounds)
        };
        (sparse && attempt(Rounds::SPARSE_MATCHING)) || attempt(Rounds::SINGLE)
    }

    fn level(&self, region: u32) -> i64 {
        let motion = self.motions[region];
        motion.intercept + i64::from(motion.rate) * self.queue.now()
    }

    /// The region at the far end of a link.
    fn across(&self, link: Link) -> u32 {
        self.nodes[link.to].region
    }

    fn degree(&self, node: u32) -> u32 {
        self.arcs.positions(node).len() as u32
    }

    /// The path made of two paths, either of which may be empty.
    fn concatenate(&mut self, first: u32, second: u32) -> u32 {
        if first == NONE || second == NONE {
            return first.min(second);
        }
        let path = self.edges.0.len() + self.joints.len();
        assert!(path < NONE as usize, "the paths outgrew their 32-bit indices");
        self.joints.push([first, second]);
        path as u32
    }
}
