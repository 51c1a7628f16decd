//! What `inspect` says of lines that almost meet.

use cpp_io::Gap;
use cpp_streets::{Coordinates, Network};
use serde_json::{Value, json};

use crate::summary::{NAMED_LINKS, counted, grouped};

/// In metres, or the coordinates' unit. Streets that end closer than this were most likely meant to meet.
const WITHIN: f64 = 2.0;

pub struct Gaps<'a> {
    network: &'a Network,
    found: Vec<Gap>,
}

impl<'a> Gaps<'a> {
    /// Only on a map: a table says what meets by its node ids.
    pub fn find(network: &'a Network) -> Self {
        let mut found = if network.is_map() { cpp_io::find_gaps(network, WITHIN) } else { Vec::new() };
        found.sort_by(|first, second| first.distance.total_cmp(&second.distance));
        Self { network, found }
    }

    pub fn text(&self) -> String {
        if self.found.is_empty() {
            return String::new();
        }
        let unit = if self.network.coordinates() == Coordinates::Geographic { "m" } else { "units" };
        let count = counted(self.found.len(), "dead end");
        let mut text = format!("\nLines that almost meet: {count} within {WITHIN} {unit} of another link\n");
        for gap in self.found.iter().take(NAMED_LINKS) {
            let (node, near) = (self.network.node_name(gap.node), self.network.describe_link(gap.near));
            text += &format!("  node {node:?} is {:.2} {unit} from {near}\n", gap.distance);
        }
        if self.found.len() > NAMED_LINKS {
            text += &format!("  and {} more, which `--json` lists\n", grouped(self.found.len() - NAMED_LINKS));
        }
        text + &format!("Join them in the map, or, where the input is GeoJSON, with `--snap {WITHIN}`.\n")
    }

    pub fn json(&self) -> String {
        let entry = |gap: &Gap| {
            let (node, distance) = (self.network.node_name(gap.node), (gap.distance * 1e3).round() / 1e3);
            json!({"node": node, "link": gap.link, "near": gap.near, "distance": distance})
        };
        Value::from_iter(self.found.iter().map(entry)).to_string()
    }
}
