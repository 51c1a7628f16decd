//! Tests of the file formats.

mod osm;
mod text;
