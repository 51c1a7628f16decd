//! What is kept of a map while it is parsed, whatever its format and the order of its elements.
//!
//! A node takes 16 bytes. A way that is no road takes none.

use super::rules::{self, Omission, Tags, Travel};

/// OpenStreetMap stores degrees to seven decimals.
const UNITS_PER_DEGREE: f64 = 1e7;

/// A node and its place, in ten-millionths of a degree.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub id: i64,
    latitude: i32,
    longitude: i32,
}

impl Node {
    pub fn latitude(self) -> f64 {
        f64::from(self.latitude) / UNITS_PER_DEGREE
    }

    pub fn longitude(self) -> f64 {
        f64::from(self.longitude) / UNITS_PER_DEGREE
    }
}

/// A way that may be driven.
pub(super) struct Road {
    pub way: i64,
    pub name: Option<Box<str>>,
    pub travel: Travel,
    pub nodes: Vec<i64>,
}

/// The nodes and roads of a map, or of a part of one.
#[derive(Default)]
pub(super) struct Extract {
    pub nodes: Vec<Node>,
    pub roads: Vec<Road>,
    /// Each with its way's id.
    pub omissions: Vec<(Omission, i64)>,
}

impl Extract {
    /// Takes billionths of a degree. A place off the globe is how some writers mark a node they lack.
    pub fn add_node(&mut self, id: i64, latitude: i64, longitude: i64) {
        if latitude.unsigned_abs() <= 90_000_000_000 && longitude.unsigned_abs() <= 180_000_000_000 {
            self.nodes.push(Node { id, latitude: (latitude / 100) as i32, longitude: (longitude / 100) as i32 });
        }
    }

    /// Returns whether the way was kept.
    pub fn add_way(&mut self, way: i64, tags: Tags, nodes: impl Iterator<Item = i64>) -> bool {
        match rules::judge(tags) {
            Some(Ok(travel)) => {
                let mut nodes: Vec<i64> = nodes.collect();
                nodes.dedup();
                self.roads.push(Road { way, name: tags.name().map(Box::from), travel, nodes });
                return true;
            }
            Some(Err(omission)) => self.omissions.push((omission, way)),
            None => {}
        }
        false
    }

    pub fn append(&mut self, part: Self) {
        self.nodes.extend(part.nodes);
        self.roads.extend(part.roads);
        self.omissions.extend(part.omissions);
    }

    /// Orders nodes and roads by id and keeps the first of each, since joined extracts repeat what they share.
    pub fn sort(&mut self) {
        if !self.nodes.is_sorted_by_key(|node| node.id) {
            self.nodes.sort_by_key(|node| node.id);
        }
        self.nodes.dedup_by_key(|node| node.id);
        self.roads.sort_by_key(|road| road.way);
        self.roads.dedup_by_key(|road| road.way);
    }
}
