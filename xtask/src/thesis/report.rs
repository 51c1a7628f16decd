//! The table of expected and computed values.

use std::fmt::{self, Display};

/// How much of an example's graph the text gives.
#[derive(Clone, Copy)]
pub enum Kind {
    /// All of it.
    Printed,
    /// Deficits, routes and totals, to which the graph was fitted.
    Rebuilt,
    /// Only totals or a property, which the graph shares.
    StandIn,
}

#[derive(Default)]
pub struct Report {
    lines: Vec<String>,
    checks: usize,
    differences: usize,
}

impl Report {
    /// Begins an example.
    pub fn example(&mut self, title: &str, kind: Kind) {
        let kind = match kind {
            Kind::Printed => "printed",
            Kind::Rebuilt => "rebuilt",
            Kind::StandIn => "stand-in",
        };
        self.lines.push(format!("\n{title} ({kind} graph)"));
    }

    /// Compares two values as they are written.
    pub fn check(&mut self, what: &str, expected: impl Display, ours: impl Display) {
        let (expected, ours) = (expected.to_string(), ours.to_string());
        self.checks += 1;
        self.differences += usize::from(expected != ours);
        self.lines.push(row(what, &expected, &ours, if expected == ours { "ok" } else { "DIFFERS" }));
    }

    /// Compares two matrices of four rows.
    pub fn check_rows(&mut self, what: &str, expected: [&str; 4], ours: &[String]) {
        for index in 0..expected.len().max(ours.len()) {
            let (expected, ours) = (expected.get(index).unwrap_or(&""), ours.get(index).map_or("", String::as_str));
            self.check(&format!("row {} of {what}", index + 1), expected, ours);
        }
    }

    pub fn checks(&self) -> usize {
        self.checks
    }

    pub fn differences(&self) -> usize {
        self.differences
    }
}

fn row(what: &str, expected: &str, ours: &str, verdict: &str) -> String {
    format!("  {what:<42}{expected:>14}{ours:>14}  {verdict}").trim_end().to_owned()
}

/// Values with spaces between them.
pub fn spaced(values: impl IntoIterator<Item = impl Display>) -> String {
    values.into_iter().map(|value| value.to_string()).collect::<Vec<_>>().join(" ")
}

impl Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "{}", row("", "dissertation", "ours", ""))?;
        self.lines.iter().try_for_each(|line| writeln!(formatter, "{line}"))?;
        writeln!(formatter)
    }
}
