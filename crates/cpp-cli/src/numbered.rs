//! Outputs whose names ask for a file for each route.

use std::path::{Path, PathBuf};

use cpp_io::RouteFormat;

use crate::driving;
use crate::failure::Failure;
use crate::files::Outputs;
use crate::input::Input;
use crate::tracks::Tracks;

/// In an output's name, this stands for a route's number.
pub const ROUTE_NUMBER: &str = "{route}";

/// The file's name, if it asks for a file for each route.
pub fn pattern(path: &Path) -> Option<&str> {
    path.file_name()?.to_str().filter(|name| name.contains(ROUTE_NUMBER))
}

/// Every file to write, each with its route from 1, or with none where it holds them all.
pub struct Numbered {
    paths: Vec<PathBuf>,
    numbers: Vec<Option<usize>>,
}

impl Numbered {
    pub fn new(outputs: &[PathBuf], route_count: usize) -> Self {
        let (width, mut files) = (route_count.to_string().len(), Vec::new());
        for path in outputs {
            match pattern(path) {
                None => files.push((path.clone(), None)),
                Some(name) => files.extend((1..=route_count).map(|number| {
                    (path.with_file_name(name.replace(ROUTE_NUMBER, &format!("{number:0width$}"))), Some(number))
                })),
            }
        }
        let (paths, numbers) = files.into_iter().unzip();
        Self { paths, numbers }
    }

    /// Checks the paths again: the numbered names are known only now, and one may be an input.
    pub fn outputs(
        &self,
        input: &Input,
        tracks: &Tracks,
        area: Option<&Path>,
    ) -> Result<Outputs<'_, (RouteFormat, Option<usize>)>, Failure> {
        tracks.protect(None, &self.paths)?;
        area.into_iter().try_for_each(|area| driving::protect_area(area, &self.paths))?;
        let outputs = Outputs::new(&self.paths, input, RouteFormat::ALL, RouteFormat::extension)?;
        Ok(outputs.with(self.numbers.iter().copied()))
    }
}
