//! The files named on the command line. An output is written whole or not at all, and never over the input.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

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
