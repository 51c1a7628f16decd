#![doc = include_str!("../README.md")]

mod error;
#[cfg(feature = "petgraph")]
mod from_petgraph;
mod network_simplex;
mod primal_dual;
mod problem;
mod repair;
mod solution;
mod solver;
mod survey;

pub use error::{Error, Violation};
pub use problem::{Problem, UNLIMITED};
pub use solution::Solution;
pub use solver::{Method, Solver};
