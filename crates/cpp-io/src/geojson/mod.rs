//! Networks as GeoJSON lines.

pub(crate) mod crs;
mod features;
mod read;
mod route;
mod tagged;
mod write;

pub(crate) use read::{Vertex, read, vertex};
pub(crate) use route::write_routes;
pub(crate) use write::{NOT_DEGREES, write_network};
