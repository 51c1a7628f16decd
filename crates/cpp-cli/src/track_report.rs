//! A track's audit, for a person and as JSON. Lengths are those of the streets' shapes, whatever the costs are.

use cpp_graph::LinkId;
use cpp_streets::{MatchedTrack, Network, Position, Stretch, TrackAudit};
use serde_json::{Value, json};

use crate::summary::{counted, grouped, json_record, table};

/// How many links of each fault the text names.
const NAMED_LINKS: usize = 10;

pub struct Report<'a> {
    pub network: &'a Network,
    pub track: &'a MatchedTrack,
    pub audit: &'a TrackAudit,
}

impl Report<'_> {
    fn metres(&self, links: impl IntoIterator<Item = LinkId>) -> f64 {
        links.into_iter().fold(0.0, |total, link| total + self.network.shape_metres(link))
    }

    /// The lengths served, too short to tell, and missed.
    fn lengths(&self) -> [f64; 3] {
        [&self.audit.served, &self.audit.too_short, &self.audit.missed].map(|links| self.metres(links.iter().copied()))
    }

    /// Rounded down, so that 100 means all.
    fn coverage_percent(&self) -> f64 {
        let [served, too_short, missed] = self.lengths();
        let due = served + too_short + missed;
        if due > 0.0 { (served / due * 1e4).floor() / 100.0 } else { 100.0 }
    }

    fn driven(&self) -> f64 {
        self.track.metres() + self.track.gap_metres()
    }

    fn planned(&self) -> Option<f64> {
        self.audit.plan.as_ref().map(|plan| self.metres(plan.route().steps.iter().map(|step| step.link)))
    }

    fn saving(&self) -> Option<f64> {
        self.planned().map(|planned| (self.driven() - planned).max(0.0))
    }

    fn missed(&self) -> Vec<(LinkId, f64)> {
        self.audit.missed.iter().map(|&link| (link, self.network.shape_metres(link))).collect()
    }

    fn wrong_way(&self) -> Vec<(LinkId, f64)> {
        self.audit.wrong_way.iter().map(|stretch: &Stretch| (stretch.pass.link, stretch.metres())).collect()
    }

    pub fn verdict(&self) -> String {
        let missed = || format!("misses {}", extent(&self.missed()));
        let wrong_way = || format!("drives the wrong way for {}", extent(&self.wrong_way()));
        match (self.audit.missed.is_empty(), self.audit.wrong_way.is_empty()) {
            (true, true) => "The track misses no street and keeps to the one-way rules.".to_owned(),
            (false, true) => format!("The track {}.", missed()),
            (true, false) => format!("The track {}.", wrong_way()),
            (false, false) => format!("The track {} and {}.", missed(), wrong_way()),
        }
    }

    pub fn rows(&self) -> Vec<(&'static str, String)> {
        let [served, too_short, missed] = self.lengths();
        let due = distance(served + too_short + missed);
        let mut rows = vec![
            ("Coverage", format!("{:.2}%: {} of {due}", self.coverage_percent(), distance(served))),
            ("Missed", extent(&self.missed())),
        ];
        if !self.audit.too_short.is_empty() {
            let links = counted(self.audit.too_short.len(), "link");
            rows.push(("Unsure", format!("{} on {links} too short to tell", distance(too_short))));
        }
        rows.extend([("Wrong way", extent(&self.wrong_way())), ("Driven", distance(self.driven()))]);
        if !self.track.gaps.is_empty() {
            let (count, length) = (grouped(self.track.gaps.len()), distance(self.track.gap_metres()));
            rows.push(("Gaps", format!("{count}, {length} in all")));
        }
        if let Some((planned, saving)) = self.planned().zip(self.saving()) {
            rows.push(("Planned route", format!("{} for the streets served", distance(planned))));
            let share = || format!("{} ({:.1}%)", distance(saving), 100.0 * saving / self.driven());
            rows.push(("It would save", if saving < 1.0 { "nothing".to_owned() } else { share() }));
        }
        rows.push(("Noise", format!("about {:.1} m", self.track.noise_metres)));
        rows
    }

    pub fn text(&self) -> String {
        let mut text = table(&self.rows());
        for (title, mut links) in [("Missed", self.missed()), ("Driven the wrong way", self.wrong_way())] {
            links.sort_by(|first, second| second.1.total_cmp(&first.1));
            if !links.is_empty() {
                text += &format!("\n{title}:\n");
            }
            for &(link, metres) in links.iter().take(NAMED_LINKS) {
                text += &format!("  {} of {}\n", distance(metres), self.network.describe_link(link));
            }
            if links.len() > NAMED_LINKS {
                text += &format!("  and {} more, which `--json` lists\n", grouped(links.len() - NAMED_LINKS));
            }
        }
        text
    }

    pub fn json(&self) -> String {
        let entry = |(link, metres): (LinkId, f64)| {
            let (street, ends) = (self.network.street(link), &self.network.graph()[link]);
            let [from, to] = [ends.from, ends.to].map(|node| self.network.node_name(node));
            json!({"link": link.index(), "from": from, "to": to, "name": street.name, "way": street.osm_way,
                "metres": rounded(metres)})
        };
        let list = |links: Vec<(LinkId, f64)>| Value::from_iter(links.into_iter().map(entry));
        let too_short = self.audit.too_short.iter().map(|&link| (link, self.network.shape_metres(link)));
        let place = |point: Position| json!({"lat": point.y, "lon": point.x});
        let gap = |&[from, to]: &[Position; 2]| json!({"from": place(from), "to": place(to), "metres": rounded(from.metres_to(to))});
        let [served, unsure, missed] = self.lengths();
        let fields = [
            ("valid", json!(self.audit.passes())),
            ("coverage_percent", json!(self.coverage_percent())),
            ("required_metres", json!(rounded(served + unsure + missed))),
            ("served_metres", json!(rounded(served))),
            ("missed_metres", json!(rounded(missed))),
            ("driven_metres", json!(rounded(self.driven()))),
            ("planned_metres", json!(self.planned().map(rounded))),
            ("saving_metres", json!(self.saving().map(rounded))),
            ("noise_metres", json!(rounded(self.track.noise_metres))),
            ("stray_points", json!(self.track.stray_points)),
            ("missed", list(self.missed())),
            ("too_short", list(too_short.collect())),
            ("wrong_way", list(self.wrong_way())),
            ("gaps", self.track.gaps.iter().map(gap).collect()),
        ];
        json_record(&fields.map(|(key, value)| (key, value.to_string())))
    }
}

fn rounded(metres: f64) -> f64 {
    (metres * 10.0).round() / 10.0
}

fn distance(metres: f64) -> String {
    if metres < 1000.0 {
        format!("{metres:.0} m")
    } else {
        format!("{} km", grouped(format_args!("{:.2}", metres / 1000.0)))
    }
}

fn extent(links: &[(LinkId, f64)]) -> String {
    if links.is_empty() {
        return "none".to_owned();
    }
    format!("{} on {}", distance(links.iter().map(|&(_, metres)| metres).sum()), counted(links.len(), "link"))
}
