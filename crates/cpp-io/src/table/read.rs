//! A link table's rows.

use cpp_graph::NodeId;
use cpp_streets::Network;
use csv::StringRecord;

use super::cell::{Amounts, truth, unguarded};
use super::header::{Column, Header, rows};
use crate::ReadError;
use crate::decimal::Decimal;
use crate::draft::{Details, Draft, DraftLink};
use crate::text::{line_at, quoted};

pub(crate) fn read(text: &str, draft: Draft) -> Result<Network, ReadError> {
    let header = Header::find(text)?;
    let start = header.offset;
    let mut rows = rows(&text[start..], header.separator);
    let mut table = Table {
        text,
        header,
        draft,
        row: StringRecord::new(),
        span: (start, start),
        amounts: Amounts::default(),
        first_ambiguous: None,
        first_short: None,
        first_tall: None,
    };
    while rows.read_record(&mut table.row).map_err(|error| ReadError::new(error.to_string()))? {
        let is_header = table.span.1 == start;
        table.span = (table.span.1, start + rows.position().byte() as usize);
        if !is_header && table.row.iter().any(|cell| !cell.trim().is_empty()) {
            table.check_shape()?;
            table.add_link()?;
        }
    }
    table.finish()
}

struct Table<'a> {
    text: &'a str,
    header: Header,
    draft: Draft,
    row: StringRecord,
    /// The row's bytes in the text, with any empty lines before it.
    span: (usize, usize),
    amounts: Amounts,
    first_ambiguous: Option<ReadError>,
    /// The line of the first row with fewer cells than the header.
    first_short: Option<usize>,
    /// The line of the first row that takes several.
    first_tall: Option<usize>,
}

impl Table<'_> {
    /// O(text), so only for what happens once.
    fn line(&self) -> usize {
        let row = self.text[self.span.0..].trim_start_matches(['\r', '\n']);
        line_at(self.text, self.text.len() - row.len())
    }

    fn error(&self, column: Column, message: impl Into<String>) -> ReadError {
        ReadError::at(self.line(), self.header.cell(column).unwrap_or(0) + 1, message)
    }

    fn check_shape(&mut self) -> Result<(), ReadError> {
        let width = self.header.titles.len();
        if let Some((index, cell)) = self.row.iter().enumerate().skip(width).find(|(_, cell)| !cell.trim().is_empty()) {
            let message =
                format!("{} is under no header: add one, or quote cells that hold the separator", quoted(cell));
            return Err(ReadError::at(self.line(), index + 1, message));
        }
        if self.row.as_slice().contains('\n') {
            if self.text[self.span.0..self.span.1].matches('"').count() % 2 == 1 {
                let cell = self.row.iter().position(|cell| cell.contains('\n')).unwrap_or(0);
                return Err(ReadError::at(
                    self.line(),
                    cell + 1,
                    "a quotation mark is never closed: close or remove it",
                ));
            }
            self.first_tall = self.first_tall.or_else(|| Some(self.line()));
        }
        if self.header.titles.iter().skip(self.row.len()).any(|title| !title.is_empty()) {
            self.first_short = self.first_short.or_else(|| Some(self.line()));
        }
        Ok(())
    }

    fn add_link(&mut self) -> Result<(), ReadError> {
        let (from, to) = (self.node(Column::From)?, self.node(Column::To)?);
        let cost = self.amount(Column::Cost)?.ok_or_else(|| self.lacking(Column::Cost))?;
        let oneway = self.truth(Column::Oneway)?.unwrap_or(false);
        let required = self.truth(Column::Required)?.unwrap_or(true);
        let mut details = Details {
            reverse_cost: self.amount(Column::ReverseCost)?,
            service_cost: self.amount(Column::ServiceCost)?,
            reverse_service_cost: self.amount(Column::ReverseServiceCost)?,
            demand: self.amount(Column::Demand)?,
            ..Details::default()
        };
        let text = |column| cell(&self.header, &self.row, column).map(|cell| unguarded(cell).to_owned());
        (details.street.name, details.street.id) = (text(Column::Name), text(Column::Id));
        self.draft.links.push(DraftLink { from, to, cost, oneway, required, details: details.boxed() });
        Ok(())
    }

    fn lacking(&self, column: Column) -> ReadError {
        self.error(column, format!("`{}` is empty: every row needs from, to and cost", column.name()))
    }

    fn node(&mut self, column: Column) -> Result<NodeId, ReadError> {
        let name = cell(&self.header, &self.row, column).ok_or_else(|| self.lacking(column))?;
        Ok(self.draft.builder.node(unguarded(name)))
    }

    fn truth(&self, column: Column) -> Result<Option<bool>, ReadError> {
        let truth = cell(&self.header, &self.row, column).map(|cell| truth(cell, column.name()));
        truth.transpose().map_err(|message| self.error(column, message))
    }

    fn amount(&mut self, column: Column) -> Result<Option<Decimal>, ReadError> {
        let Some(cell) = cell(&self.header, &self.row, column) else { return Ok(None) };
        let amount = self.amounts.parse(cell, column.name()).map_err(|message| self.error(column, message))?;
        if self.amounts.is_ambiguous() && self.first_ambiguous.is_none() {
            let (whole, decimal) = (cell.replace(',', ""), cell.replace(',', "."));
            let message = format!("{} could be {whole} or {decimal}: write it in one of those ways", quoted(cell));
            self.first_ambiguous = Some(self.error(column, message));
        }
        Ok(Some(amount))
    }

    fn finish(mut self) -> Result<Network, ReadError> {
        if let Some(error) = self.first_ambiguous.filter(|_| self.amounts.is_ambiguous()) {
            return Err(error);
        }
        let builder = &mut self.draft.builder;
        if !self.text[..self.header.offset].trim().is_empty() {
            builder.note(format!("the text above line {} is ignored", line_at(self.text, self.header.offset)));
        }
        let ignored: Vec<_> = self.header.ignored().map(quoted).collect();
        if !ignored.is_empty() {
            builder.note(format!("these columns are ignored: {}", ignored.join(", ")));
        }
        if let Some(line) = self.first_short {
            builder.note(format!("rows with fewer cells than the header take the defaults, first on line {line}"));
        }
        if let Some(line) = self.first_tall {
            builder.note(format!("a quoted cell on line {line} runs over several lines, which count as one row"));
        }
        self.draft.finish()
    }
}

/// `None` where the cell is empty or absent.
fn cell<'row>(header: &Header, row: &'row StringRecord, column: Column) -> Option<&'row str> {
    Some(row.get(header.cell(column)?)?.trim()).filter(|cell| !cell.is_empty())
}
