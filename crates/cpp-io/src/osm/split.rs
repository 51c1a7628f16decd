//! Cuts roads into stretches that run from one crossing or end to the next.
//!
//! Invariant: each pair of neighbours on a road, where the map has both, is in exactly one stretch. So a gap in a
//! clipped road is never bridged. O(node references × log nodes).

use std::ops::Range;

use super::extract::{Extract, Node, Road};
use super::rules::{Omission, Travel};

/// An unbroken part of a road, with at least two nodes.
struct Run {
    road: usize,
    /// A range of [`Stretches::nodes`].
    nodes: Range<usize>,
}

/// A map, ready to be cut.
pub(super) struct Stretches {
    extract: Extract,
    runs: Vec<Run>,
    /// The runs' nodes in driving order, as positions in `extract.nodes`.
    nodes: Vec<usize>,
    /// How often the runs pass each of `extract.nodes`. More than once makes a crossing.
    passes: Vec<u8>,
}

impl Stretches {
    pub fn new(mut extract: Extract) -> Self {
        extract.sort();
        let (mut runs, mut nodes, mut found) = (Vec::new(), Vec::new(), Vec::new());
        for (index, road) in extract.roads.iter().enumerate() {
            found.clear();
            found.extend(road.nodes.iter().map(|id| extract.nodes.binary_search_by_key(id, |node| node.id).ok()));
            if road.travel == Travel::Backward {
                found.reverse();
            }
            if found.len() < 2 {
                extract.omissions.push((Omission::TooShort, road.way));
            } else if found.contains(&None) {
                extract.omissions.push((Omission::Clipped, road.way));
            }
            for run in found.split(Option::is_none).filter(|run| run.len() >= 2) {
                runs.push(Run { road: index, nodes: nodes.len()..nodes.len() + run.len() });
                nodes.extend(run.iter().flatten());
            }
        }
        let mut passes = vec![0_u8; extract.nodes.len()];
        for &node in &nodes {
            passes[node] = u8::saturating_add(passes[node], 1);
        }
        extract.omissions.sort_unstable();
        extract.omissions.dedup();
        Self { extract, runs, nodes, passes }
    }

    /// The roads left out in whole or in part, by reason and then by way id.
    pub fn omissions(&self) -> &[(Omission, i64)] {
        &self.extract.omissions
    }

    /// Each stretch's road and its nodes, both ends included, in an open direction. Ordered by way id.
    pub fn iter(&self) -> impl Iterator<Item = (&Road, Vec<Node>)> {
        self.runs.iter().flat_map(move |run| {
            let nodes = &self.nodes[run.nodes.clone()];
            let ends = (1..nodes.len()).filter(move |&end| end + 1 == nodes.len() || self.passes[nodes[end]] > 1);
            ends.scan(0, move |start, end| {
                let stretch = &nodes[std::mem::replace(start, end)..=end];
                Some((&self.extract.roads[run.road], stretch.iter().map(|&node| self.extract.nodes[node]).collect()))
            })
        })
    }
}
