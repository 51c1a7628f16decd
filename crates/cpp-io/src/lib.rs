#![doc = include_str!("../README.md")]

mod error;
mod osm;

use cpp_streets::Network;

pub use error::ReadError;

/// Reads a network from a file's content.
pub fn read(bytes: &[u8]) -> Result<Network, ReadError> {
    osm::read_pbf(bytes)
}
