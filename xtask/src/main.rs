//! The workspace's chores, run as `cargo xtask CHORE`.

mod audit;
mod bench;
mod thesis;

use clap::Parser;

/// Carteiro's chores.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Chore {
    /// Run the dissertation's examples, and fail if a value differs
    ReproduceThesis,
    /// Check a route against a map's raw tags, with no code of Carteiro's
    AuditOsm(audit::Audit),
    /// Measure speed, and print the tables of docs/benchmarks.md
    #[command(subcommand)]
    Bench(bench::Bench),
    /// Print a made-up city as a link table
    MakeCity {
        /// Corners along each side: 250 gives 100,000 links, and 800 a million
        #[arg(value_parser = clap::value_parser!(u16).range(2..=5000))]
        side: u16,
        /// The same seed gives the same city
        #[arg(default_value_t = 1)]
        seed: u64,
    },
}

fn main() -> anyhow::Result<()> {
    match Chore::parse() {
        Chore::ReproduceThesis => thesis::run(),
        Chore::AuditOsm(audit) => audit.run(),
        Chore::Bench(bench) => bench.run(),
        Chore::MakeCity { side, seed } => bench::city::City::generate(side.into(), seed).print(),
    }
}
