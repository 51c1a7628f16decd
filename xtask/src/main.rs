//! The workspace's chores, run as `cargo xtask CHORE`.

mod thesis;

use clap::Parser;

/// Carteiro's chores.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Chore {
    /// Run the dissertation's examples, and fail if a value differs
    ReproduceThesis,
}

fn main() -> anyhow::Result<()> {
    match Chore::parse() {
        Chore::ReproduceThesis => thesis::run(),
    }
}
