//! Networks as GeoJSON lines.

mod features;
mod read;
mod route;
mod tagged;
mod write;

pub(crate) use read::read;
pub(crate) use route::write_routes;
pub(crate) use write::{NOT_DEGREES, write_network};
