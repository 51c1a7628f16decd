//! The network named on the command line, and the flags that say how to read it.

use std::fmt;
use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use cpp_io::{DecimalMark, InputFormat, Profile, ReadError, ReadOptions};
use cpp_streets::Network;
use same_file::Handle;

use crate::arguments::one_of;
use crate::console;
use crate::failure::Failure;

const HEADING: &str = "Reading";
const PROFILE_MEBIBYTES: u64 = 1;

#[derive(Args)]
pub struct Input {
    /// An OpenStreetMap, GeoJSON, GraphML, CSV, Excel, RON, Valencia or waste collection file, or - for standard input
    pub network: PathBuf,
    /// The network's format [default: found from the content]
    #[arg(long, value_parser = one_of(InputFormat::ALL, InputFormat::name))]
    pub format: Option<InputFormat>,
    /// Read one of a link table's columns from another title, as in cost=metres; may repeat
    #[arg(long = "column", value_name = "NAME=TITLE", value_parser = pair, help_heading = HEADING)]
    columns: Vec<(String, String)>,
    /// What stands before the decimals of costs and demands, which settles 1,234 [default: found from the numbers]
    #[arg(long, value_name = "MARK", value_parser = one_of(DecimalMark::ALL, DecimalMark::name), help_heading = HEADING)]
    decimal_mark: Option<DecimalMark>,
    /// Join each loose end of a GeoJSON line to a line within this distance (in a projected file, in its own unit)
    #[arg(long, value_name = "METRES", value_parser = measure, allow_negative_numbers = true, help_heading = HEADING)]
    snap: Option<f64>,
    /// A table of the nodes' positions: id,lat,lon or id,x,y
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    nodes: Option<PathBuf>,
    /// A table of turn bans and costs: from,via,to,cost or from_link,to_link,cost
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    turns: Option<PathBuf>,
    /// Whose rules apply on a map: truck, car, bike, foot, or a file like `carteiro profile` prints [default: truck]
    #[arg(long, value_name = "NAME|FILE", help_heading = HEADING)]
    profile: Option<PathBuf>,
    /// The vehicle's laden weight [default: the profile's]
    #[arg(long, value_name = "TONNES", value_parser = measure, allow_negative_numbers = true, help_heading = HEADING)]
    weight: Option<f64>,
    /// The vehicle's height [default: the profile's]
    #[arg(long, value_name = "METRES", value_parser = measure, allow_negative_numbers = true, help_heading = HEADING)]
    height: Option<f64>,
    /// The vehicle's width [default: the profile's]
    #[arg(long, value_name = "METRES", value_parser = measure, allow_negative_numbers = true, help_heading = HEADING)]
    width: Option<f64>,
    /// The vehicle's length [default: the profile's]
    #[arg(long, value_name = "METRES", value_parser = measure, allow_negative_numbers = true, help_heading = HEADING)]
    length: Option<f64>,
}

#[derive(Args)]
pub struct ShowProfile {
    /// truck, car, bike or foot, or a file to check
    #[arg(value_name = "NAME|FILE", default_value = "truck")]
    profile: PathBuf,
}

impl ShowProfile {
    pub fn run(&self) -> Result<(), Failure> {
        let profile = load_profile(&self.profile)?;
        console::print(|out| out.write_all(profile.text().as_bytes()))
    }
}

/// A built-in profile's name comes before a file's.
fn load_profile(choice: &Path) -> Result<Profile, Failure> {
    if let Some(profile) = choice.to_str().and_then(Profile::built_in) {
        return Ok(profile);
    }
    let bytes = crate::files::read(choice, PROFILE_MEBIBYTES).map_err(|error| {
        let names = Profile::NAMES.join(", ");
        Failure::unusable(choice.display(), format_args!("{error}: a profile is one of {names}, or a file"))
    })?;
    Profile::read(&bytes[..]).map_err(|error| Failure::unusable(choice.display(), error))
}

fn pair(text: &str) -> Result<(String, String), &'static str> {
    let (name, title) = text.split_once('=').ok_or("give a column and its title in the input, such as cost=metres")?;
    Ok((name.to_owned(), title.to_owned()))
}

pub fn measure(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&size: &f64| size > 0.0 && size.is_finite()).ok_or("give a number above 0, such as 3.5")
}

/// Lays a table over the network, and warns in that table's name.
fn overlay(
    network: Network,
    path: Option<&Path>,
    add: impl FnOnce(Network, File) -> Result<Network, ReadError>,
) -> Result<Network, Failure> {
    let Some(path) = path else { return Ok(network) };
    let (name, known) = (path.display(), network.notes().len());
    let file = File::open(path).map_err(|error| Failure::unusable(&name, error))?;
    let network = add(network, file).map_err(|error| Failure::unusable(&name, error))?;
    network.notes()[known..].iter().for_each(|note| console::warn(&name, note));
    Ok(network)
}

impl Input {
    fn is_standard_input(&self) -> bool {
        self.network.as_os_str() == "-"
    }

    /// `None` where no flag speaks of it.
    fn profile(&self) -> Result<Option<Profile>, Failure> {
        let mut profile = self.profile.as_deref().map(load_profile).transpose()?;
        if self.weight.or(self.height).or(self.width).or(self.length).is_some() {
            let size = profile.get_or_insert_default().size_mut();
            (size.weight, size.height) = (self.weight.or(size.weight), self.height.or(size.height));
            (size.width, size.length) = (self.width.or(size.width), self.length.or(size.length));
        }
        Ok(profile)
    }

    /// Reads the network, and warns of whatever the reader left out.
    pub fn read(&self) -> Result<Network, Failure> {
        let mut options = ReadOptions::default();
        options.format = self.format;
        (options.decimal_mark, options.snap) = (self.decimal_mark, self.snap);
        options.profile = self.profile()?;
        options.columns.clone_from(&self.columns);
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
        let network = overlay(network, self.nodes.as_deref(), cpp_io::add_positions)?;
        overlay(network, self.turns.as_deref(), |network, file| cpp_io::add_turns_with(network, file, &options))
    }

    /// Sees through links and redirection. Only plain files are opened to find out, since opening a pipe waits.
    pub fn is_file(&self, path: &Path) -> bool {
        let handle = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
        let input = if self.is_standard_input() { Handle::stdin().ok() } else { handle(&self.network) };
        let others = [&self.nodes, &self.turns, &self.profile].into_iter().flatten().filter_map(|other| handle(other));
        handle(path).is_some_and(|file| input.into_iter().chain(others).any(|input| input == file))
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
