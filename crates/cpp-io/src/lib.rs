#![doc = include_str!("../README.md")]

mod check;
mod decimal;
mod document;
mod draft;
mod error;
mod fields;
mod input;
mod osm;
mod output;
mod profile;
mod ron;
mod route;
mod table;
mod text;
mod valencia;

pub use check::{Audit, Fault, check_route};
pub use error::ReadError;
pub use input::{InputFormat, ReadOptions, read};
pub use output::{NetworkFormat, RouteFormat, write_network, write_route};
pub use profile::{Profile, VehicleSize};
