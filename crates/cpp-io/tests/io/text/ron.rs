use cpp_graph::LinkId;
use cpp_streets::{Coordinates, Position, Unit};

use super::{assert_refused, costs, read};

pub const SAMPLE: &str = r#"// A comment.
Network(
  format: 1, name: "Sé", unit: "metres", map: true, depot: 2, capacity: 7.5,
  nodes: [(id: 1, lat: -10.5, lon: -37)],
  links: [
    (from: 1, to: "2", cost: /* steep */ 1_000.1 /* uphill */, reverse_cost: 3, name: "Rua", id: 8),
    (from: 2, to: "1", cost: 0.25, oneway: true, demand: 2, way: 9, nodes: [2, 1], geometry: [(1, 2), (-37, -10.5)]),
  ],
)"#;

#[test]
fn every_field_is_read() {
    let network = read(SAMPLE);
    assert_eq!((network.name(), network.unit(), network.is_map()), (Some("Sé"), Unit::Metres, true));
    assert_eq!((network.graph().node_count(), network.depot()), (2, network.find_node("2")));
    assert_eq!(costs(&network), ["1000.1", "0.25"]);
    assert_eq!(network.graph()[LinkId::new(0)].reverse_cost, Some(300));
    let corner = Position { x: -37.0, y: -10.5 };
    assert_eq!(network.position(network.find_node("1").unwrap()), Some(corner));
    assert_eq!(network.coordinates(), Coordinates::Geographic);
    let street = network.street(LinkId::new(1));
    assert_eq!((street.demand, network.capacity()), (20, Some(75)));
    assert_eq!((street.osm_way, &street.osm_nodes[..], street.geometry[1]), (Some(9), &[2, 1][..], corner));
    assert_eq!(network.street(LinkId::new(0)).id.as_deref(), Some("8"));
}

#[test]
fn a_fault_has_its_line_and_column() {
    let with_link = |link: &str| format!("(format: 1, links: [\n{link}\n])");
    assert_refused(&with_link("(from: 1, to: 2, cost: -3)"), (2, 24), "negative");
    assert_refused(&with_link("(from: 1, to: 2, cost: inf)"), (2, 24), "not a number");
    assert_refused(&with_link("(from: 1.5, to: 2, cost: 3)"), (2, 8), "whole number nor text");
    assert_refused(&with_link("(from: 1, to: 2, cost: 3, one_way: true)"), (2, 27), "one_way");
    assert_refused("(format: 2, turns: [])", (1, 10), "later release");
    assert_refused(&SAMPLE.replace("depot: 2", "depot: 3"), (3, 60), "depot");
    assert_refused(&SAMPLE.replace("lat: -10.5", "lat: 91"), (4, 16), "not on Earth");
}

#[test]
fn a_cut_file_and_a_route_are_named_as_such() {
    let fault = |text: &str| super::try_read(text).unwrap_err().to_string();
    assert!(fault("Network(format: 1, links: [\n(from: 1, to").contains("cut short"));
    assert!(!fault("Network(format: 1, links: [\n(from: 1, to)])").contains("cut short"));
    assert!(fault("Route(format: 1)").contains("give the network"));
}
