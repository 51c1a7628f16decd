//! The options that name a place.

use cpp_graph::NodeId;
use cpp_streets::{End, Ends, Network, PlaceError};

use crate::arguments::Solve;
use crate::console;
use crate::failure::Failure;
use crate::summary::{grouped, node};

/// The node that an option's PLACE stands for. Says where a point snapped to.
pub fn locate(network: &Network, option: &str, text: &str) -> Result<NodeId, Failure> {
    let place = network.locate(text).map_err(|error| {
        let may_be_point = matches!(error, PlaceError::UnknownNode { .. }) && network.is_map();
        let form =
            if may_be_point { "; a place is a node id or LAT,LON with points, such as -30.05,-51.2" } else { "" };
        Failure::unusable(format_args!("{option} {text}"), format_args!("{error}{form}"))
    })?;
    if let Some(metres) = place.snapped_metres {
        let (found, metres) = (node(network, place.node), grouped(metres.round()));
        console::say("note", format_args!("{option} {text}: snapped to {found}, {metres} m away"));
    }
    Ok(place.node)
}

pub fn ends(network: &Network, arguments: &Solve) -> Result<Ends, Failure> {
    let start = arguments.start.as_deref().map(|text| locate(network, "--start", text)).transpose()?;
    let end = match arguments.end.as_deref() {
        None => End::Start,
        Some("anywhere") => End::Anywhere,
        Some(text) => End::At(locate(network, "--end", text)?),
    };
    Ok(Ends { start, end })
}
