//! `cargo xtask bench`: measurements on data that the caller supplies.

pub mod city;
mod kernels;
mod plans;
mod routes;
mod tracks;
mod trial;

/// What to measure.
#[derive(clap::Subcommand)]
pub enum Bench {
    /// Time flow, T-join and matching beside LEMON, and fail if an optimum differs
    Kernels(kernels::Options),
    /// Compare fleets' plans and bounds with reference values, and fail if they contradict them
    Plans(plans::Options),
    /// Compare routes and bounds with reference values, and fail if they contradict them
    Routes(routes::Options),
    /// Match noisy tracks of a planned route, and fail if too little is right
    Tracks(tracks::Options),
}

impl Bench {
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Kernels(options) => kernels::run(&options),
            Self::Plans(options) => plans::run(&options),
            Self::Routes(options) => routes::run(&options),
            Self::Tracks(options) => tracks::run(&options),
        }
    }
}
