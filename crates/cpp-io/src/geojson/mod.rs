//! Networks as GeoJSON lines.

mod features;
mod read;
mod tagged;
mod write;

pub(crate) use read::read;
pub(crate) use write::write_network;
