#![doc = include_str!("../README.md")]

mod certificate;
mod error;
mod network;
mod reach;
mod scale;
mod solve;
mod street;

pub use cpp_mixed::{Algorithm, Cancel, Certificate, CertificateError, Effort, Observer, Progress};
pub use error::{SolveError, SolveErrorKind};
pub use network::{Network, NetworkBuilder};
pub use reach::{SkipReason, Skipped};
pub use scale::{Scale, Unit};
pub use solve::{OnUnreachable, Options, Solution, solve};
pub use street::{Coordinates, Position, Street};
