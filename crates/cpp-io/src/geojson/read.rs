//! A network from GeoJSON, in one of three ways. Features that name their ends are a link each. Lines with OpenStreetMap
//! tags go through a profile. Other lines are cut wherever they share a vertex. O(vertices).

use std::collections::{BTreeSet, HashMap};

use cpp_streets::{Coordinates, Network, Position, Unit};

use super::features::{self, Feature};
use crate::draft::{Draft, is_on_earth};
use crate::table::{ByColumn, Column, Mapping, Rows, ignored, number};
use crate::text::{error_at, quoted};
use crate::{Profile, ReadError};

/// The amounts that a cut line shares among its parts.
const SHARED: [Column; 5] =
    [Column::Cost, Column::ReverseCost, Column::ServiceCost, Column::ReverseServiceCost, Column::Demand];

/// A point as a key, in which 0 and -0 are alike.
pub(super) type Vertex = [u64; 2];

pub(super) fn vertex(point: Position) -> Vertex {
    [point.x + 0.0, point.y + 0.0].map(f64::to_bits)
}

pub(crate) fn read(
    text: &str,
    mapping: &Mapping,
    profile: Option<&Profile>,
    mut draft: Draft,
) -> Result<Network, ReadError> {
    let features = features::parse(text)?;
    let titles: BTreeSet<_> = features.iter().flat_map(|feature| &feature.properties).map(|(key, _)| key).collect();
    let titles: Vec<String> = titles.into_iter().cloned().collect();
    let mut cells = mapping.locate(&titles);
    if let Some(title) = mapping.unmet(&cells) {
        return Err(ReadError::new(format!("no feature has the property {}: map one that they have", quoted(title))));
    }
    let is_tagged = features.iter().any(|feature| feature.property("highway").is_some());
    let has = |column: Column| cells[column as usize].is_some();
    if is_tagged && !has(Column::Settings) && mapping.is_empty() {
        return super::tagged::read(text, &features, &profile.cloned().unwrap_or_default());
    }
    if is_tagged && !has(Column::Settings) {
        draft.builder.note("no profile applies to lines that are read with `--column`");
    } else if profile.is_some() {
        draft.builder.note(crate::input::NO_TAGS);
    }
    let has_ends = has(Column::From) && has(Column::To);
    if !has_ends {
        for column in [Column::From, Column::To, Column::FromX, Column::FromY, Column::ToX, Column::ToY] {
            cells[column as usize] = None;
        }
    }
    let is_geographic = features.iter().flat_map(|feature| feature.lines.iter().flatten().copied()).all(is_on_earth);
    let mut reader = Reader { text, rows: Rows::new(draft, &titles, &cells), titles, cells, is_geographic };
    let is_street = |feature: &&Feature<'_>| !feature.lines.is_empty() || (has_ends && !feature.has_geometry);
    let streets: Vec<_> = features.iter().filter(is_street).collect();
    if has_ends { reader.add_links(&streets) } else { reader.add_lines(&streets) }?;

    let builder = &mut reader.rows.draft.builder;
    match cells[Column::Cost as usize].map(|cell| &reader.titles[cell]) {
        None if is_geographic => _ = builder.set_unit(Unit::Metres),
        None => _ = builder.note("the coordinates are not degrees, so lengths are in their own unit"),
        Some(title) if title != "cost" => _ = builder.note(format!("{} is read as the cost", quoted(title))),
        Some(_) => {}
    }
    if streets.len() < features.len() {
        builder.note(format!("features that are not lines are ignored: {}", features.len() - streets.len()));
    }
    ignored(&reader.titles, &cells).map(|titles| builder.note(format!("these properties are ignored: {titles}")));
    reader.rows.finish()
}

struct Reader<'a> {
    text: &'a str,
    titles: Vec<String>,
    cells: ByColumn<usize>,
    is_geographic: bool,
    rows: Rows,
}

