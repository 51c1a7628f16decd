//! What a way's tags mean for a motor vehicle. Knows no file format and no geometry.

use std::borrow::Cow;

/// Main and residential roads. Service roads, tracks and paths are not streets to cover.
const ROAD_CLASSES: [&str; 14] = [
    "residential",
    "unclassified",
    "living_street",
    "road",
    "tertiary",
    "tertiary_link",
    "secondary",
    "secondary_link",
    "primary",
    "primary_link",
    "trunk",
    "trunk_link",
    "motorway",
    "motorway_link",
];

/// The most specific comes first, and the first one present decides.
const ACCESS_KEYS: [&str; 4] = ["motorcar", "motor_vehicle", "vehicle", "access"];
const ONEWAY_KEYS: [&str; 4] = ["oneway:motorcar", "oneway:motor_vehicle", "oneway:vehicle", "oneway"];

/// Access values that keep a municipal vehicle out.
const CLOSED: [&str; 7] = ["no", "private", "agricultural", "forestry", "emergency", "military", "psv"];

/// A key and its value.
pub(super) type Tag<'a> = (Cow<'a, str>, Cow<'a, str>);

/// An element's tags. They are few, so a scan beats a map.
#[derive(Clone, Copy)]
pub(super) struct Tags<'a>(pub &'a [Tag<'a>]);

impl<'a> Tags<'a> {
    fn get(self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|tag| tag.0 == key).map(|tag| tag.1.trim()).filter(|value| !value.is_empty())
    }

    fn first_of(self, keys: &[&str]) -> Option<&'a str> {
        keys.iter().find_map(|key| self.get(key))
    }

    /// What a driver reads on the sign: the name, or else the road's number.
    pub fn name(self) -> Option<&'a str> {
        self.first_of(&["name", "ref"])
    }
}

/// The directions open on a road, relative to the order of its nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Travel {
    Both,
    Forward,
    Backward,
}

/// Why a road is not in the network.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Omission {
    NoAccess,
    Area,
    Reversible,
    UnclearOneway,
    Clipped,
    TooShort,
}

impl Omission {
    /// Completes "3 roads …".
    pub fn description(self) -> &'static str {
        match self {
            Self::NoAccess => "left out as private or closed to motor vehicles",
            Self::Area => "left out as drawn by outline (area=yes)",
            Self::Reversible => "left out as the direction changes with the hour (oneway=reversible)",
            Self::UnclearOneway => "left out as the oneway tag is unclear; set it to yes, no or -1",
            Self::Clipped => "cut where the file lacks nodes; a wider extract would hold the rest",
            Self::TooShort => "left out for having fewer than two nodes",
        }
    }
}

/// How a way may be driven, or why not; `None` if it is no road.
pub(super) fn judge(tags: Tags) -> Option<Result<Travel, Omission>> {
    let class = tags.get("highway").filter(|class| ROAD_CLASSES.contains(class))?;
    let is_closed = |access: &str| access.split(';').all(|value| CLOSED.contains(&value.trim()));
    Some(if tags.get("area") == Some("yes") {
        Err(Omission::Area)
    } else if tags.first_of(&ACCESS_KEYS).is_some_and(is_closed) {
        Err(Omission::NoAccess)
    } else {
        travel(class, tags)
    })
}

fn travel(class: &str, tags: Tags) -> Result<Travel, Omission> {
    let Some(oneway) = tags.first_of(&ONEWAY_KEYS) else {
        // An untagged slip road is nearly always one-way, and that reading can never send a driver against traffic.
        let implied = matches!(class, "motorway" | "motorway_link")
            || matches!(tags.get("junction"), Some("roundabout" | "circular"));
        return Ok(if implied { Travel::Forward } else { Travel::Both });
    };
    match oneway.to_ascii_lowercase().as_str() {
        "yes" | "true" | "1" => Ok(Travel::Forward),
        "-1" | "reverse" => Ok(Travel::Backward),
        // On an alternating road the two directions take turns within minutes.
        "no" | "false" | "0" | "alternating" => Ok(Travel::Both),
        "reversible" => Err(Omission::Reversible),
        _ => Err(Omission::UnclearOneway),
    }
}
