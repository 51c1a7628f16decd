//! The choices that say which routes are legal and what they cost.

use serde::{Deserialize, Serialize};

use crate::{Network, TrafficSide, UTurns};

/// What counts as cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Minimize {
    /// The network's own costs, which on a map are metres.
    #[default]
    Distance,
    /// Seconds, from each street's length and speed.
    Time,
}

impl Minimize {
    /// Every choice.
    pub const ALL: &[Self] = &[Self::Distance, Self::Time];

    /// Its name on the command line and in route files.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Distance => "distance",
            Self::Time => "time",
        }
    }
}

impl UTurns {
    /// Every choice.
    pub const ALL: &[Self] = &[Self::Allow, Self::Avoid];

    /// Its name on the command line and in route files.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Allow => "allow",
            Self::Avoid => "avoid",
        }
    }
}

impl TrafficSide {
    /// Both sides.
    pub const ALL: &[Self] = &[Self::Right, Self::Left];

    /// Its name on the command line and in route files.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Right => "right",
            Self::Left => "left",
        }
    }
}

/// The terms that a [`Problem`](crate::Problem) is posed on. The default follows the network in everything.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Terms {
    /// What counts as cost.
    pub minimize: Minimize,
    /// Serve a two-way street once in each direction. A one-way street is still served once, since a second pass
    /// would bring the same side of the vehicle to the same kerb.
    pub both_sides: bool,
    /// `None` follows the network's [`DrivingRules`](crate::DrivingRules).
    pub u_turns: Option<UTurns>,
    /// `None` follows the network's [`DrivingRules`](crate::DrivingRules).
    pub traffic_side: Option<TrafficSide>,
    /// Make every legal turn free, whatever its angle or stated cost.
    pub no_turn_costs: bool,
    /// Leave out the network's restrictions. The route may then be illegal to drive.
    pub no_turn_restrictions: bool,
}

impl Terms {
    /// These terms with nothing left to the network.
    pub(crate) fn settled(mut self, network: &Network) -> Self {
        self.u_turns.get_or_insert(network.driving_rules().u_turns);
        self.traffic_side.get_or_insert(network.driving_rules().traffic_side);
        self
    }
}
