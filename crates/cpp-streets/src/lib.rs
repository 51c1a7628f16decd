#![doc = include_str!("../README.md")]

mod network;
mod scale;
mod street;

pub use network::{Network, NetworkBuilder};
pub use scale::{Scale, Unit};
pub use street::{Coordinates, Position, Street};
