#![doc = include_str!("../README.md")]

mod error;
mod network;
mod reach;
mod scale;
mod solve;
mod street;

pub use cpp_mixed::Algorithm;
pub use error::{SolveError, SolveErrorKind};
pub use network::{Network, NetworkBuilder};
pub use reach::{SkipReason, Skipped};
pub use scale::{Scale, Unit};
pub use solve::{OnUnreachable, Options, Solution, solve};
pub use street::{Coordinates, Position, Street};
