#![doc = include_str!("../README.md")]

mod area;
mod check;
mod decimal;
mod document;
mod draft;
mod error;
mod fields;
mod geojson;
mod graphml;
mod input;
mod osm;
mod output;
mod profile;
mod ron;
mod route;
mod rules;
mod settings;
mod table;
mod text;
mod valencia;

pub use area::read_districts;
pub use check::{Audit, Fault, check_route};
pub use error::ReadError;
pub use input::{InputFormat, ReadOptions, read};
pub use output::{NetworkFormat, RouteFormat, write_network, write_route, write_routes};
pub use profile::{Profile, VehicleSize};
pub use table::{add_positions, add_turns};
