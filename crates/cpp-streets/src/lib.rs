#![doc = include_str!("../README.md")]

mod certificate;
mod driving;
mod error;
mod network;
mod place;
mod reach;
mod scale;
mod solve;
mod street;

pub use cpp_mixed::{Algorithm, Cancel, Certificate, CertificateError, Effort, End, Ends, Observer, Progress};
pub use driving::{AngleCosts, DrivingRules, Restriction, RestrictionKind, TrafficSide, TurnCost, TurnError, UTurns};
pub use error::{SolveError, SolveErrorKind};
pub use network::{Network, NetworkBuilder};
pub use place::{Place, PlaceError};
pub use reach::{SkipReason, Skipped};
pub use scale::{Scale, Unit};
pub use solve::{OnUnreachable, Options, Solution, solve};
pub use street::{Coordinates, Position, Street};
