//! Why a network could not be read.

use std::fmt;

/// What is wrong with an input, and where. The caller adds the file's name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    message: String,
    place: Option<(usize, usize)>,
}

impl ReadError {
    /// A fault of the whole input. The message gives the cause and then the remedy.
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), place: None }
    }

    /// A fault at a line and column, both from 1.
    pub(crate) fn at(line: usize, column: usize, message: impl Into<String>) -> Self {
        Self { message: message.into(), place: Some((line, column)) }
    }

    /// The line of the fault, from 1.
    pub fn line(&self) -> Option<usize> {
        self.place.map(|(line, _)| line)
    }

    /// The column of the fault, from 1: a cell in a table, and a character elsewhere.
    pub fn column(&self) -> Option<usize> {
        self.place.map(|(_, column)| column)
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((line, column)) = self.place {
            write!(formatter, "line {line}, column {column}: ")?;
        }
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for ReadError {}

impl From<cpp_graph::GraphError> for ReadError {
    fn from(error: cpp_graph::GraphError) -> Self {
        Self::new(error.to_string())
    }
}
