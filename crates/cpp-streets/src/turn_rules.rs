//! A network's restrictions and turn costs as [`Turns`]. O(turns + restrictions × their length × degree).

use std::collections::BTreeMap;

use cpp_graph::{Adjacency, Directions, Pass, Turns};

use crate::pricing::Pricing;
use crate::{AngleCosts, Junctions, Network, RestrictionKind, SolveError, Terms};

/// The rules, but for the avoidance of U-turns, with each of the network's passes renamed by `posed`.
pub(crate) fn turns(
    network: &Network,
    terms: &Terms,
    pricing: &Pricing<'_>,
    posed: impl Fn(Pass) -> Pass,
) -> Result<Turns, SolveError> {
    let (graph, mut turns) = (network.graph(), Turns::new());
    let by_angle = Some(pricing.by_angle()).filter(|&costs| !terms.no_turn_costs && costs != AngleCosts::default());
    let is_open = |pass: &Pass| graph[pass.link].passing_cost(pass.direction).is_some();
    let adjacency = std::cell::LazyCell::new(|| Adjacency::new(graph, Directions::Follow));
    let ways_on = |pass: Pass| {
        adjacency.exits(pass.ends(graph).1).iter().map(|exit| Pass { link: exit.link, direction: exit.direction })
    };

    if let Some(costs) = by_angle {
        let (junctions, side) = (Junctions::new(network), terms.traffic_side.unwrap_or_default());
        for from in
            graph.links().flat_map(|(link, ends)| ends.directions().map(move |direction| Pass { link, direction }))
        {
            for to in ways_on(from) {
                let cost = pricing.cost(costs.of(junctions.kind(from, to), side));
                if cost > 0 {
                    turns.set_cost(posed(from), posed(to), cost);
                }
            }
        }
    }
    for turn in
        network.turn_costs().iter().filter(|turn| !terms.no_turn_costs && is_open(&turn.from) && is_open(&turn.to))
    {
        turns.set_cost(posed(turn.from), posed(turn.to), pricing.stated(turn)?);
    }

    let mut ban = |passes: &[Pass]| {
        if passes.iter().all(is_open) {
            turns.ban(&passes.iter().map(|&pass| posed(pass)).collect::<Vec<_>>());
        }
    };
    let mut choices: BTreeMap<&[Pass], Vec<Pass>> = BTreeMap::new();
    for restriction in network.restrictions().iter().filter(|_| !terms.no_turn_restrictions) {
        match (restriction.kind, restriction.passes.split_last()) {
            (RestrictionKind::Only, Some((&last, approach))) => choices.entry(approach).or_default().push(last),
            _ => ban(&restriction.passes),
        }
    }
    for (approach, lasts) in choices {
        for length in 1..=approach.len() {
            let allowed = approach.get(length..=length).unwrap_or(&lasts);
            for deviation in ways_on(approach[length - 1]).filter(|next| !allowed.contains(next)) {
                ban(&[&approach[..length], &[deviation]].concat());
            }
        }
    }
    Ok(turns)
}
