use cpp_graph::{Direction, Link, Pass};
use cpp_streets::{Coordinates, District, Network, Options, Position, Restriction, RestrictionKind, Street};

/// A one-way ring `a b c`, and a detour `b yard c`, which a ban may keep every vehicle out of.
fn ring(has_ban: bool) -> Network {
    let mut builder = Network::builder();
    builder.set_map(true).set_coordinates(Coordinates::Geographic);
    let [a, b, c, yard] =
        [("a", 0.0, 0.0), ("b", 0.001, 0.0), ("c", 0.0, 0.001), ("yard", 0.002, 0.001)].map(|(name, x, y)| {
            let node = builder.node(name);
            builder.set_position(node, Position { x, y });
            node
        });
    let passes = [(a, b), (b, c), (c, a), (b, yard), (yard, c)].map(|(from, to)| {
        let link = builder.add_link(Link::arc(from, to, 100), Street::default()).unwrap();
        Pass { link, direction: Direction::Forward }
    });
    if has_ban {
        builder
            .add_restriction(Restriction { kind: RestrictionKind::Ban, passes: vec![passes[0], passes[3]] })
            .unwrap();
    }
    builder.build()
}

#[test]
fn a_point_avoids_a_node_that_turn_rules_cut_off() {
    for (has_ban, name) in [(false, "yard"), (true, "b")] {
        let network = ring(has_ban);
        assert_eq!(network.node_name(network.locate("0.001,0.002").unwrap().node), name);
    }
}

#[test]
fn an_area_with_nothing_left_has_an_empty_route_and_a_misplaced_one_is_refused() {
    let network = ring(false).requiring(|_| false);
    let solve = |west: f64| {
        let corners = [(west, -1.0), (west + 2.0, -1.0), (west + 1.0, 1.0)].map(|(x, y)| Position { x, y });
        cpp_streets::solve_districts(
            &network,
            &[District::new("area", vec![vec![corners.to_vec()]])],
            &Options::default(),
        )
    };
    assert_eq!(solve(-1.0).unwrap()[0].cost(), 0);
    assert!(solve(10.0).unwrap_err().to_string().contains("lies in the area"));
}