impl Reader<'_> {
    fn row<'f>(&self, feature: &'f Feature<'_>) -> ByColumn<&'f str> {
        self.cells.map(|cell| feature.property(&self.titles[cell?]).map(str::trim))
    }

    fn length(&self, line: &[Position]) -> f64 {
        let step = |pair: &[Position]| {
            if self.is_geographic {
                pair[0].metres_to(pair[1])
            } else {
                (pair[1].x - pair[0].x).hypot(pair[1].y - pair[0].y)
            }
        };
        line.windows(2).map(step).sum()
    }

    /// Adds a link. Its line gives the ends and the cost that its properties lack.
    fn add(
        &mut self,
        feature: &Feature<'_>,
        row: ByColumn<&str>,
        line: Vec<Position>,
        names: &HashMap<Vertex, &str>,
    ) -> Result<(), ReadError> {
        let name = |&end: &Position| {
            names.get(&vertex(end)).map_or_else(|| format!("{},{}", end.y + 0.0, end.x + 0.0), |&name| name.into())
        };
        let places = if self.is_geographic { 1 } else { 3 };
        let lacks = |column: Column| row[column as usize].is_none() && !line.is_empty();
        let derived = [
            lacks(Column::From).then(|| name(&line[0])),
            lacks(Column::To).then(|| name(&line[line.len() - 1])),
            lacks(Column::Cost).then(|| format!("{:.places$}", self.length(&line))),
        ];
        let mut row = row;
        for (column, value) in Column::NEEDED.into_iter().zip(&derived) {
            row[column as usize] = row[column as usize].or(value.as_deref());
        }
        self.rows.add(&row, line).map_err(|(_, message)| error_at(self.text, feature.offset, message))
    }

    fn add_links(&mut self, streets: &[&Feature<'_>]) -> Result<(), ReadError> {
        let mut names = HashMap::new();
        for feature in streets {
            let (row, points) = (self.row(feature), feature.lines.concat());
            for (column, end) in [(Column::From, points.first()), (Column::To, points.last())] {
                if let Some((name, &end)) = row[column as usize].zip(end) {
                    names.entry(vertex(end)).or_insert(name);
                }
            }
        }
        streets.iter().try_for_each(|feature| self.add(feature, self.row(feature), feature.lines.concat(), &names))
    }

    fn add_lines(&mut self, streets: &[&Feature<'_>]) -> Result<(), ReadError> {
        self.rows.draft.builder.set_map(true);
        self.rows.draft.coordinates = (!self.is_geographic).then_some(Coordinates::Planar);
        let mut visits: HashMap<Vertex, usize> = HashMap::new();
        for line in streets.iter().flat_map(|feature| &feature.lines) {
            line.chunk_by(PartialEq::eq).for_each(|repeats| *visits.entry(vertex(repeats[0])).or_default() += 1);
        }
        for feature in streets {
            let mut parts = Vec::new();
            for mut line in feature.lines.iter().cloned() {
                line.dedup();
                let mut start = 0;
                for end in (1..line.len()).filter(|&end| end + 1 == line.len() || visits[&vertex(line[end])] > 1) {
                    parts.push(line[std::mem::replace(&mut start, end)..=end].to_vec());
                }
            }
            if parts.is_empty() {
                parts.push(feature.lines[0].clone());
            }
            self.add_parts(feature, parts)?;
        }
        Ok(())
    }

    /// Shares the amounts by length. Running totals are rounded, so that the parts add up to the whole.
    fn add_parts(&mut self, feature: &Feature<'_>, parts: Vec<Vec<Position>>) -> Result<(), ReadError> {
        let (whole, total) = (self.row(feature), parts.iter().map(|part| self.length(part)).sum::<f64>());
        let (count, mut before) = (parts.len(), 0.0);
        for (index, part) in parts.into_iter().enumerate() {
            let after = if index + 1 == count { 1.0 } else { before + self.length(&part) / total };
            let shares = SHARED.map(|column| {
                let amount =
                    number(whole[column as usize].filter(|_| count > 1)?, "").ok().filter(|&amount| amount > 0.0)?;
                let up_to = |share: f64| (amount * share * 1e6).round();
                Some(format!("{}e-6", (up_to(after) - up_to(before)).max(0.0)))
            });
            let mut row = whole;
            for (column, share) in SHARED.into_iter().zip(&shares) {
                row[column as usize] = share.as_deref().or(row[column as usize]);
            }
            self.add(feature, row, part, &HashMap::new())?;
            before = after;
        }
        Ok(())
    }
}
