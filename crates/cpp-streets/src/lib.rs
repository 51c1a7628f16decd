#![doc = include_str!("../README.md")]

mod area;
mod certificate;
mod directions;
mod driving;
mod error;
mod junctions;
mod network;
mod place;
mod pricing;
mod problem;
mod reach;
mod scale;
mod solution;
mod solve;
mod street;
mod tally;
mod terms;
mod tidy;
mod turn_rules;

pub use area::District;
pub use cpp_mixed::{Algorithm, Cancel, Certificate, CertificateError, Effort, End, Ends, Observer, Progress};
pub use directions::{Guide, Instruction, Manoeuvre, directions};
pub use driving::{AngleCosts, DrivingRules, Restriction, RestrictionKind, TrafficSide, TurnCost, TurnError, UTurns};
pub use error::{SolveError, SolveErrorKind};
pub use junctions::{Junctions, TurnKind};
pub use network::{Network, NetworkBuilder};
pub use place::{Place, PlaceError};
pub use problem::Problem;
pub use reach::{SkipReason, Skipped};
pub use scale::{Scale, Unit};
pub use solution::{Solution, StepCost};
pub use solve::{OnUnreachable, Options, solve, solve_districts};
pub use street::{Coordinates, Position, Street};
pub use tally::Tally;
pub use terms::{Minimize, Terms};
