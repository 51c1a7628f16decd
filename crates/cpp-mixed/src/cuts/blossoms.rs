//! The odd sets that prove a T-join optimal, as cuts. They come nested many deep, which separation takes rounds to find.

use cpp_matching::Duals;

use super::{Cut, Separator};

/// A longer border costs the linear programme more than it gives.
const LONGEST_BORDER: usize = 400;

impl Separator {
    /// Each set's cut, with twice its value.
    pub fn blossom_cuts(&self, duals: &Duals) -> Vec<(Cut, i64)> {
        let mut borders = vec![Some(Vec::new()); duals.sets().len()];
        for (node, neighbours) in self.neighbours.iter().enumerate() {
            if let Some(border) = duals.innermost(node).and_then(|set| borders[set].as_mut()) {
                border.extend(neighbours.iter().map(|&(road, _)| road));
            }
        }
        let mut cuts = Vec::new();
        for (position, set) in duals.sets().iter().enumerate().rev() {
            let roads = borders[position].take().map(crossing_once).filter(|roads| roads.len() <= LONGEST_BORDER);
            if let Some(parent) = set.parent() {
                match (&mut borders[parent], &roads) {
                    (Some(border), Some(roads)) => border.extend(roads),
                    (border, _) => *border = None,
                }
            }
            cuts.extend(roads.map(|roads| (Cut { roads, need: 1 }, set.twice_value())));
        }
        cuts
    }
}

/// A road listed twice has both ends inside.
fn crossing_once(mut roads: Vec<u32>) -> Vec<u32> {
    roads.sort_unstable();
    roads.chunk_by(|first, second| first == second).filter(|run| run.len() == 1).map(|run| run[0]).collect()
}
