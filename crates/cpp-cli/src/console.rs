//! Standard output and standard error. Either may be a pipe whose reader has gone, so nothing here uses `println!`.

use std::fmt::Display;
use std::io::{self, StdoutLock, Write};

use tracing_subscriber::fmt::format::FmtSpan;

use crate::failure::Failure;

/// Writes a result. A reader that stops early has all it wanted, which is no failure.
pub fn print(write: impl FnOnce(&mut StdoutLock<'_>) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Failure::unusable("standard output", error)),
        _ => Ok(()),
    }
}

pub fn warn(subject: impl Display, message: impl Display) {
    say("warning", format_args!("{subject}: {message}"));
}

pub fn say(label: &str, message: impl Display) {
    // There is nowhere left to report that standard error failed.
    let _ = writeln!(io::stderr(), "{label}: {message}");
}

/// Logs each tracing span, with its time, as it closes.
pub fn show_phases() {
    tracing_subscriber::fmt()
        .with_writer(io::stderr)
        .with_span_events(FmtSpan::CLOSE)
        .with_timer(tracing_subscriber::fmt::time::uptime())
        .with_target(false)
        .with_level(false)
        .log_internal_errors(false)
        .init();
}
