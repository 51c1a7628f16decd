//! Builds and runs the driver in `lemon.cpp`.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::instance::Timing;

const HOW_TO_INSTALL: &str = "the benchmark needs a C++ compiler (`c++`, or set CXX) and LEMON's headers: \
    `apt-get install g++ liblemon-dev`, or get LEMON from https://lemon.cs.elte.hu and add it to CPLUS_INCLUDE_PATH";

pub struct Lemon {
    program: PathBuf,
    time_limit: u32,
}

impl Lemon {
    pub fn build(folder: &Path, time_limit: u32) -> Result<Self> {
        let (source, program) = (folder.join("lemon.cpp"), folder.join("lemon"));
        std::fs::write(&source, include_str!("lemon.cpp"))?;
        let status = Command::new(std::env::var_os("CXX").unwrap_or("c++".into()))
            .args(["-std=c++14", "-O3", "-DNDEBUG", "-Wall", "-Wextra", "-o"])
            .args([&program, &source])
            .status()
            .context(HOW_TO_INSTALL)?;
        ensure!(status.success(), HOW_TO_INSTALL);
        Ok(Self { program, time_limit })
    }

    /// `None` if it took longer than the time limit, or than `seconds` rounded up.
    pub fn solve(&self, method: &str, file: &Path, seconds: f64) -> Result<Option<Timing>> {
        let limit = (seconds.ceil() as u32).clamp(1, self.time_limit);
        let output = Command::new(&self.program).arg(method).arg(file).arg(limit.to_string()).output()?;
        let complaint = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "LEMON's {method} failed ({}): {complaint}", output.status);
        let answer = String::from_utf8(output.stdout)?;
        if answer.trim() == "timeout" {
            return Ok(None);
        }
        let (optimum, seconds) = answer.trim().split_once(' ').context("the LEMON driver printed no result")?;
        Ok(Some(Timing { optimum: optimum.parse()?, seconds: seconds.parse()? }))
    }
}
