//! The options that say what is served and how it may be driven.

use std::fs::File;
use std::path::{Path, PathBuf};

use cpp_streets::{Algorithm, District, Network, Terms, UTurns};

use crate::arguments::Driving;
use crate::console;
use crate::failure::Failure;
use crate::summary::counted;

impl Driving {
    /// The dissertation's algorithms know no turns, so they leave out whatever the network says of them.
    pub fn terms(&self, network: &Network, algorithm: Algorithm) -> Terms {
        let knows_turns = algorithm == Algorithm::Auto;
        let mut terms = Terms::default();
        terms.minimize = self.minimize.unwrap_or_default();
        terms.both_sides = self.both_sides;
        terms.u_turns = self.u_turns.or((!knows_turns).then_some(UTurns::Allow));
        terms.traffic_side = self.traffic_side;
        terms.no_turn_costs = self.no_turn_costs || !knows_turns;
        terms.no_turn_restrictions = self.no_turn_restrictions || !knows_turns;
        if terms.no_turn_restrictions && !self.no_turn_restrictions && !network.restrictions().is_empty() {
            let restrictions = counted(network.restrictions().len(), "turn restriction");
            let risk = "so the route may be illegal to drive: `auto` keeps to them";
            console::warn(algorithm, format_args!("ignores the network's {restrictions}, {risk}"));
        }
        if terms.no_turn_costs && !self.no_turn_costs && !network.turn_costs().is_empty() {
            console::warn(algorithm, "ignores the network's turn costs: `auto` weighs them");
        }
        terms
    }
}

/// Refuses an output that is the file of `--area`.
pub fn protect_area(path: &Path, outputs: &[PathBuf]) -> Result<(), Failure> {
    let is_area = |output: &&PathBuf| output.is_file() && same_file::is_same_file(output, path).unwrap_or(false);
    if let Some(output) = outputs.iter().find(is_area) {
        return Err(Failure::unusable(output.display(), "this is the area: choose another name for the output"));
    }
    Ok(())
}

/// Reads the districts of `--area`, which must be none of the outputs.
pub fn districts(path: &Path, outputs: &[PathBuf]) -> Result<Vec<District>, Failure> {
    protect_area(path, outputs)?;
    let file = File::open(path).map_err(|error| Failure::unusable(path.display(), error))?;
    cpp_io::read_districts(file).map_err(|error| Failure::unusable(path.display(), error))
}
