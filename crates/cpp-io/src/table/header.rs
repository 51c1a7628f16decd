//! A link table's header: which line it is on, what separates its cells, and what each column holds.

use crate::ReadError;
use crate::text::{line_at, offset_of, quoted};

const SEPARATORS: [u8; 4] = *b",;\t|";
/// How far down a header is looked for.
const TITLE_LINES: usize = 50;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Column {
    From,
    To,
    Cost,
    Oneway,
    ReverseCost,
    ServiceCost,
    ReverseServiceCost,
    Required,
    Demand,
    Name,
    Id,
}

impl Column {
    pub(super) const ALL: [Self; 11] = [
        Self::From,
        Self::To,
        Self::Cost,
        Self::Oneway,
        Self::ReverseCost,
        Self::ServiceCost,
        Self::ReverseServiceCost,
        Self::Required,
        Self::Demand,
        Self::Name,
        Self::Id,
    ];
    const NEEDED: [Self; 3] = [Self::From, Self::To, Self::Cost];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::From => "from",
            Self::To => "to",
            Self::Cost => "cost",
            Self::Oneway => "oneway",
            Self::ReverseCost => "reverse_cost",
            Self::ServiceCost => "service_cost",
            Self::ReverseServiceCost => "reverse_service_cost",
            Self::Required => "required",
            Self::Demand => "demand",
            Self::Name => "name",
            Self::Id => "id",
        }
    }

    /// A title that stands for the column where no cell has its own.
    fn alias(self) -> Option<&'static str> {
        match self {
            Self::From => Some("node1"),
            Self::To => Some("node2"),
            Self::Cost => Some("distance"),
            _ => None,
        }
    }

    fn find_among(self, titles: &[String]) -> Option<usize> {
        let find = |name| titles.iter().position(|title| is_same_title(title, name));
        find(self.name()).or_else(|| find(self.alias()?))
    }
}

fn is_same_title(first: &str, second: &str) -> bool {
    let letters = |text: &str| text.replace(|letter: char| !letter.is_alphanumeric(), "").to_lowercase();
    letters(first) == letters(second)
}

pub(super) struct Header {
    /// Where its line begins in the text.
    pub(super) offset: usize,
    pub(super) separator: u8,
    pub(super) titles: Vec<String>,
    cells: [Option<usize>; Column::ALL.len()],
}

impl Header {
    /// The first line that names all the needed columns.
    pub(super) fn find(text: &str) -> Result<Self, ReadError> {
        let lines = text.lines().filter(|line| !line.trim().is_empty()).take(TITLE_LINES);
        let candidates =
            lines.flat_map(|line| SEPARATORS.iter().map(move |&separator| Self::parse(text, line, separator)));
        let nearest = || candidates.clone().min_by_key(|header| (header.missing().count(), header.titles.len() < 2));
        let header = candidates.clone().find(|header| header.missing().next().is_none()).or_else(nearest);
        let header = header.ok_or_else(|| ReadError::new("the input is empty"))?;
        let error = |cell: usize, message: String| ReadError::at(line_at(text, header.offset), cell + 1, message);
        if let Some(column) = header.missing().next() {
            let found: Vec<_> = header.titles.iter().take(12).map(|title| quoted(title)).collect();
            let (name, found) = (column.name(), found.join(", "));
            return Err(error(
                0,
                format!("no `{name}` column among {found}: a link table's header has from, to and cost"),
            ));
        }
        for column in Column::ALL {
            let Some(first) = header.cell(column) else { continue };
            let is_repeat = |&cell: &usize| is_same_title(&header.titles[cell], &header.titles[first]);
            if let Some(cell) = (first + 1..header.titles.len()).find(is_repeat) {
                return Err(error(cell, format!("a second `{}` column: rename or remove one", column.name())));
            }
        }
        Ok(header)
    }

    fn parse(text: &str, line: &str, separator: u8) -> Self {
        let record = rows(line, separator).into_records().next().and_then(Result::ok).unwrap_or_default();
        let titles: Vec<String> = record.iter().map(|title| title.trim().to_owned()).collect();
        let cells = Column::ALL.map(|column| column.find_among(&titles));
        Self { offset: offset_of(text, line), separator, titles, cells }
    }

    fn missing(&self) -> impl Iterator<Item = Column> {
        Column::NEEDED.into_iter().filter(|&column| self.cell(column).is_none())
    }

    /// The column's position in a row.
    pub(super) fn cell(&self, column: Column) -> Option<usize> {
        self.cells[column as usize]
    }

    /// The titles of the columns that are not read.
    pub(super) fn ignored(&self) -> impl Iterator<Item = &str> {
        let is_ignored = |&(cell, title): &(usize, &String)| !title.is_empty() && !self.cells.contains(&Some(cell));
        self.titles.iter().enumerate().filter(is_ignored).map(|(_, title)| title.as_str())
    }
}

pub(super) fn rows(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes())
}
