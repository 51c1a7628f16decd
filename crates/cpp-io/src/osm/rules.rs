//! What the tags of a way or a node mean under a profile. Knows no file format and no geometry.

use super::remarks::Remark;
use super::tags::{self, Tags};
use crate::profile::{Rules, TagPattern, Use};

/// The suffixes of keys that hold along a way's nodes, and against them.
const DIRECTIONS: [&str; 2] = ["forward", "backward"];

/// How a road may be used. Pairs are along its nodes and against them.
#[derive(Clone, Copy)]
pub(super) struct Travel {
    pub is_open: [bool; 2],
    pub speeds: [f64; 2],
    pub is_served: bool,
    pub is_roundabout: bool,
}

/// What the most specific access tag says.
#[derive(Clone, Copy)]
struct Permission {
    usage: Use,
    /// Whether the tag is for one of the traveller's modes, and not for everyone.
    is_signed: bool,
}

/// How a way may be used, or why not; `None` if the profile has no use for its kind.
pub(super) fn judge_way(rules: &Rules, tags: Tags) -> Option<Result<Travel, Remark>> {
    let kind = tags.get("highway")?;
    let class = rules.roads.get(kind).filter(|class| class.usage != Use::Closed)?;
    let lowered = rules.tags.iter().filter(|(pattern, _)| has(tags, pattern)).map(|(_, &usage)| usage);
    let usage = lowered.fold(class.usage, Use::max);
    let uses = DIRECTIONS.map(|direction| match (usage, permission(rules, tags, Some(direction))) {
        (Use::Signed, Some(Permission { usage, is_signed: true })) => usage.max(Use::Drive),
        (Use::Signed, _) => Use::Closed,
        (_, permission) => permission.map_or(usage, |permission| permission.usage.max(usage)),
    });
    if uses == [Use::Closed; 2] {
        return (class.usage != Use::Signed).then_some(Err(Remark::NoAccess));
    }
    if tags.get("area") == Some("yes") {
        return Some(Err(Remark::Area));
    }
    Some(directions(rules, kind, tags).and_then(|mut is_open| {
        let mut close = |is_closed: &dyn Fn(usize) -> bool, reason| {
            is_open = [0, 1].map(|side| is_open[side] && !is_closed(side));
            if is_open == [false; 2] { Err(reason) } else { Ok(()) }
        };
        close(&|side| uses[side] == Use::Closed, Remark::NoAccess)?;
        close(&|side| is_too_large(rules, tags, DIRECTIONS[side]), Remark::TooLarge)?;
        Ok(Travel {
            is_open,
            speeds: DIRECTIONS.map(|side| max_speed(rules, tags, side).unwrap_or(class.speed).min(rules.top_speed)),
            is_served: (0..2).any(|side| is_open[side] && uses[side] == Use::Serve),
            is_roundabout: is_roundabout(tags),
        })
    }))
}

/// Whether a node stops the traveller.
pub(super) fn blocks(rules: &Rules, tags: Tags) -> bool {
    let Some(kind) = tags.get("barrier") else { return false };
    let is_shut = rules.barriers.closed_by.iter().any(|pattern| has(tags, pattern));
    let is_closed = match permission(rules, tags, None) {
        Some(Permission { usage, is_signed }) => usage == Use::Closed || is_shut && !is_signed,
        None => is_shut || !tags::values(kind).all(|kind| rules.barriers.open.iter().any(|open| open == kind)),
    };
    is_closed || DIRECTIONS.iter().any(|direction| is_too_large(rules, tags, direction))
}

/// How many tags would bear on the traveller, but only at some times or on some condition.
pub(super) fn conditional_tags(rules: &Rules, tags: Tags) -> usize {
    let is_mode = |part: &str| rules.modes.iter().chain(&rules.also_bound_by).any(|mode| mode == part);
    let bears = |key: &str| {
        let mut parts = key.split(':').filter(|part| !DIRECTIONS.contains(part));
        match (parts.next().unwrap_or_default(), parts.next()) {
            (subject, None) if subject == "access" || is_mode(subject) => true,
            (subject, mode) if matches!(subject, "oneway" | "restriction") || subject.starts_with("max") => {
                mode.map_or(rules.is_vehicle, is_mode)
            }
            _ => false,
        }
    };
    tags.0.iter().filter(|tag| tag.0.strip_suffix(":conditional").is_some_and(bears)).count()
}

fn has(tags: Tags, pattern: &TagPattern) -> bool {
    tags.get(&pattern.key) == Some(&pattern.value)
}

fn is_roundabout(tags: Tags) -> bool {
    matches!(tags.get("junction"), Some("roundabout" | "circular"))
}

fn permission(rules: &Rules, tags: Tags, direction: Option<&str>) -> Option<Permission> {
    let usage = |key: &str| {
        let directed = direction.and_then(|direction| tags.get_joined(&[key, direction]));
        let list = directed.or_else(|| tags.get(key)).filter(|&value| value != "unknown")?;
        let is_in = |known: &[String]| {
            tags::values(list).any(|value| known.iter().any(|known| known.eq_ignore_ascii_case(value)))
        };
        let (serves, drives) = (is_in(&rules.access.serve), is_in(&rules.access.drive));
        Some(if serves {
            Use::Serve
        } else if drives {
            Use::Drive
        } else {
            Use::Closed
        })
    };
    let ban = || rules.also_bound_by.iter().find_map(|mode| usage(mode).filter(|&usage| usage == Use::Closed));
    let signed = usage(&rules.modes[0]).or_else(ban).or_else(|| rules.modes[1..].iter().find_map(|mode| usage(mode)));
    Some(Permission { usage: signed.or_else(|| usage("access"))?, is_signed: signed.is_some() })
}

