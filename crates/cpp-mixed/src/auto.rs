//! The `auto` algorithm on a graph: reduce it, search the model, and carry the plan and the proof back.

use cpp_graph::{Adjacency, Cost, Directions, Graph, Traversals};
use tracing::info_span;

use crate::instance::Instance;
use crate::reduction::Reduction;
use crate::search::Search;
use crate::watch::Watch;
use crate::{Algorithm, Certificate, Error, Options, Progress, bound, dissertation};

pub struct Found {
    pub traversals: Traversals,
    pub lower_bound: Cost,
    pub certificate: Option<Certificate>,
}

pub fn solve(graph: &Graph, usable: &[bool], options: &Options, watch: &Watch) -> Result<Found, Error> {
    let anchors = vec![false; graph.node_count()];
    let (reduction, _) = info_span!("reduce").in_scope(|| Reduction::new(graph, usable, &anchors))?;
    let (instance, grid) = (Instance::new(&reduction.model), bound::grid_for(graph));

    // MIXED A runs beside the first route, so that its guarantee of 5/3 carries over. Without both kinds of link the
    // first route is optimal, and it is not needed.
    let is_mixed = [true, false].iter().all(|&kind| graph.links().any(|(_, link)| link.is_two_way() == kind));
    let mixed_a = || is_mixed.then(|| dissertation::solve(graph, Algorithm::MixedA).ok()).flatten();
    let (search, mixed_a) = rayon::join(|| Search::start(&instance, grid, watch), mixed_a);
    let mut search = search?;
    let rival =
        mixed_a.as_ref().map_or(Progress::new(Cost::MAX, 0), |found| Progress::new(found.cost, found.lower_bound));
    let in_graph = |model: Progress| {
        let [cost, lower_bound] = [model.cost, model.lower_bound].map(|cost| reduction.graph_cost(cost));
        Progress::new(cost.min(rival.cost), lower_bound.max(rival.lower_bound))
    };
    search.run(&|progress| watch.is_done(in_graph(progress)));

    let certificate = options.certificate.then(|| {
        let _span = info_span!("certificate").entered();
        let lifted = reduction.potentials(graph.node_count(), grid, search.potentials());
        let potentials = bound::lowered(&Adjacency::new(graph, Directions::Follow), grid, lifted.into_iter());
        Certificate::new(graph, potentials, grid as u32).map_err(|error| Error::Internal(error.to_string()))
    });
    let traversals = match mixed_a {
        Some(found) if found.cost < reduction.graph_cost(search.best.cost) => found.traversals,
        _ => reduction.traversals(graph, &search.best),
    };
    Ok(Found {
        traversals,
        lower_bound: in_graph(search.progress()).lower_bound,
        certificate: certificate.transpose()?,
    })
}
