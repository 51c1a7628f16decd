#![doc = include_str!("../README.md")]

mod arguments;
mod commands;
mod console;
mod failure;
mod files;
mod summary;

use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Command};

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    if arguments.verbose {
        console::show_phases();
    }
    let outcome = match &arguments.command {
        Command::Solve(arguments) => commands::solve(arguments),
        Command::Inspect(arguments) => commands::inspect(arguments),
        Command::Convert(arguments) => commands::convert(arguments),
    };
    outcome.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
