//! What each command does.

use std::io::Write;

use cpp_io::{NetworkFormat, RouteFormat};
use cpp_streets::{OnUnreachable, Options, SolveErrorKind};

use crate::arguments::{Convert, Inspect, Solve};
use crate::failure::Failure;
use crate::files::Outputs;
use crate::{console, summary};

pub fn solve(arguments: &Solve) -> Result<(), Failure> {
    let input = &arguments.input;
    let outputs = Outputs::new(&arguments.output, input, RouteFormat::ALL, RouteFormat::extension)?;
    let network = input.read()?;
    let mut options = Options::default();
    options.algorithm = arguments.algorithm;
    options.unreachable = arguments.unreachable;
    let solved = tracing::info_span!("solve").in_scope(|| cpp_streets::solve(&network, &options));
    let solution = solved.map_err(|error| match error.kind() {
        SolveErrorKind::Unreachable => {
            let is_skipping = options.unreachable.map_or(network.is_map(), |action| action == OnUnreachable::Skip);
            let remedy = if is_skipping { "" } else { ", or serve the rest with `--unreachable skip`" };
            Failure::no_route(input, format_args!("{error}\nSee why with `carteiro inspect`{remedy}."))
        }
        _ => Failure::unusable(input, error),
    })?;
    if !solution.skipped().is_empty() {
        let skipped = summary::extent(&network, solution.skipped());
        console::warn(input, format_args!("skipped as out of reach: {skipped}; see why with `carteiro inspect`"));
    }
    if solution.route().steps.is_empty() {
        console::warn(input, "no link is required, so the route is empty");
    }
    outputs.write(|file, format| cpp_io::write_route(file, &network, &solution, format).map(|()| Vec::new()))?;
    if arguments.json {
        console::print(|out| cpp_io::write_route(out, &network, &solution, RouteFormat::Json))
    } else {
        console::print(|out| out.write_all(summary::of_route(&network, &solution).as_bytes()))
    }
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
