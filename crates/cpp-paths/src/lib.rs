#![doc = include_str!("../README.md")]

mod dijkstra;
mod floyd;

pub use dijkstra::{Search, dijkstra};
pub use floyd::{AllPairs, floyd};
