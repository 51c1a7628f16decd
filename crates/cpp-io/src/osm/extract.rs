//! What is kept of a map while it is parsed, whatever its format and the order of its elements.
//!
//! A node takes 16 bytes. A way that is no highway takes none.

use cpp_streets::Position;

use super::relation::{Member, TurnRule};
use super::remarks::Remark;
use super::rules::{self, Travel};
use super::tags::Tags;
use crate::profile::Rules;

/// OpenStreetMap stores degrees to seven decimals.
const UNITS_PER_DEGREE: f64 = 1e7;

/// Ids up to this one are made up, for vertices that came with none. No node has this one itself.
pub(super) const NO_NODE: i64 = -1_000_000_000_000_000_000;

/// A node and its place, in ten-millionths of a degree.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub id: i64,
    latitude: i32,
    longitude: i32,
}

impl Node {
    /// `None` off the globe, which is how some writers mark a node that they lack.
    pub fn new(id: i64, position: Position) -> Option<Self> {
        let units = |degrees: f64| (degrees * UNITS_PER_DEGREE).round() as i32;
        let is_on_globe = position.y.abs() <= 90.0 && position.x.abs() <= 180.0;
        is_on_globe.then(|| Self { id, latitude: units(position.y), longitude: units(position.x) })
    }

    /// A vertex without an id. It gets one from its place, so that lines which meet there are joined.
    pub fn unnamed(position: Position) -> Option<Self> {
        let node = Self::new(0, position)?;
        let [north, east] = [i64::from(node.latitude) + 900_000_000, i64::from(node.longitude) + 1_800_000_000];
        Some(Self { id: i64::MIN + (north << 32 | east), ..node })
    }

    pub fn has_own_id(self) -> bool {
        self.id > NO_NODE
    }

    pub fn position(self) -> Position {
        Position { x: f64::from(self.longitude) / UNITS_PER_DEGREE, y: f64::from(self.latitude) / UNITS_PER_DEGREE }
    }
}

/// A way that may be driven.
pub(super) struct Road {
    pub way: Option<i64>,
    pub name: Option<Box<str>>,
    pub class: Box<str>,
    pub travel: Travel,
    pub nodes: Vec<i64>,
    /// Its stated length over the length of its shape.
    pub stretch_factor: f64,
}

/// An OpenStreetMap element, to count it once however often a file repeats it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Element {
    Node(i64),
    Way(Option<i64>),
    Relation(i64),
}

/// The nodes, roads and turn rules of a map, or of a part of one.
pub(super) struct Extract<'r> {
    pub rules: &'r Rules,
    pub nodes: Vec<Node>,
    /// The nodes that stop the traveller.
    pub barriers: Vec<i64>,
    pub roads: Vec<Road>,
    /// The other highways with their nodes, to tell a restriction on one from a malformed one.
    pub closed_ways: Vec<(i64, Vec<i64>)>,
    pub turn_rules: Vec<TurnRule>,
    pub remarks: Vec<(Remark, Option<i64>)>,
    /// The elements that have conditional tags, and how many.
    pub conditions: Vec<(Element, usize)>,
}

impl<'r> Extract<'r> {
    pub fn new(rules: &'r Rules) -> Self {
        Self {
            rules,
            nodes: Vec::new(),
            barriers: Vec::new(),
            roads: Vec::new(),
            closed_ways: Vec::new(),
            turn_rules: Vec::new(),
            remarks: Vec::new(),
            conditions: Vec::new(),
        }
    }

    pub fn add_node(&mut self, id: i64, position: Position) {
        self.nodes.extend(Node::new(id, position));
    }

    pub fn tag_node(&mut self, id: i64, tags: Tags) {
        if tags.get("barrier").is_some() {
            self.count_conditions(Element::Node(id), tags);
            self.barriers.extend(rules::blocks(self.rules, tags).then_some(id));
        }
    }

    /// Returns whether the way was kept as a road.
    pub fn add_way(&mut self, way: Option<i64>, tags: Tags, nodes: impl Iterator<Item = i64>) -> bool {
        let Some(class) = tags.get("highway") else { return false };
        let mut nodes: Vec<i64> = nodes.collect();
        nodes.dedup();
        let verdict = rules::judge_way(self.rules, tags);
        if verdict.is_some() {
            self.count_conditions(Element::Way(way), tags);
        }
        if let Some(Ok(travel)) = verdict {
            self.remarks.extend(rules::has_unclear_limit(self.rules, tags).then_some((Remark::UnclearLimit, way)));
            let name = tags.name().map(Box::from);
            self.roads.push(Road { way, name, class: class.into(), travel, nodes, stretch_factor: 1.0 });
            return true;
        }
        self.remarks.extend(verdict.and_then(Result::err).map(|reason| (reason, way)));
        self.closed_ways.extend(way.map(|way| (way, nodes)));
        false
    }

    pub fn add_relation<'m>(&mut self, id: i64, tags: Tags, members: impl Iterator<Item = Member<'m>>) {
        if tags.get("type").is_some_and(|kind| kind.split(':').next() == Some("restriction")) {
            self.count_conditions(Element::Relation(id), tags);
            match TurnRule::read(self.rules, id, tags, members) {
                Ok(rule) => self.turn_rules.extend(rule),
                Err(reason) => self.remarks.push((reason, Some(id))),
            }
        }
    }

    fn count_conditions(&mut self, element: Element, tags: Tags) {
        let count = rules::conditional_tags(self.rules, tags);
        self.conditions.extend((count > 0).then_some((element, count)));
    }

    pub fn append(&mut self, part: Self) {
        self.nodes.extend(part.nodes);
        self.barriers.extend(part.barriers);
        self.roads.extend(part.roads);
        self.closed_ways.extend(part.closed_ways);
        self.turn_rules.extend(part.turn_rules);
        self.remarks.extend(part.remarks);
        self.conditions.extend(part.conditions);
    }

    /// Orders nodes by id and keeps the first of each.
    pub fn sort_nodes(&mut self) {
        if !self.nodes.is_sorted_by_key(|node| node.id) {
            self.nodes.sort_by_key(|node| node.id);
        }
        self.nodes.dedup_by_key(|node| node.id);
    }

    /// Does the same for ways and relations, since joined extracts repeat what they share.
    pub fn sort_ways(&mut self) {
        self.roads.sort_by_key(|road| road.way);
        self.roads.dedup_by_key(|road| road.way);
        self.closed_ways.sort_by_key(|way| way.0);
        self.turn_rules.sort_by_key(|rule| rule.id);
        self.turn_rules.dedup_by_key(|rule| rule.id);
        self.conditions.sort_unstable();
        self.conditions.dedup();
    }

    /// A node's position in `nodes`, once they are sorted.
    pub fn find_node(&self, id: i64) -> Option<usize> {
        self.nodes.binary_search_by_key(&id, |node| node.id).ok()
    }
}
