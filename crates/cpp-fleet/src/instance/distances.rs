//! Shortest distances from the end of one way to the start of another.
//!
//! The depot and the dumps have whole rows and columns, with their paths. That and a search for any other pair is enough
//! for a first plan. Improving it takes tables: the whole matrix on a small network, each way's nearest starts on a city.

use cpp_graph::{Adjacency, Cost, NodeId, Step};
use cpp_paths::Search;
use foldhash::HashMap;
use rayon::prelude::*;

use crate::clock::Stop;
use crate::instance::corridors::{Corridors, depth_first_ranks};
use crate::instance::nearest::Nearest;
use crate::instance::roads::{Roads, Way};

/// No path, or none known. Sums of a few of these still fit.
pub const FAR: Cost = Cost::MAX / 16;
const LARGEST_MATRIX: usize = 8_000_000;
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
    /// Each node's number among the starts.
    starts: Vec<Option<u32>>,
    /// The shortest paths from each of the first ends, and back from each of the first starts.
    trees_from: Vec<Search>,
    trees_to: Vec<Search>,
    /// Whole rows for the first ends, and whole columns for the first starts.
    rows: Vec<Cost>,
    row_count: u32,
    columns: Vec<Vec<Cost>>,
    nearest: Vec<Nearest>,
    pub corridors: Corridors,
}

fn tree(adjacency: &Adjacency, root: NodeId) -> Search {
    let mut search = Search::new(adjacency.node_count());
    search.add_source(root, 0);
    search.finish(adjacency);
    search
}

/// The shortest paths from the depot, and those back to it.
pub fn depot_trees(roads: &Roads) -> (Search, Search) {
    rayon::join(|| tree(&roads.forward, roads.depot.to), || tree(&roads.backward, roads.depot.from))
}

/// Searches on until the distances of these nodes are final.
pub fn settle(search: &mut Search, adjacency: &Adjacency, nodes: impl IntoIterator<Item = NodeId>) {
    let mut radius = 0;
    for node in nodes {
        while search.distance(node).is_none_or(|distance| distance > radius) {
            let Some((_, distance)) = search.settle_next(adjacency) else { return };
            radius = distance;
        }
    }
}

fn distances_in<'a>(search: &'a Search, nodes: &'a [NodeId]) -> impl Iterator<Item = Cost> + 'a {
    nodes.iter().map(|&node| search.distance(node).unwrap_or(FAR))
}

impl Distances {
    /// The first `stop_count` ways are the depot and the dumps.
    pub fn new(roads: &Roads, ways: &[Way], stop_count: usize, (from_depot, to_depot): (Search, Search)) -> Self {
        let ranks = depth_first_ranks(&from_depot, roads.forward.node_count());
        let numbered = |node: fn(&Way) -> NodeId| {
            let (mut numbers, mut nodes) = (vec![None; roads.forward.node_count()], Vec::new());
            // A row's short distances then lie in few lines of the cache.
            let mut in_order = Vec::from_iter(ways.iter().map(node));
            in_order[stop_count..].sort_unstable_by_key(|node| ranks[node.index()]);
            for node in in_order {
                numbers[node.index()].get_or_insert_with(|| (nodes.len() as u32, nodes.push(node)).0);
            }
            (numbers, nodes)
        };
        let ((starts, start_nodes), (ends, end_nodes)) = (numbered(|way| way.from), numbered(|way| way.to));
        let place =
            |way: &Way| Place { start: starts[way.from.index()].unwrap_or(0), end: ends[way.to.index()].unwrap_or(0) };
        let places: Vec<Place> = ways.iter().map(place).collect();
        let trees = |of_depot: Search, adjacency: &Adjacency, nodes: &[NodeId], number: fn(&Place) -> u32| {
            let last = places[..stop_count].iter().map(number).max().unwrap_or(0) as usize;
            let mut trees = vec![of_depot];
            trees.par_extend(nodes[1..=last].par_iter().map(|&dump| tree(adjacency, dump)));
            trees
        };
        let trees_from = trees(from_depot, &roads.forward, &end_nodes, |place| place.end);
        let trees_to = trees(to_depot, &roads.backward, &start_nodes, |place| place.start);
        Self {
            rows: trees_from.iter().flat_map(|tree| distances_in(tree, &start_nodes)).collect(),
            row_count: trees_from.len() as u32,
            columns: trees_to.iter().map(|tree| distances_in(tree, &end_nodes).collect()).collect(),
            nearest: Vec::new(),
            corridors: Corridors::default(),
            places,
            start_nodes,
            end_nodes,
            starts,
            trees_from,
            trees_to,
        }
    }

