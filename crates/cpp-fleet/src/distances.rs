//! Shortest distances from the end of one way to the start of another.
//!
//! A small network gets the whole matrix. A city gets each way's nearest starts, whole rows and columns only for the
//! depot and the dumps, and a search for any other pair that the plan comes to need.

use cpp_graph::{Adjacency, Cost, NodeId};
use cpp_paths::Search;
use foldhash::HashMap;
use rayon::prelude::*;

use crate::roads::{Roads, Way};

/// No path, or none known. Sums of a few of these still fit.
pub const FAR: Cost = Cost::MAX / 16;
const LARGEST_MATRIX: usize = 8_000_000;
/// Fills a hash table of 128 slots.
const NEAREST: usize = 112;
const MOST_REMEMBERED: usize = 2_000_000;

/// A way's start and end, each numbered among the distinct ones. The depot's and the dumps' come first.
#[derive(Clone, Copy)]
pub struct Place {
    pub start: u32,
    pub end: u32,
}

pub struct Distances {
    pub places: Vec<Place>,
    start_nodes: Vec<NodeId>,
    end_nodes: Vec<NodeId>,
    /// Whole rows for the first ends, and whole columns for the first starts.
    rows: Vec<Cost>,
    row_count: u32,
    columns: Vec<Vec<Cost>>,
    nearest: Vec<HashMap<u32, Cost>>,
}

fn whole(adjacency: &Adjacency, source: NodeId, targets: &[NodeId]) -> Vec<Cost> {
    let mut search = Search::new(adjacency.node_count());
    search.add_source(source, 0);
    search.finish(adjacency);
    targets.iter().map(|&target| search.distance(target).unwrap_or(FAR)).collect()
}

impl Distances {
    /// The first `stop_count` ways are the depot and the dumps.
    pub fn new(roads: &Roads, ways: &[Way], stop_count: usize) -> Self {
        let numbered = |node: fn(&Way) -> NodeId| {
            let (mut numbers, mut nodes) = (vec![None; roads.graph.node_count()], Vec::new());
            for node in ways.iter().map(node) {
                numbers[node.index()].get_or_insert_with(|| (nodes.len() as u32, nodes.push(node)).0);
            }
            (numbers, nodes)
        };
        let ((starts, start_nodes), (ends, end_nodes)) = (numbered(|way| way.from), numbered(|way| way.to));
        let place =
            |way: &Way| Place { start: starts[way.from.index()].unwrap_or(0), end: ends[way.to.index()].unwrap_or(0) };
        let places: Vec<Place> = ways.iter().map(place).collect();
        let stops = |number: fn(&Place) -> u32| {
            places[..stop_count].iter().map(number).max().map_or(0, |last| last as usize + 1)
        };
        let is_small = start_nodes.len() * end_nodes.len() <= LARGEST_MATRIX;
        let (row_count, column_count) =
            if is_small { (end_nodes.len(), 0) } else { (stops(|at| at.end), stops(|at| at.start)) };

        let near = |search: &mut Search, &source: &NodeId| {
            search.clear();
            search.add_source(source, 0);
            let settled = std::iter::from_fn(|| search.settle_next(&roads.forward));
            settled.filter_map(|(node, distance)| Some((starts[node.index()]?, distance))).take(NEAREST).collect()
        };
        Self {
            rows: end_nodes[..row_count]
                .par_iter()
                .flat_map_iter(|&end| whole(&roads.forward, end, &start_nodes))
                .collect(),
            columns: start_nodes[..column_count]
                .par_iter()
                .map(|&start| whole(&roads.backward, start, &end_nodes))
                .collect(),
            nearest: end_nodes[row_count..]
                .par_iter()
                .map_init(|| Search::new(roads.graph.node_count()), near)
                .collect(),
            row_count: row_count as u32,
            places,
            start_nodes,
            end_nodes,
        }
    }

    /// The distance between two ways if it is stored, as it always is to or from the depot or a dump; else [`FAR`].
    #[inline]
    pub fn stored(&self, from: u32, to: u32) -> Cost {
        let (end, start) = (self.places[from as usize].end, self.places[to as usize].start);
        if end < self.row_count {
            self.rows[end as usize * self.start_nodes.len() + start as usize]
        } else if let Some(column) = self.columns.get(start as usize) {
            column[end as usize]
        } else {
            self.nearest[(end - self.row_count) as usize].get(&start).copied().unwrap_or(FAR)
        }
    }

    pub fn is_whole(&self) -> bool {
        self.nearest.is_empty()
    }
}

/// One thread's view of the distances, with the far pairs that it has searched for.
pub struct Gauge<'d> {
    distances: &'d Distances,
    adjacency: &'d Adjacency,
    search: Search,
    remembered: HashMap<(u32, u32), Cost>,
}

impl<'d> Gauge<'d> {
    pub fn new(distances: &'d Distances, adjacency: &'d Adjacency) -> Self {
        Self { distances, adjacency, search: Search::new(adjacency.node_count()), remembered: HashMap::default() }
    }

    /// The distance if it is at hand; else [`FAR`].
    #[inline]
    pub fn known(&self, from: u32, to: u32) -> Cost {
        match self.distances.stored(from, to) {
            FAR => self.remembered.get(&(from, to)).copied().unwrap_or(FAR),
            distance => distance,
        }
    }

    /// The distance, or [`FAR`] if there is no path.
    pub fn exact(&mut self, from: u32, to: u32) -> Cost {
        let known = self.known(from, to);
        if known < FAR || self.distances.is_whole() {
            return known;
        }
        let distance = self.reach(from, to).and_then(|target| self.search.distance(target)).unwrap_or(FAR);
        if self.remembered.len() >= MOST_REMEMBERED {
            self.remembered.clear();
        }
        self.remembered.insert((from, to), distance);
        distance
    }

    pub fn path(&mut self, from: u32, to: u32) -> Option<Vec<cpp_graph::Step>> {
        self.reach(from, to).and_then(|target| self.search.path(target))
    }

    fn reach(&mut self, from: u32, to: u32) -> Option<NodeId> {
        let Distances { places, start_nodes, end_nodes, .. } = self.distances;
        let target = start_nodes[places[to as usize].start as usize];
        self.search.clear();
        self.search.add_source(end_nodes[places[from as usize].end as usize], 0);
        std::iter::from_fn(|| self.search.settle_next(self.adjacency))
            .map(|(node, _)| node)
            .find(|&node| node == target)
    }
}
