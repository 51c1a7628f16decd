//! The graph that vehicles drive on, with turn rules built into its arcs so that shortest paths keep them.
//!
//! With turn rules these are the turn graph's lanes, with every junction split.

use cpp_graph::{Adjacency, Cost, Direction, Directions, Graph, Link, NodeId, Pass, Step, TurnGraph};

use crate::{Error, Job};

/// A way to do something: serve a link in one direction, unload, or be at the depot.
#[derive(Clone, Copy, Debug)]
pub struct Way {
    pub from: NodeId,
    pub to: NodeId,
    pub cost: Cost,
    /// What it serves.
    pub pass: Option<Pass>,
}

pub struct Roads {
    pub forward: Adjacency,
    pub backward: Adjacency,
    /// Routes end at its `from` and begin at its `to`.
    pub depot: Way,
    pub dumps: Vec<Way>,
    /// Every way to serve a required link, in the order of the links.
    pub services: Vec<Way>,
    states: Option<TurnGraph>,
}

impl Roads {
    pub fn new(job: &Job) -> Result<Self, Error> {
        let (original, fleet) = (job.graph, job.fleet);
        let service = |pass: Pass, (from, to): (NodeId, NodeId)| {
            let link = &original[pass.link];
            Some(Way { from, to, cost: link.service_cost(pass.direction).filter(|_| link.required)?, pass: Some(pass) })
        };
        let stay = |from: NodeId, to: NodeId, cost: Cost| Way { from, to, cost, pass: None };
        let states = (!job.turns.is_empty()).then(|| TurnGraph::new(original, job.turns));
        let (mut services, mut dumps) = (Vec::new(), Vec::new());
        let (graph, depot) = if let Some(states) = &states {
            let mut new_nodes = (0..).map(NodeId::new);
            let mut links = states.lane_arcs(original, |_| new_nodes.next());
            let [sink, source] = [0, 1].map(|hub| NodeId::new(2 * states.state_count() + hub));
            for state in 0..states.state_count() {
                let (pass, Link { from: tail, to: head, .. }) = (states.pass(state), links[state]);
                let (from, to) = pass.ends(original);
                links.extend((from == fleet.depot && states.is_fresh(state)).then(|| Link::arc(source, tail, 0)));
                links.extend((to == fleet.depot).then(|| Link::arc(head, sink, 0)));
                dumps.extend(fleet.dump_sites().contains(&to).then(|| stay(head, head, fleet.unloading)));
                services.extend(service(pass, (tail, head)));
            }
            (Graph::from_links(source.index() + 1, links)?, stay(sink, source, 0))
        } else {
            let passes = job.required().flat_map(|link| Direction::BOTH.map(|direction| Pass { link, direction }));
            services.extend(passes.filter_map(|pass| service(pass, pass.ends(original))));
            dumps.extend(fleet.dump_sites().iter().map(|&site| stay(site, site, fleet.unloading)));
            (original.clone(), stay(fleet.depot, fleet.depot, 0))
        };
        services.sort_by_key(|way| way.pass);
        let [forward, backward] = [Directions::Follow, Directions::Reverse].map(|way| Adjacency::new(&graph, way));
        Ok(Self { forward, backward, depot, dumps, services, states })
    }

    /// The job's node at which a way of the depot or of a dump lies; `None` for the depot under turn rules.
    pub fn site(&self, way: &Way, original: &Graph) -> Option<NodeId> {
        let Some(states) = &self.states else { return Some(way.to) };
        (way.from == way.to).then(|| states.pass(way.to.index() / 2).ends(original).1)
    }

    /// The job's step behind a step on these roads; nothing for a turn.
    pub fn original(&self, step: Step) -> Option<Step> {
        let Some(states) = &self.states else { return Some(step) };
        let Pass { link, direction } =
            (step.link.index() < states.state_count()).then(|| states.pass(step.link.index()))?;
        Some(Step { link, direction, service: false })
    }
}