    /// Makes the tables, or nothing if it is stopped. `sites` are the ways of the stops that get corridors.
    pub fn tabulate(&mut self, roads: &Adjacency, sites: &[u32], stop: Stop) -> Option<()> {
        let places = || sites.iter().map(|&way| self.places[way as usize]);
        let from = places().map(|place| &self.trees_from[place.end as usize]).collect();
        let to = places().map(|place| &self.trees_to[place.start as usize]).collect();
        self.corridors = Corridors::new(roads.node_count(), [from, to]);
        let ends = (self.row_count as usize..self.end_nodes.len()).into_par_iter();
        let new_search = || Search::new(roads.node_count());
        let begin = |search: &mut Search, end: usize| {
            search.clear();
            search.add_source(self.end_nodes[end], 0);
            (!stop()).then_some(())
        };
        if self.start_nodes.len() * self.end_nodes.len() > LARGEST_MATRIX {
            let near = |search: &mut Search, (end, table): (usize, &mut Nearest)| {
                begin(search, end)?;
                let settled = std::iter::from_fn(|| search.settle_next(roads));
                let starts = settled.filter_map(|(node, distance)| Some((self.starts[node.index()]?, distance)));
                *table = Nearest::new(starts);
                Some(())
            };
            let mut tables = vec![Nearest::NONE; ends.len()];
            ends.zip(&mut tables).try_for_each_init(new_search, near)?;
            self.nearest = tables;
            return Some(());
        }
        // The depot and the dumps may lie far across a city from the work, so no search waits for them.
        let task_starts = &self.start_nodes[self.columns.len()..];
        let fill = |search: &mut Search, (end, row): (usize, &mut [Cost])| {
            begin(search, end)?;
            settle(search, roads, task_starts.iter().copied());
            let distances = self.columns.iter().map(|column| column[end]).chain(distances_in(search, task_starts));
            row.iter_mut().zip(distances).for_each(|(cell, distance)| *cell = distance);
            Some(())
        };
        let mut rows = self.rows.clone();
        rows.resize(self.start_nodes.len() * self.end_nodes.len(), FAR);
        ends.zip(rows[self.rows.len()..].par_chunks_mut(self.start_nodes.len())).try_for_each_init(new_search, fill)?;
        (self.rows, self.row_count) = (rows, self.end_nodes.len() as u32);
        Some(())
    }

    /// The distance between two ways if it is stored, as it always is to or from the depot or a dump; else [`FAR`].
    #[inline(always)]
    pub fn stored(&self, from: u32, to: u32) -> Cost {
        match self.tabled(from, to) {
            FAR => self.along_corridor(from, to),
            distance => distance,
        }
    }

    fn along_corridor(&self, from: u32, to: u32) -> Cost {
        let (end, start) = (self.places[from as usize].end, self.places[to as usize].start);
        self.corridors.distance(self.end_nodes[end as usize], self.start_nodes[start as usize]).unwrap_or(FAR)
    }

    /// The same, but for what only the corridors know.
    #[inline(always)]
    pub fn tabled(&self, from: u32, to: u32) -> Cost {
        let (end, start) = (self.places[from as usize].end, self.places[to as usize].start);
        if end < self.row_count {
            self.rows[end as usize * self.start_nodes.len() + start as usize]
        } else if let Some(column) = self.columns.get(start as usize) {
            column[end as usize]
        } else {
            let table = self.nearest.get((end - self.row_count) as usize);
            table.and_then(|table| table.get(start)).unwrap_or(FAR)
        }
    }

    pub fn is_whole(&self) -> bool {
        self.row_count as usize == self.end_nodes.len()
    }
}

/// One thread's view of the distances, with the far pairs that it has searched for.
pub struct Gauge<'d> {
    distances: &'d Distances,
    adjacency: &'d Adjacency,
    search: Search,
    remembered: HashMap<(u32, u32), Cost>,
    /// For each way, a bit for the last digits of each that it is remembered with, which spares most looks there.
    hints: Vec<u32>,
}

fn hint(way: u32) -> u32 {
    1 << (way % u32::BITS)
}

impl<'d> Gauge<'d> {
    pub fn new(distances: &'d Distances, adjacency: &'d Adjacency) -> Self {
        let (search, hints) = (Search::new(adjacency.node_count()), vec![0; distances.places.len()]);
        Self { distances, adjacency, search, remembered: HashMap::default(), hints }
    }

    /// The distance if it is at hand; else [`FAR`].
    #[inline(always)]
    pub fn known(&self, from: u32, to: u32) -> Cost {
        match self.distances.stored(from, to) {
            FAR if self.hints[from as usize] & hint(to) != 0 => self.recalled(from, to),
            distance => distance,
        }
    }

    #[cold]
    fn recalled(&self, from: u32, to: u32) -> Cost {
        self.remembered.get(&(from, to)).copied().unwrap_or(FAR)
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
        self.hints[from as usize] |= hint(to);
        distance
    }

    pub fn path(&mut self, from: u32, to: u32) -> Option<Vec<Step>> {
        let Distances { places, start_nodes, end_nodes, trees_from, trees_to, .. } = self.distances;
        let (end, start) = (places[from as usize].end as usize, places[to as usize].start as usize);
        if let Some(tree) = trees_from.get(end) {
            tree.path(start_nodes[start])
        } else if let Some(tree) = trees_to.get(start) {
            let backward = tree.path(end_nodes[end])?.into_iter().rev();
            Some(backward.map(|step| Step { direction: step.direction.reversed(), ..step }).collect())
        } else {
            self.reach(from, to).and_then(|target| self.search.path(target))
        }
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