/// The directions that the one-way tags leave open.
fn directions(rules: &Rules, kind: &str, tags: Tags) -> Result<[bool; 2], Remark> {
    let for_mode = |mode: &String| tags.get_joined(&["oneway", mode]).map(oneway);
    let ban = || rules.also_bound_by.iter().filter_map(for_mode).find(|open| *open != Ok([true; 2]));
    let specific = for_mode(&rules.modes[0]).or_else(ban).or_else(|| rules.modes[1..].iter().find_map(for_mode));
    if specific.is_some() || !rules.is_vehicle {
        return specific.unwrap_or(Ok([true; 2]));
    }
    // An untagged slip road is nearly always one-way, and that reading can never send a driver against traffic.
    let is_implied = matches!(kind, "motorway" | "motorway_link") || is_roundabout(tags);
    let is_open = tags.get("oneway").map_or(Ok([true, !is_implied]), oneway)?;
    let is_bicycle = rules.modes.iter().any(|mode| mode == "bicycle");
    Ok(if is_bicycle && has_contraflow(tags, is_open) { [true; 2] } else { is_open })
}

fn oneway(value: &str) -> Result<[bool; 2], Remark> {
    match value.to_ascii_lowercase().as_str() {
        "yes" | "true" | "1" => Ok([true, false]),
        "-1" | "reverse" => Ok([false, true]),
        // On an alternating road the two directions take turns within minutes.
        "no" | "false" | "0" | "alternating" => Ok([true; 2]),
        "reversible" => Err(Remark::Reversible),
        _ => Err(Remark::UnclearOneway),
    }
}

/// Whether a cycle lane runs in a direction that is closed to other traffic.
fn has_contraflow(tags: Tags, is_open: [bool; 2]) -> bool {
    let runs_against = |lane: [bool; 2]| (0..2).any(|side| lane[side] && !is_open[side]);
    tags.get("cycleway").is_some_and(|lane| lane.starts_with("opposite"))
        || ["left", "right", "both"].iter().any(|side| {
            let lane = tags.get_joined(&["cycleway", side]).unwrap_or_default();
            let flow = tags.get_joined(&["cycleway", side, "oneway"]).and_then(|value| oneway(value).ok());
            lane.starts_with("opposite") || !matches!(lane, "no" | "separate") && flow.is_some_and(runs_against)
        })
}

/// The most specific of `key:mode:direction`, `key:mode`, `key:direction` and `key`.
fn most_specific<'a>(rules: &Rules, tags: Tags<'a>, key: &str, direction: &str) -> Option<&'a str> {
    // Most roads have no such key at all.
    tags.0.iter().find(|tag| tag.0.starts_with(key))?;
    let for_mode = |mode: &String| tags.get_joined(&[key, mode, direction]).or_else(|| tags.get_joined(&[key, mode]));
    rules.modes.iter().find_map(for_mode).or_else(|| tags.get_joined(&[key, direction])).or_else(|| tags.get(key))
}

fn max_speed(rules: &Rules, tags: Tags, direction: &str) -> Option<f64> {
    let list = most_specific(rules, tags, "maxspeed", direction)?;
    tags::values(list).filter_map(tags::kilometres_an_hour).min_by(f64::total_cmp)
}

/// Each limit on a measure that the vehicle has, with that measure. A limit that cannot be read is `None`.
fn limits(rules: &Rules, tags: Tags, direction: &str) -> impl Iterator<Item = (Option<f64>, f64)> {
    const NO_LIMIT: [&str; 7] = ["none", "no", "default", "below_default", "no_sign", "no_indications", "unsigned"];
    type Parse = fn(&str) -> Option<f64>;
    let (size, tonnes, metres) = (rules.size, tags::tonnes as Parse, tags::metres as Parse);
    let measures = [
        ("maxweight", size.weight, tonnes),
        ("maxweightrating", size.weight, tonnes),
        ("maxheight", size.height, metres),
        ("maxwidth", size.width, metres),
        ("maxlength", size.length, metres),
    ];
    measures.into_iter().filter_map(|(key, own, parse)| Some((key, own?, parse))).flat_map(move |(key, own, parse)| {
        let lists = [most_specific(rules, tags, key, direction), tags.get_joined(&[key, "physical"])];
        let values = lists.into_iter().flatten().flat_map(tags::values);
        values.filter(|value| !NO_LIMIT.contains(value)).map(move |value| (parse(value), own))
    })
}

fn is_too_large(rules: &Rules, tags: Tags, direction: &str) -> bool {
    // A vehicle that is exactly at the limit may pass, whatever the conversion of units rounded.
    limits(rules, tags, direction).any(|(limit, own)| limit.is_some_and(|limit| own > limit + 1e-9))
}

pub(super) fn has_unclear_limit(rules: &Rules, tags: Tags) -> bool {
    DIRECTIONS.iter().any(|direction| limits(rules, tags, direction).any(|(limit, _)| limit.is_none()))
}
