//! Recorded tracks on the command line: `check NETWORK TRACK.gpx` and `--done`.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::Args;
use cpp_streets::{Algorithm, Coverage, MatchOptions, MatchedTrack, Network, Options, Track, TrackAudit};

use crate::arguments::Check;
use crate::failure::Failure;
use crate::files::Outputs;
use crate::summary::counted;
use crate::track_report::Report;
use crate::{console, driving};

/// The plan is only a yardstick, so unless told otherwise its search ends at this gap or this time.
const PLAN_GAP_PERCENT: f64 = 1.0;
const PLAN_TIME: Duration = Duration::from_secs(1);

#[derive(Args)]
#[command(next_help_heading = "Tracks")]
pub struct Tracks {
    /// Leave out the streets that this GPX track has served; may repeat
    #[arg(long, value_name = "TRACK")]
    done: Vec<PathBuf>,
    /// Credit no street between two points farther apart than this [default: by the track's spacing, at least 50]
    #[arg(long, value_name = "METRES", value_parser = crate::input::measure, allow_negative_numbers = true)]
    max_gap: Option<f64>,
}

impl Tracks {
    /// Refuses an output that is one of the tracks.
    pub fn protect(&self, other: Option<&PathBuf>, outputs: &[PathBuf]) -> Result<(), Failure> {
        let is_track = |output: &&PathBuf| {
            let is_same = |track: &PathBuf| track.is_file() && same_file::is_same_file(output, track).unwrap_or(false);
            output.is_file() && self.done.iter().chain(other).any(is_same)
        };
        outputs.iter().find(is_track).map_or(Ok(()), |output| {
            Err(Failure::unusable(output.display(), "this is a track: choose another name for the output"))
        })
    }

    fn matched(&self, network: &Network, track: &Track, path: &Path) -> Result<MatchedTrack, Failure> {
        let mut options = MatchOptions::default();
        options.max_gap_metres = self.max_gap;
        let matched = network.match_track(track, &options).map_err(|error| Failure::unusable(path.display(), error))?;
        if matched.stray_points > 0 {
            let strays = counted(matched.stray_points, "point");
            console::warn(path.display(), format_args!("left out {strays} with no street near"));
        }
        Ok(matched)
    }

    /// The network with only what `--done` leaves still required.
    pub fn remainder(&self, network: Network, both_sides: bool) -> Result<Network, Failure> {
        if self.done.is_empty() {
            return Ok(network);
        }
        let read = |path: &PathBuf| {
            let file = File::open(path).map_err(|error| Failure::unusable(path.display(), error))?;
            let track = cpp_io::read_track(file).map_err(|error| Failure::unusable(path.display(), error))?;
            self.matched(&network, &track, path)
        };
        let tracks = self.done.iter().map(read).collect::<Result<Vec<_>, _>>()?;
        let remainder = Coverage::new(&network, &tracks, both_sides).remainder(&network);
        let (left, dropped) = remainder.map_err(|error| Failure::unusable("--done", error))?;
        let required = |network: &Network| network.graph().links().filter(|(_, link)| link.required).count();
        let done = counted(required(&network) - required(&left) - dropped, "link");
        console::say("note", format_args!("--done: {done} served, {} left", counted(required(&left), "link")));
        if dropped > 0 {
            console::warn("--done", format_args!("left out {} out of reach", counted(dropped, "link")));
        }
        Ok(left)
    }
}

pub fn check(arguments: &Check, gpx: &[u8]) -> Result<(), Failure> {
    let (input, name) = (&arguments.input, arguments.route.display());
    let outputs = Outputs::new(&arguments.output, input, &["html"], |extension| extension)?;
    arguments.tracks.protect(Some(&arguments.route), &arguments.output)?;
    arguments.search.start_threads()?;
    let track = cpp_io::read_track(gpx).map_err(|error| Failure::unusable(&name, error))?;
    let districts = arguments.area.as_ref().map(|path| driving::districts(path, &arguments.output)).transpose()?;
    let mut network = arguments.tracks.remainder(input.read()?, arguments.driving.both_sides)?;
    if let Some(districts) = districts {
        let mut inside = network.divide(&districts).map_err(|error| Failure::unusable(input, error))?.concat();
        if inside.is_empty() {
            let cause = if network.has_link_in(&districts) {
                "nothing in it is left to serve: choose another area"
            } else {
                "no required link lies in it: its points must be LON,LAT"
            };
            return Err(Failure::unusable("--area", cause));
        }
        inside.sort_unstable();
        network = network.requiring(|link| inside.binary_search(&link).is_ok());
    }
    let matched = arguments.tracks.matched(&network, &track, &arguments.route)?;
    let mut options = Options::default();
    options.terms = arguments.driving.terms(&network, Algorithm::Auto);
    options.effort = arguments.search.effort(Instant::now());
    if options.effort.gap.is_none() && options.effort.time_limit.is_none() {
        (options.effort.gap, options.effort.time_limit) = (Some(PLAN_GAP_PERCENT), Some(PLAN_TIME));
    }
    let audit = TrackAudit::new(&network, &matched, &options).map_err(|error| Failure::unusable(input, error))?;
    let report = Report { network: &network, track: &matched, audit: &audit };
    outputs.write(|file, _| {
        cpp_io::write_track_page(file, &network, &track, &audit, &report.verdict(), &report.rows()).map(|()| Vec::new())
    })?;
    console::print(|out| out.write_all(if arguments.json { report.json() } else { report.text() }.as_bytes()))?;
    if audit.passes() { Ok(()) } else { Err(Failure::no_route(&name, report.verdict())) }
}
