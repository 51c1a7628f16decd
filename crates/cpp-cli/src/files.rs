//! The files named on the command line. An output is written whole or not at all, and never over the input.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use cpp_io::{RouteFormat, WriteOptions};
use cpp_streets::Network;
use tempfile::NamedTempFile;

use crate::arguments::Writing;
use crate::console;
use crate::failure::Failure;
use crate::input::Input;

/// Files to write, each with its format.
pub struct Outputs<'a, Format>(Vec<(&'a Path, Format)>);

impl<'a, Format: Copy> Outputs<'a, Format> {
    /// Checks the paths before any work is done.
    pub fn new(
        paths: &'a [PathBuf],
        input: &Input,
        formats: &[Format],
        extension: fn(Format) -> &'static str,
    ) -> Result<Self, Failure> {
        let check = |path: &'a PathBuf| {
            let refuse = |cause: &str| Err(Failure::unusable(path.display(), cause));
            let given = path.extension().unwrap_or_default();
            let Some(&format) = formats.iter().find(|&&format| given.eq_ignore_ascii_case(extension(format))) else {
                let known: Vec<_> = formats.iter().map(|&format| extension(format)).collect();
                return refuse(&format!("the extension picks the format: use one of .{}", known.join(" .")));
            };
            if input.is_file(path) {
                refuse("this is the input: choose another name for the output")
            } else if path.is_dir() {
                refuse("this is a folder: name a file")
            } else if !folder_of(path).is_dir() {
                refuse("its folder does not exist: create it first")
            } else if fs::metadata(path).is_ok_and(|old| old.permissions().readonly()) {
                refuse("this file is read-only: choose another name")
            } else {
                Ok((path.as_path(), format))
            }
        };
        paths.iter().map(check).collect::<Result<_, _>>().map(Self)
    }

    pub fn formats(&self) -> impl Iterator<Item = Format> {
        self.0.iter().map(|&(_, format)| format)
    }

    /// Pairs each file's format with a detail of its own.
    pub fn with<Detail>(self, details: impl IntoIterator<Item = Detail>) -> Outputs<'a, (Format, Detail)> {
        Outputs(self.0.into_iter().zip(details).map(|((path, format), detail)| (path, (format, detail))).collect())
    }

    /// Writes every file under a temporary name, and only then gives each its own. `write` returns warnings.
    pub fn write(self, write: impl Fn(&File, Format) -> io::Result<Vec<String>>) -> Result<(), Failure> {
        let failure = |path: &Path, error| Failure::unusable(path.display(), format_args!("cannot write: {error}"));
        let mut staged = Vec::new();
        for (path, format) in self.0 {
            let mut stage = || {
                // Following a link keeps it, where renaming over it would not.
                let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
                if target.exists() && !target.is_file() {
                    // A pipe or a device can only be written in place.
                    return write(&File::options().write(true).open(target)?, format);
                }
                let file = temporary_for(&target)?;
                let warnings = write(file.as_file(), format)?;
                file.as_file().sync_all()?;
                staged.push((path, file, target));
                Ok(warnings)
            };
            match stage() {
                Ok(warnings) => warnings.iter().for_each(|warning| console::warn(path.display(), warning)),
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {}
                Err(error) => return Err(failure(path, error)),
            }
        }
        for (path, file, target) in staged {
            file.persist(target).map_err(|refusal| failure(path, refusal.error))?;
        }
        Ok(())
    }
}

impl Outputs<'_, RouteFormat> {
    /// Refuses, before any solving, a format that the network cannot be written in.
    pub fn prepare(&self, network: &Network, writing: &Writing) -> Result<WriteOptions, Failure> {
        for (path, format) in &self.0 {
            let remedy = "give a table of id,lat,lon with `--nodes`, or write .txt or .csv";
            let refuse = |cause| Failure::unusable(path.display(), format_args!("{cause}: {remedy}"));
            format.check(network).map_err(refuse)?.iter().for_each(|note| console::warn(path.display(), note));
        }
        let mut options = WriteOptions::default();
        options.gpx_points = writing.gpx_points.map(|points| points as usize);
        options.gpx_cut_overlaps = writing.gpx_cut_overlaps;
        if options != WriteOptions::default() && self.formats().all(|format| format != RouteFormat::Gpx) {
            let flag = if writing.gpx_cut_overlaps { "--gpx-cut-overlaps" } else { "--gpx-points" };
            console::warn(flag, "no output is GPX: add `-o` with a .gpx file");
        }
        Ok(options)
    }
}

/// Reads a file that is wanted whole, unless it is larger than this.
pub fn read(path: &Path, mebibytes: u64) -> io::Result<Vec<u8>> {
    let (limit, mut bytes) = (mebibytes << 20, Vec::new());
    if File::open(path)?.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
        return Err(io::Error::other(format!("the file is past the limit of {mebibytes} MiB")));
    }
    Ok(bytes)
}

/// Makes a write past the limit on a file's size fail as on a full disk, where the signal would leave a part behind.
pub fn survive_size_limit() {
    // Where no handler can be set, the signal ends the command as it would any other.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Default::default());
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A new file beside the target, with the target's permissions or else the usual ones.
fn temporary_for(target: &Path) -> io::Result<NamedTempFile> {
    let file =
        tempfile::Builder::new().prefix(".carteiro-").make_in(folder_of(target), |path| File::create_new(path))?;
    match fs::metadata(target) {
        Ok(old) => file.as_file().set_permissions(old.permissions())?,
        Err(error) if error.kind() == io::ErrorKind::NotFound => {}
        // Renaming would fail too, but only after other outputs had been replaced.
        Err(error) => return Err(error),
    }
    Ok(file)
}
