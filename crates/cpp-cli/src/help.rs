//! What the command says about itself: examples, shell completions and man pages. A test runs every example.

use std::io::Write;

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::arguments::Arguments;
use crate::console;
use crate::failure::Failure;

pub const OVERVIEW: &str = "\
Examples:
  carteiro solve city.osm.pbf -o route.html
  carteiro solve streets.csv -o route.csv
  carteiro plan city.osm.pbf --vehicles 3 -o plan.html
  carteiro help solve

Exit status: 0 done; 1 no route exists, or check found a fault;
2 bad arguments, unreadable input or unwritable output.";

pub const SOLVE: &str = "\
Examples:
  carteiro solve city.osm.pbf -o route.html -o route.gpx
  carteiro solve city.osm.pbf --profile bike --start -30.05,-51.2 --end anywhere
  carteiro solve city.osm.pbf --area districts.geojson --minimize time -o routes.html
  carteiro solve streets.csv --time-limit 10 --certificate -o route.json";

pub const PLAN: &str = "\
Examples:
  carteiro plan city.osm.pbf --vehicles 3 -o 'truck-{route}.gpx'
  carteiro plan city.osm.pbf --shift 8h --capacity 9 --demand-per-km 0.4 -o plan.html";

pub const CHECK: &str = "\
Examples:
  carteiro check streets.csv route.json
  carteiro check city.osm.pbf monday.gpx -o audit.html";

pub const INSPECT: &str = "\
Examples:
  carteiro inspect streets.csv
  carteiro inspect city.osm.pbf --profile foot --json";

pub const CONVERT: &str = "\
Examples:
  carteiro convert city.osm.pbf -o city.csv -o city.geojson";

pub const PROFILE: &str = "\
Examples:
  carteiro profile truck > sweeper.toml
  carteiro solve city.osm.pbf --profile sweeper.toml";

pub const COMPLETIONS: &str = "\
Examples:
  carteiro completions bash > carteiro.bash
  carteiro completions zsh > _carteiro";

pub const MAN: &str = "\
Examples:
  carteiro man > carteiro.1
  carteiro man solve > carteiro-solve.1";

#[derive(Args)]
pub struct Completions {
    /// The shell that will load the script
    shell: Shell,
}

impl Completions {
    pub fn run(&self) -> Result<(), Failure> {
        // The generator panics where a write fails, so it is given memory to write to.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), "carteiro", &mut script);
        console::print(|out| out.write_all(&script))
    }
}

#[derive(Args)]
pub struct Man {
    /// The command whose page to print [default: the overview]
    command: Option<String>,
}

impl Man {
    pub fn run(&self) -> Result<(), Failure> {
        let mut root = Arguments::command().disable_help_subcommand(true);
        root.build();
        let page = match &self.command {
            None => &root,
            Some(name) => root
                .find_subcommand(name)
                .ok_or_else(|| Failure::unusable(name, "no such command: `carteiro --help` lists them"))?,
        };
        let source = concat!("carteiro ", env!("CARGO_PKG_VERSION"));
        let examples = page.get_after_help().map(ToString::to_string).unwrap_or_default();
        console::print(|out| {
            clap_mangen::Man::new(page.clone().after_help(None::<&str>)).source(source).render(out)?;
            // Unfilled, so that each example keeps a line of its own.
            let examples =
                examples.trim_start_matches("Examples:\n").replace("\nExit status: ", ".SH \"EXIT STATUS\"\n");
            writeln!(out, ".SH EXAMPLES\n.nf\n{}\n.fi", examples.replace('-', "\\-").replace('\'', "\\(aq"))
        })
    }
}
