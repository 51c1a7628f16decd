//! The graph's algorithms against brute force, and its refusals.

use cpp_graph::*;

fn random_graph(seed: u64) -> Graph {
    let mut random = fastrand::Rng::with_seed(seed);
    let nodes = random.usize(1..6);
    let links: Vec<_> = (0..random.usize(0..9))
        .map(|_| {
            let (from, to) = (NodeId::new(random.usize(..nodes)), NodeId::new(random.usize(..nodes)));
            if random.bool() { Link::edge(from, to, random.i64(0..5)) } else { Link::arc(from, to, random.i64(0..5)) }
        })
        .collect();
    Graph::from_links(nodes, links).unwrap()
}

fn some_walk_drives_all(graph: &Graph, start: NodeId, place: NodeId, used: u32) -> bool {
    if used.count_ones() as usize == graph.link_count() {
        return place == start;
    }
    graph.links().filter(|(id, _)| used >> id.index() & 1 == 0).any(|(id, link)| {
        let mut ends = link.directions().map(|direction| link.ends(direction));
        ends.any(|(from, to)| from == place && some_walk_drives_all(graph, start, to, used | 1 << id.index()))
    })
}

#[test]
fn euler_tours_exist_exactly_when_a_search_finds_one() {
    let mut found = 0;
    for seed in 0..5000 {
        let graph = random_graph(seed);
        let exists = graph.nodes().any(|node| some_walk_drives_all(&graph, node, node, 0));
        let tour = euler_tour(&graph);
        assert_eq!(tour.is_ok(), exists, "seed {seed}");
        match tour {
            Ok(route) => {
                assert_eq!(route.validate_closed(&graph), Ok(graph.required_cost()));
                assert_eq!(route.steps.len(), graph.link_count());
                found += 1;
            }
            Err(EulerError::Unbalanced(inside)) => {
                let net_inflow = |link: &Link| match (inside.contains(&link.from), inside.contains(&link.to)) {
                    (from, to) if from == to => 0,
                    (false, _) if !link.is_two_way() => 1,
                    _ => -1,
                };
                assert!(graph.links().map(|(_, link)| net_inflow(link)).sum::<i32>() > 0, "seed {seed}");
            }
            Err(_) => {}
        }
    }
    assert!(found > 500);
}

#[test]
fn components_and_witnesses_agree_with_petgraph() {
    for seed in 0..2000 {
        let graph = random_graph(seed);
        let (peer, components) = (graph.to_petgraph(), graph.strong_components());
        let reaches = |from: NodeId, to: NodeId| {
            petgraph::algo::has_path_connecting(&peer, (from.index() as u32).into(), (to.index() as u32).into(), None)
        };
        for (first, second) in graph.nodes().flat_map(|first| graph.nodes().map(move |second| (first, second))) {
            match components.witness(first, second) {
                Some(witness) => assert!(!reaches(witness.from, witness.to)),
                None => assert!(reaches(first, second) && reaches(second, first)),
            }
        }
        assert_eq!(graph.check_strongly_connected().is_ok(), petgraph::algo::tarjan_scc(&peer).len() == 1);
    }
}

#[test]
fn validation_names_each_fault() {
    let [a, b] = [0, 1].map(NodeId::new);
    let graph = Graph::from_links(2, [Link::arc(a, b, 1), Link::edge(a, b, 2).with_service_costs(7, 5)]).unwrap();
    let check = |steps: &[(usize, usize, bool)]| {
        let step = |&(link, way, service): &(usize, usize, bool)| Step {
            link: LinkId::new(link),
            direction: Direction::BOTH[way],
            service,
        };
        Route { steps: steps.iter().map(step).collect() }.validate_closed(&graph)
    };
    assert_eq!(check(&[(0, 0, true), (1, 1, true)]), Ok(6));
    assert_eq!(check(&[(2, 0, true)]), Err(RouteError::UnknownLink(0)));
    assert_eq!(check(&[(1, 0, true), (0, 1, true)]), Err(RouteError::WrongWay(1)));
    assert_eq!(check(&[(0, 0, true), (1, 0, true)]), Err(RouteError::Broken(1)));
    assert_eq!(check(&[(0, 0, true), (1, 1, false)]), Err(RouteError::Unserved(LinkId::new(1))));
    assert_eq!(check(&[(0, 0, true), (1, 1, true), (0, 0, true)]), Err(RouteError::NeedlessService(2)));
    assert_eq!(check(&[(0, 0, true), (1, 1, true), (0, 0, false)]), Err(RouteError::NotClosed));
}

#[test]
fn bad_links_are_refused_also_through_serde() {
    let [a, b] = [0, 1].map(NodeId::new);
    let first = LinkId::new(0);
    assert_eq!(Graph::from_links(1, [Link::arc(a, b, 1)]), Err(GraphError::UnknownNode { link: first, node: b }));
    assert_eq!(Graph::from_links(2, [Link::arc(a, b, 1).with_reverse_cost(-1)]), Err(GraphError::NegativeCost(first)));
    assert_eq!(Graph::from_links(2, [Link::arc(a, b, i64::MAX)]), Err(GraphError::Overflow(first)));

    let graph = Graph::from_links(2, [Link::edge(a, b, 77)]).unwrap();
    let text = serde_json::to_string(&graph).unwrap();
    assert_eq!(serde_json::from_str::<Graph>(&text).unwrap(), graph);
    assert!(serde_json::from_str::<Graph>(&text.replace("77", "-77")).is_err());
}
