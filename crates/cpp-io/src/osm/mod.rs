//! OpenStreetMap in layers. A parser (`pbf`, `xml`, or `lines` for other formats) fills an `extract`, for which `rules`
//! and `relation` say what the tags mean. `build` then has `split` cut the roads and `restrictions` place the turn rules.
//! Roads that no route can reach stay in the network, for the solver to list.

mod blob;
mod build;
mod extract;
mod lines;
mod pbf;
mod relation;
mod remarks;
mod restrictions;
mod rules;
mod split;
mod tags;
mod xml;

use std::io::BufRead;

use cpp_streets::Network;

use self::extract::Extract;
pub(crate) use self::lines::{Lines, Vertex};
pub(crate) use self::tags::Tag;
use crate::{Profile, ReadError};

/// Reads the roads of an `.osm.pbf` file.
pub(crate) fn read_pbf(input: impl BufRead, profile: &Profile) -> Result<Network, ReadError> {
    finish(tracing::info_span!("decode").in_scope(|| pbf::parse(input, profile.rules())).map_err(ReadError::new)?)
}

/// Reads the roads of an `.osm` file, which is no longer compressed.
pub(crate) fn read_xml(input: impl BufRead, profile: &Profile) -> Result<Network, ReadError> {
    finish(tracing::info_span!("decode").in_scope(|| xml::parse(input, profile.rules()))?)
}

fn finish(mut extract: Extract) -> Result<Network, ReadError> {
    extract.sort_ways();
    build::build_network(extract)
}
