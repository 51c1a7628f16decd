//! Finds an input's format and hands it to its reader.

use std::io::Read;

use cpp_streets::Network;

use crate::draft::Draft;
use crate::{ReadError, osm, ron, table, text, valencia};

/// A format that networks are read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputFormat {
    /// Carteiro's own format.
    Ron,
    /// A link table, with commas, semicolons, tabs or bars between its cells.
    Csv,
    /// The benchmark format of the University of Valencia.
    Valencia,
    /// OpenStreetMap's binary format.
    OsmPbf,
}

impl InputFormat {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Ron, Self::Csv, Self::Valencia, Self::OsmPbf];

    /// Its name on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Ron => "ron",
            Self::Csv => "csv",
            Self::Valencia => "valencia",
            Self::OsmPbf => "osm-pbf",
        }
    }
}

/// How to read. Start from the default and set the fields you need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// `None` finds the format from the content.
    pub format: Option<InputFormat>,
}

/// Reads a network. What was left out or assumed is in [`Network::notes`].
pub fn read(mut input: impl Read, options: &ReadOptions) -> Result<Network, ReadError> {
    let _span = tracing::info_span!("read").entered();
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes).map_err(|error| ReadError::new(error.to_string()))?;
    let format = match options.format {
        None => binary_format(&bytes)?,
        chosen => chosen,
    };
    if format == Some(InputFormat::OsmPbf) {
        return osm::read_pbf(&bytes);
    }
    let text = text::decode(&bytes)?;
    let mut draft = Draft::default();
    if text.is_guessed {
        draft.builder.note("text that is not UTF-8 is read as Windows-1252: if names look wrong, save it as UTF-8");
    }
    match format.map_or_else(|| text_format(&text.content), Ok)? {
        InputFormat::Ron => ron::read(&text.content, draft),
        // Its data are numbers, so the code page of its remarks is not worth a note.
        InputFormat::Valencia => valencia::read(&text.content),
        _ => table::read(&text.content, draft),
    }
}

fn binary_format(bytes: &[u8]) -> Result<Option<InputFormat>, ReadError> {
    match bytes {
        [0, 0, _, _, header @ ..] if header.starts_with(b"\x0a\x09OSMHeader") => Ok(Some(InputFormat::OsmPbf)),
        [0x1f, 0x8b, ..] | [b'B', b'Z', b'h', b'1'..=b'9', ..] => Err(unread("compressed")),
        [b'P', b'K', 3, 4, ..] => Err(unread("a workbook or a ZIP archive")),
        _ => Ok(None),
    }
}

fn text_format(text: &str) -> Result<InputFormat, ReadError> {
    match text.trim_start().bytes().next() {
        Some(b'<') => Err(unread("XML")),
        Some(b'{') => Err(unread("JSON")),
        _ if ron::recognises(text) => Ok(InputFormat::Ron),
        _ if valencia::recognises(text) => Ok(InputFormat::Valencia),
        _ => Ok(InputFormat::Csv),
    }
}

fn unread(kind: &str) -> ReadError {
    ReadError::new(format!("the input is {kind}: give a CSV link table, RON, a Valencia file or OSM PBF"))
}
