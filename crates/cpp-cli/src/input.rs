//! The network named on the command line, and the flags that say how to read it.

use std::fmt;
use std::fs::File;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::Args;
use cpp_io::{InputFormat, ReadOptions};
use cpp_streets::Network;
use same_file::Handle;

use crate::arguments::one_of;
use crate::console;
use crate::failure::Failure;

#[derive(Args)]
pub struct Input {
    /// A link table, RON, Valencia or OSM PBF file, or - for standard input
    pub network: PathBuf,
    /// The network's format [default: found from the content]
    #[arg(long, value_parser = one_of(InputFormat::ALL, InputFormat::name))]
    pub format: Option<InputFormat>,
}

impl Input {
    fn is_standard_input(&self) -> bool {
        self.network.as_os_str() == "-"
    }

    /// Reads the network, and warns of whatever the reader left out.
    pub fn read(&self) -> Result<Network, Failure> {
        let mut options = ReadOptions::default();
        options.format = self.format;
        let network = if self.is_standard_input() {
            if io::stdin().is_terminal() {
                console::say("note", "reading the network from the keyboard until the end of input");
            }
            cpp_io::read(io::stdin().lock(), &options)
        } else {
            cpp_io::read(File::open(&self.network).map_err(|error| Failure::unusable(self, error))?, &options)
        };
        let network = network.map_err(|error| Failure::unusable(self, error))?;
        network.notes().iter().for_each(|note| console::warn(self, note));
        Ok(network)
    }

    /// Sees through links and redirection. Only plain files are opened to find out, since opening a pipe waits.
    pub fn is_file(&self, path: &Path) -> bool {
        let handle = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
        let input = if self.is_standard_input() { Handle::stdin().ok() } else { handle(&self.network) };
        input.is_some() && input == handle(path)
    }
}

impl fmt::Display for Input {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_standard_input() {
            formatter.write_str("standard input")
        } else {
            self.network.display().fmt(formatter)
        }
    }
}
