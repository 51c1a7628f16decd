//! What each command does.

use std::fs::File;
use std::io::Write;
use std::time::Instant;

use cpp_io::{NetworkFormat, RouteFormat};
use cpp_streets::{Algorithm, Ends, OnUnreachable, Options, SolveErrorKind};

use crate::arguments::{Check, Convert, Inspect, Solve};
use crate::failure::Failure;
use crate::files::Outputs;
use crate::{console, places, search, summary, verdict};

pub fn solve(arguments: &Solve, is_verbose: bool) -> Result<(), Failure> {
    let (input, start) = (&arguments.input, Instant::now());
    let outputs = Outputs::new(&arguments.output, input, RouteFormat::ALL, RouteFormat::extension)?;
    if arguments.certificate && !arguments.json && outputs.formats().all(|format| format == RouteFormat::Csv) {
        console::warn("--certificate", "no output holds it: add `--json`, or `-o` with a .json or .ron file");
    }
    arguments.search.start_threads()?;
    let network = input.read()?;
    let mut options = Options::default();
    options.algorithm = arguments.algorithm;
    options.ends = places::ends(&network, arguments)?;
    options.unreachable = arguments.unreachable;
    options.certificate = arguments.certificate;
    options.effort = arguments.search.effort(start);
    if options.algorithm == Algorithm::Auto {
        search::cancel_on_interrupt(options.effort.cancel.clone());
        // The log would write over the bar.
        if !is_verbose {
            options.effort.observer = search::progress_bar(&network, options.effort.time_limit);
        }
    } else if options.effort.gap.is_some() || options.effort.time_limit.is_some() {
        console::warn(options.algorithm, "only `auto` searches, so `--gap` and `--time-limit` have no effect");
    }
    let solved = tracing::info_span!("solve").in_scope(|| cpp_streets::solve(&network, &options));
    drop(options.effort.observer.take());
    // `inspect` explains only the closed route from the default start.
    let has_own_ends = options.ends != Ends::default();
    let solution = solved.map_err(|error| match error.kind() {
        SolveErrorKind::Unreachable => {
            let is_skipping = options.unreachable.map_or(network.is_map(), |action| action == OnUnreachable::Skip);
            let remedy = match (is_skipping || error.link().is_none(), has_own_ends) {
                (true, true) => "Choose another `--start` or `--end`.",
                (true, false) => "See why with `carteiro inspect`.",
                (false, true) => "Choose another `--start` or `--end`, or serve the rest with `--unreachable skip`.",
                (false, false) => "See why with `carteiro inspect`, or serve the rest with `--unreachable skip`.",
            };
            Failure::no_route(input, format_args!("{error}\n{remedy}"))
        }
        _ => Failure::unusable(input, error),
    })?;
    if options.effort.cancel.is_cancelled() {
        console::say("note", "interrupted: this is the best route so far");
    }
    if !solution.skipped().is_empty() {
        let skipped = summary::extent(&network, solution.skipped());
        let source = if has_own_ends { "`--json`" } else { "`carteiro inspect`" };
        console::warn(input, format_args!("skipped as out of reach: {skipped}; see why with {source}"));
    }
    if solution.route().steps.is_empty() {
        console::warn(input, "no link is required, so the route is empty");
    } else if solution.route().steps.iter().all(|step| !step.service) {
        console::warn(input, "no link is required, so the route only goes from the start to the end");
    }
    if arguments.certificate && solution.certificate().is_none() {
        console::warn("--certificate", "only a closed route has one, so none is written");
    }
    outputs.write(|file, format| cpp_io::write_route(file, &network, &solution, format).map(|()| Vec::new()))?;
    if arguments.json {
        console::print(|out| cpp_io::write_route(out, &network, &solution, RouteFormat::Json))
    } else {
        console::print(|out| out.write_all(summary::of_route(&network, &solution).as_bytes()))
    }
}

pub fn check(arguments: &Check) -> Result<(), Failure> {
    let name = arguments.route.display();
    let file = File::open(&arguments.route).map_err(|error| Failure::unusable(&name, error))?;
    let network = arguments.input.read()?;
    let found = cpp_io::check_route(file, &network).map_err(|error| Failure::unusable(&name, error))?;
    if arguments.json {
        console::print(|out| out.write_all(verdict::json(&network, &found).as_bytes()))?;
    } else if let Ok(audit) = &found {
        console::print(|out| out.write_all(verdict::text(&network, audit).as_bytes()))?;
    }
    found.map(drop).map_err(|fault| Failure::no_route(&name, fault))
}

pub fn inspect(arguments: &Inspect) -> Result<(), Failure> {
    let network = arguments.input.read()?;
    let inspection = tracing::info_span!("inspect").in_scope(|| summary::Inspection::new(&network));
    let report = if arguments.json { inspection.json() } else { inspection.text() };
    console::print(|out| out.write_all(report.as_bytes()))
}

pub fn convert(arguments: &Convert) -> Result<(), Failure> {
    let outputs = Outputs::new(&arguments.output, &arguments.input, NetworkFormat::ALL, NetworkFormat::extension)?;
    let network = arguments.input.read()?;
    outputs.write(|file, format| cpp_io::write_network(file, &network, format))
}
