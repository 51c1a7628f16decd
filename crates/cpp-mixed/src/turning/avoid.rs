//! Bans unwanted turns wherever a route can do without them. O(turns × log turns).
//!
//! The states that need no unwanted turn to get to one another are the core. Each required link outside it gets the
//! path there and back with the fewest unwanted turns, the farthest first, since its path may serve nearer ones.

use std::cmp::Reverse;

use cpp_graph::{Adjacency, Components, Cost, Directions, Graph, Link, NodeId, Pass, TurnGraph, Turns};
use cpp_paths::Search;

use crate::Ends;

/// Outweighs any detour, counted in turns.
const UNWANTED: Cost = 1 << 24;

/// Bans every U-turn, but those at dead ends and those without which a required link or an end is out of reach.
///
/// ```
/// use cpp_graph::{Graph, Link, NodeId};
///
/// let [a, b, c] = [0, 1, 2].map(NodeId::new);
/// let graph = Graph::from_links(3, [Link::edge(a, b, 1), Link::edge(b, c, 1).with_required(false)])?;
/// let mut options = cpp_mixed::Options::default();
/// cpp_mixed::avoid_u_turns(&graph, &mut options.turns, options.ends);
/// assert_eq!(cpp_mixed::solve(&graph, &options)?.cost, 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn avoid_u_turns(graph: &Graph, turns: &mut Turns, ends: Ends) {
    avoid_turns(graph, turns, ends, |from, to| to == from.reversed());
}

/// As [`avoid_u_turns`], for the turns that `is_unwanted(from, to)` names.
pub fn avoid_turns(graph: &Graph, turns: &mut Turns, ends: Ends, is_unwanted: impl Fn(Pass, Pass) -> bool) {
    let states = TurnGraph::new(graph, turns);
    let pass = |state: NodeId| states.pass(state.index());
    let mut arcs = Vec::new();
    for from in (0..states.state_count()).map(NodeId::new) {
        let next = states.transitions(from.index()).iter().map(|turn| NodeId::new(turn.to as usize));
        let has_choice = next.clone().any(|to| !is_unwanted(pass(from), pass(to)));
        let cost = |to: NodeId| if has_choice && is_unwanted(pass(from), pass(to)) { UNWANTED } else { 1 };
        arcs.extend(next.map(|to| Link::arc(from, to, cost(to))));
    }
    let Ok(wanted) = Graph::from_links(states.state_count(), arcs.iter().copied().filter(|arc| arc.cost < UNWANTED))
    else {
        return;
    };
    let Ok(all) = Graph::from_links(states.state_count(), arcs) else { return };
    let arrives_at = |state: NodeId, node: NodeId| pass(state).ends(graph).1 == node;
    let heaviest = |parts: &Components, may_hold: &dyn Fn(NodeId) -> bool| {
        let mut worths = vec![(0, 0_usize); parts.count()];
        for (state, link) in
            all.nodes().map(|state| (state, &graph[pass(state).link])).filter(|(_, link)| link.required)
        {
            worths[parts.of(state)] =
                (worths[parts.of(state)].0 + link.least_service_cost(), worths[parts.of(state)].1 + 1);
        }
        all.nodes().filter(|&state| may_hold(state)).min_by_key(|&state| Reverse(worths[parts.of(state)]))
    };
    let parts = all.strong_components();
    let mut on_cycle = vec![false; all.node_count()];
    all.links().for_each(|(_, arc)| on_cycle[arc.from.index()] |= parts.of(arc.from) == parts.of(arc.to));
    let start = ends.start.filter(|_| ends.is_closed());
    let may_be_main = |state: NodeId| on_cycle[state.index()] && start.is_none_or(|start| arrives_at(state, start));
    let Some(main) = heaviest(&parts, &may_be_main).map(|state| parts.of(state)) else { return };
    let cores = wanted.strong_components();
    let Some(core) = heaviest(&cores, &|state| parts.of(state) == main).map(|state| cores.of(state)) else { return };

    let mut is_served: Vec<bool> = all.nodes().map(|state| cores.of(state) == core).collect();
    let searches = [Directions::Follow, Directions::Reverse].map(|directions| {
        let mut search = Search::new(all.node_count());
        all.nodes().filter(|state| is_served[state.index()]).for_each(|state| search.add_source(state, 0));
        search.finish(&Adjacency::new(&all, directions));
        search
    });
    let detour = |state: NodeId| Some(searches[0].distance(state)? + searches[1].distance(state)?);
    let mut lanes: Vec<NodeId> = all.nodes().filter(|&state| graph[pass(state).link].required).collect();
    lanes.sort_by_key(|&state| pass(state).link);
    let named = ends.start.into_iter().chain(ends.finish());
    let arrivals: Vec<Vec<NodeId>> =
        named.map(|node| all.nodes().filter(|&state| arrives_at(state, node)).collect()).collect();
    let goals = lanes
        .chunk_by(|&first, &second| pass(first).link == pass(second).link)
        .chain(arrivals.iter().map(Vec::as_slice));
    let nearest = |goal: &[NodeId]| goal.iter().filter_map(|&state| Some((detour(state)?, state))).min();
    let mut goals: Vec<_> = goals.filter_map(|goal| Some((nearest(goal).filter(|near| near.0 > 0)?, goal))).collect();
    goals.sort_by_key(|&(near, _)| Reverse(near));

    let mut needed = std::collections::HashSet::new();
    for ((_, state), goal) in goals {
        if goal.iter().any(|state| is_served[state.index()]) {
            continue;
        }
        let mut path = vec![state];
        for search in &searches {
            let mut place = state;
            while let Some((next, step)) = search.arrival(place).filter(|_| !is_served[place.index()]) {
                needed.insert((pass(all[step.link].from), pass(all[step.link].to)));
                path.push(next);
                place = next;
            }
        }
        path.iter().for_each(|state| is_served[state.index()] = true);
    }
    // An open route may have to turn round on its way to the main part, or on from it.
    for (_, arc) in all.links().filter(|(_, arc)| arc.cost == UNWANTED) {
        let is_main = parts.of(arc.from) == main && parts.of(arc.to) == main;
        if (is_main || ends.is_closed()) && !needed.contains(&(pass(arc.from), pass(arc.to))) {
            turns.ban(&[pass(arc.from), pass(arc.to)]);
        }
    }
}
