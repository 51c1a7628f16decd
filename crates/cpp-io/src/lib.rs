#![doc = include_str!("../README.md")]

mod area;
mod check;
mod decimal;
mod directions;
mod document;
mod draft;
mod error;
mod fields;
mod geojson;
mod gpx_route;
mod graphml;
mod input;
mod itinerary;
mod map;
mod osm;
mod output;
mod plan;
mod profile;
mod ron;
mod route;
mod rules;
mod settings;
mod table;
mod text;
mod track;
mod track_page;
mod valencia;
mod waste;

pub use area::read_districts;
pub use check::{Audit, Fault, check_route};
pub use error::ReadError;
pub use input::{InputFormat, ReadOptions, read};
pub use output::{
    NetworkFormat, RouteFormat, WriteOptions, write_network, write_plan, write_route, write_routes, write_routes_with,
};
pub use profile::{Profile, VehicleSize};
pub use table::{add_positions, add_turns};
pub use track::{looks_like_track, read_track};
pub use track_page::write_track_page;
