//! Both variations against an enumeration of copies.

use cpp_graph::*;
use cpp_variation::{Error, Feature, Over, Variation};

fn random_graph(seed: u64) -> Graph {
    let mut random = fastrand::Rng::with_seed(seed);
    let nodes = random.usize(2..5);
    let links = (0..random.usize(1..6)).map(|_| {
        let (from, to) = (NodeId::new(random.usize(..nodes)), NodeId::new(random.usize(..nodes)));
        if random.bool() { Link::edge(from, to, random.i64(0..9)) } else { Link::arc(from, to, random.i64(0..9)) }
    });
    Graph::from_links(nodes, links).unwrap()
}

/// The cheapest choice of one `(forward flow, passes)` for each link whose node totals are all accepted.
fn cheapest(graph: &Graph, choices: impl Fn(&Link) -> Vec<(i64, i64)>, accept: fn(i64) -> bool) -> Option<Cost> {
    let mut states = vec![(vec![0; graph.node_count()], 0)];
    for (_, link) in graph.links() {
        let extend = |(totals, cost): &(Vec<i64>, Cost), (flow, passes): (i64, i64)| {
            let mut totals = totals.clone();
            totals[link.from.index()] -= flow;
            totals[link.to.index()] += flow;
            (totals, cost + passes * link.cost)
        };
        states = states.iter().flat_map(|state| choices(link).into_iter().map(|pick| extend(state, pick))).collect();
        states.sort();
        states.dedup_by(|later, earlier| later.0 == earlier.0);
    }
    states.into_iter().filter(|(totals, _)| totals.iter().copied().all(accept)).map(|(_, cost)| cost).min()
}

#[test]
fn even_variations_are_the_cheapest() {
    for graph in (0..500).map(random_graph) {
        for over in [Over::AllLinks, Over::EdgesOnly] {
            let most = |link: &Link| 1 + i64::from(over == Over::AllLinks || link.is_two_way());
            let best = cheapest(&graph, |link| (1..=most(link)).map(|n| (n, n)).collect(), |total| total % 2 == 0);
            match Variation::of(&graph).unwrap().even(over) {
                Ok(even) => assert!(even.is_even() && Some(even.cost()) == best, "{graph:?}"),
                Err(error) => assert!(matches!(error, Error::NotEven(_)) && best.is_none(), "{graph:?}"),
            }
        }
    }
}

#[test]
fn balanced_variations_are_the_cheapest_and_keep_even_degrees() {
    for graph in (0..500).map(random_graph) {
        let flows =
            |link: &Link| (if link.is_two_way() { -4_i64 } else { 1 }..5).map(|n| (n, n.abs().max(1))).collect();
        let (original, best) = (Variation::of(&graph).unwrap(), cheapest(&graph, flows, |total| total == 0));
        match original.balanced() {
            Ok(balanced) => {
                assert!(balanced.is_balanced() && Some(balanced.cost()) == best, "{graph:?}");
                let both = original.even(Over::AllLinks).unwrap().balanced().unwrap();
                assert!(both.is_even() && both.is_balanced());
            }
            Err(error) => assert!(matches!(error, Error::NotBalanced(_)) && best.is_none(), "{graph:?}"),
        }
    }
}

#[test]
fn links_beyond_the_dissertation_are_refused() {
    let edge = Link::edge(NodeId::new(0), NodeId::new(1), 3);
    for (link, feature) in [
        (edge.with_required(false), Feature::Optional),
        (edge.with_reverse_cost(4), Feature::ReverseCost),
        (edge.with_service_costs(3, 5), Feature::ServiceCost),
    ] {
        let graph = Graph::from_links(2, [edge, link]).unwrap();
        assert_eq!(Variation::of(&graph).unwrap_err(), Error::Unsupported { link: LinkId::new(1), feature });
    }
}
