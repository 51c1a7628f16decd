//! What was left out of a map or not applied, counted by reason for the user.

/// How many ids a note names.
const EXAMPLES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Remark {
    NoAccess,
    TooLarge,
    Area,
    Reversible,
    UnclearOneway,
    Clipped,
    TooShort,
    UnclearLimit,
    Barrier,
    MalformedRestriction,
    RestrictionOnAbsentRoad,
    RestrictionOnClosedRoad,
}

impl Remark {
    /// What is counted, the kind of element that it is, and what became of it.
    fn wording(self) -> (&'static str, &'static str, &'static str) {
        let road = |fate| ("road", "way", fate);
        let restriction = |fate| ("turn restriction", "relation", fate);
        match self {
            Self::NoAccess => road("left out as private or closed to this profile"),
            Self::TooLarge => road("left out for a weight or size limit below the vehicle's"),
            Self::Area => road("left out as drawn by outline (area=yes)"),
            Self::Reversible => road("left out as the direction changes with the hour (oneway=reversible)"),
            Self::UnclearOneway => road("left out as the oneway tag is unclear; set it to yes, no or -1"),
            Self::Clipped => road("cut where the file lacks nodes; a wider extract would hold the rest"),
            Self::TooShort => road("left out for having fewer than two nodes"),
            Self::UnclearLimit => road("kept despite a weight or size limit that cannot be read"),
            Self::Barrier => ("barrier", "node", "closed to this profile, where the road is cut"),
            Self::MalformedRestriction => restriction("skipped as malformed"),
            Self::RestrictionOnAbsentRoad => restriction("skipped for naming a road that the file lacks"),
            Self::RestrictionOnClosedRoad => restriction("not needed, on a road or direction closed to this profile"),
        }
    }
}

/// A note for each reason. Each remark comes with its element's id, if that has one.
pub(super) fn notes(mut remarks: Vec<(Remark, Option<i64>)>) -> Vec<String> {
    remarks.sort_unstable();
    remarks.dedup_by(|one, other| one == other && one.1.is_some());
    remarks.chunk_by(|one, other| one.0 == other.0).map(describe).collect()
}

fn describe(remarks: &[(Remark, Option<i64>)]) -> String {
    let (count, (subject, element, fate)) = (remarks.len(), remarks[0].0.wording());
    let ids: Vec<String> = remarks.iter().filter_map(|(_, id)| Some((*id)?.to_string())).take(EXAMPLES).collect();
    let (plural, more) = (plural(count), if count > ids.len() { ", ..." } else { "" });
    let examples =
        if ids.is_empty() { String::new() } else { format!(" ({element}{plural} {}{more})", ids.join(", ")) };
    format!("{count} {subject}{plural} {fate}{examples}")
}

pub(super) fn plural(count: usize) -> &'static str {
    if count == 1 { "" } else { "s" }
}
