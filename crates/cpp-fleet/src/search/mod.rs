//! Improving a plan by ruin and recreate.

pub mod annealing;
mod attempts;
pub mod cooling;
mod gathering;
mod islands;
pub mod objective;
pub mod recreate;
mod regions;
pub mod ruin;
pub mod schedule;
