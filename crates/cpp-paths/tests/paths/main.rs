//! Dijkstra against Floyd.

use cpp_graph::*;
use cpp_paths::*;

fn random_graph(seed: u64) -> Graph {
    let mut random = fastrand::Rng::with_seed(seed);
    let nodes = random.usize(1..9);
    let links = (0..random.usize(0..16)).map(|_| {
        let link = Link::arc(NodeId::new(random.usize(..nodes)), NodeId::new(random.usize(..nodes)), random.i64(0..4));
        if random.bool() { link.with_reverse_cost(random.i64(0..4)) } else { link }
    });
    Graph::from_links(nodes, links).unwrap()
}

fn length(graph: &Graph, directions: Directions, from: NodeId, to: NodeId, path: &[Step]) -> Cost {
    let mut place = from;
    let cost = |step: &Step| {
        assert_eq!(std::mem::replace(&mut place, step.ends(graph).1), step.ends(graph).0);
        match directions {
            Directions::Follow => step.cost(graph).unwrap(),
            Directions::Ignore => graph[step.link].least_passing_cost(),
            Directions::Reverse => graph[step.link].passing_cost(step.direction.reversed()).unwrap(),
        }
    };
    let total = path.iter().map(cost).sum();
    assert_eq!(place, to);
    total
}

#[test]
fn both_methods_agree_and_their_paths_are_as_long_as_they_say() {
    for graph in (0..500).map(random_graph) {
        for directions in [Directions::Follow, Directions::Ignore, Directions::Reverse] {
            let pairs = floyd(&graph, directions);
            for from in graph.nodes() {
                let search = dijkstra(&graph, from, directions);
                for to in graph.nodes() {
                    assert_eq!(search.distance(to), pairs.distance(from, to));
                    for path in [search.path(to), pairs.path(from, to)] {
                        assert_eq!(path.map(|path| length(&graph, directions, from, to, &path)), search.distance(to));
                    }
                }
            }
        }
    }
}

#[test]
fn a_cleared_search_from_two_sources_finds_the_nearer() {
    for graph in (0..300).map(random_graph) {
        let (adjacency, pairs) = (Adjacency::new(&graph, Directions::Follow), floyd(&graph, Directions::Follow));
        let mut search = Search::new(graph.node_count());
        for source in graph.nodes() {
            search.clear();
            search.add_source(NodeId::new(0), 2);
            search.add_source(source, 0);
            search.finish(&adjacency);
            for to in graph.nodes() {
                let both = [pairs.distance(NodeId::new(0), to).map(|far| far + 2), pairs.distance(source, to)];
                assert_eq!(search.distance(to), both.into_iter().flatten().min());
            }
        }
    }
}
