//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use cpp_streets::{Algorithm, Minimize, OnUnreachable, TrafficSide, UTurns};

use crate::help::{self, Completions, Man};
use crate::input::{Input, ShowProfile};
use crate::plan::Plan;
use crate::tracks::Tracks;

/// Plans routes that cover every street
#[derive(Parser)]
#[command(name = "carteiro", version, after_help = help::OVERVIEW)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Log each phase and its time to standard error
    #[arg(short, long, global = true, display_order = 100)]
    pub verbose: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Plan one vehicle's route
    #[command(after_help = help::SOLVE)]
    Solve(Solve),
    /// Plan routes for a fleet, with loads, shifts and dump trips
    #[command(after_help = help::PLAN)]
    Plan(Plan),
    /// Audit a route and its certificate, a plan, or a driven track
    #[command(after_help = help::CHECK)]
    Check(Check),
    /// Show a network's size, its one-way share, and what cannot be reached and why
    #[command(after_help = help::INSPECT)]
    Inspect(Inspect),
    /// Write a network in another format, to edit and solve again
    #[command(after_help = help::CONVERT)]
    Convert(Convert),
    /// Print a vehicle's profile, to edit and pass back with --profile
    #[command(after_help = help::PROFILE)]
    Profile(ShowProfile),
    /// Print a script with which a shell completes commands and options
    #[command(after_help = help::COMPLETIONS)]
    Completions(Completions),
    /// Print a man page
    #[command(after_help = help::MAN)]
    Man(Man),
}

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    pub input: Input,
    /// Write the route to an .html (map), .gpx, .geojson, .txt (directions), .csv, .json or .ron file; may repeat.
    /// A name like district-{route}.gpx gives a file for each district
    #[arg(short, long, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    /// Print the route as JSON in place of the summary
    #[arg(long)]
    pub json: bool,
    /// Begin at this node id or LAT,LON [default: the network's depot, else wherever is cheapest]
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    pub start: Option<String>,
    /// Finish at this node id or LAT,LON, or `anywhere` [default: at the start]
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    pub end: Option<String>,
    /// Serve only the streets inside this GeoJSON file's polygons, with a route for each
    #[arg(long, value_name = "FILE")]
    pub area: Option<PathBuf>,
    /// The method; auto is the best there is
    #[arg(long, default_value = "auto", value_parser = one_of(Algorithm::ALL, Algorithm::name))]
    pub algorithm: Algorithm,
    /// What to do about streets out of reach [default: skip on a map, else error]
    #[arg(long, value_name = "ACTION", value_parser = one_of(&[OnUnreachable::Error, OnUnreachable::Skip], action_name))]
    pub unreachable: Option<OnUnreachable>,
    /// Put the proof of the lower bound in the JSON or RON route
    #[arg(long)]
    pub certificate: bool,
    #[command(flatten)]
    pub search: Search,
    #[command(flatten)]
    pub driving: Driving,
    #[command(flatten)]
    pub tracks: Tracks,
    #[command(flatten)]
    pub writing: Writing,
}

#[derive(Args)]
#[command(next_help_heading = "Writing")]
pub struct Writing {
    /// Cut a GPX track into numbered parts of at most this many points
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(2..))]
    pub gpx_points: Option<u32>,
    /// Cut a GPX track into numbered parts, none of which drives a street twice
    #[arg(long)]
    pub gpx_cut_overlaps: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Driving")]
pub struct Driving {
    /// What counts as cost on a map [default: distance, or time for a plan with a shift or a time for emptying]
    #[arg(long, value_name = "COST", value_parser = one_of(Minimize::ALL, Minimize::name))]
    pub minimize: Option<Minimize>,
    /// Serve each two-way street once in each direction
    #[arg(long)]
    pub both_sides: bool,
    /// avoid turns round only at dead ends, or where nothing else serves a street [default: the profile's, else allow]
    #[arg(long, value_name = "POLICY", value_parser = one_of(UTurns::ALL, UTurns::name))]
    pub u_turns: Option<UTurns>,
    /// The side of the road that traffic keeps to [default: the profile's, else right]
    #[arg(long, value_name = "SIDE", value_parser = one_of(TrafficSide::ALL, TrafficSide::name))]
    pub traffic_side: Option<TrafficSide>,
    /// Make every legal turn free
    #[arg(long)]
    pub no_turn_costs: bool,
    /// Ignore banned turns; the route may then be illegal to drive
    #[arg(long)]
    pub no_turn_restrictions: bool,
}

#[derive(Args)]
pub struct Search {
    /// Stop once the route is proved this close to optimal
    #[arg(long, value_name = "PERCENT", value_parser = percent, allow_negative_numbers = true)]
    pub gap: Option<f64>,
    /// Keep improving until this long after the start, or until --gap (by default 0) is met
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,
    /// Without --time-limit, the same input and seed give the same route
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub input: Input,
    /// A route in JSON, as solve or plan writes it, or a track in GPX
    pub route: PathBuf,
    /// Print the verdict as JSON
    #[arg(long)]
    pub json: bool,
    /// Draw a track's audit in an .html file
    #[arg(short, long, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    /// Ask of a track only the streets inside this GeoJSON file's polygons
    #[arg(long, value_name = "FILE")]
    pub area: Option<PathBuf>,
    #[command(flatten)]
    pub search: Search,
    #[command(flatten)]
    pub driving: Driving,
    #[command(flatten)]
    pub tracks: Tracks,
}

#[derive(Args)]
pub struct Inspect {
    #[command(flatten)]
    pub input: Input,
    /// Print JSON, with every link that is out of reach
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Convert {
    #[command(flatten)]
    pub input: Input,
    /// Write the network to a .geojson, .csv or .ron file; may repeat
    #[arg(short, long, value_name = "FILE", required = true)]
    pub output: Vec<PathBuf>,
}

fn percent(text: &str) -> Result<f64, &'static str> {
    let number = text.strip_suffix('%').unwrap_or(text).parse().ok();
    number.filter(|number| (0.0..f64::INFINITY).contains(number)).ok_or("give a percentage of 0 or more, such as 0.1")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|number| Duration::try_from_secs_f64(number).ok());
    time.ok_or("give a number of seconds from 0 to 10^19, such as 10 or 2.5")
}

pub fn action_name(action: OnUnreachable) -> &'static str {
    if action == OnUnreachable::Skip { "skip" } else { "error" }
}

/// Chooses by name among a library's values, which know nothing of clap.
pub fn one_of<T: Copy + Send + Sync>(
    values: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(values.iter().map(|&value| name(value)))
        .try_map(move |chosen| values.iter().copied().find(|&value| name(value) == chosen).ok_or("unknown name"))
}
