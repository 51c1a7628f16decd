//! How a command fails: a message and an exit status.

use std::fmt::Display;
use std::process::ExitCode;

use crate::console;

pub struct Failure {
    status: u8,
    message: String,
}

impl Failure {
    /// The input is readable, but no route exists or the one given has a fault.
    pub fn no_route(subject: impl Display, cause: impl Display) -> Self {
        Self { status: 1, ..Self::unusable(subject, cause) }
    }

    /// An argument, an input or an output cannot be used.
    pub fn unusable(subject: impl Display, cause: impl Display) -> Self {
        Self { status: 2, message: format!("{subject}: {cause}") }
    }

    pub fn report(self) -> ExitCode {
        console::say("error", self.message);
        ExitCode::from(self.status)
    }
}
