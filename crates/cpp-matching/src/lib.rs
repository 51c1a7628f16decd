#![doc = include_str!("../README.md")]

mod duals;
mod engine;
mod error;
mod graph;
mod join;
mod matching;
#[cfg(feature = "petgraph")]
pub mod petgraph;

pub use duals::{Duals, OddSet};
pub use error::{Error, Violation};
pub use join::{TJoin, t_join};
pub use matching::{Matching, perfect_matching};
