//! Tables as other tools have them.

use cpp_io::ReadOptions;
use cpp_streets::{Coordinates, Position};

use super::{assert_refused, links, read};

#[test]
fn other_titles_need_no_renaming() {
    for header in ["node1,node2,distance", "u,v,w", "source,target,weight", "START_NODE,END_NODE,SEGMENT_LENGTH"] {
        assert_eq!(links(&read(format!("{header}\na,b,5\n"))), ["a-b 5"]);
    }
}

#[test]
fn a_negative_cost_closes_a_direction_only_in_pgroutings_layout() {
    let network = read("source,target,cost,reverse_cost\na,b,1,2\na,b,3,-1\na,b,-1,-1\na,b,-0.001,4\n");
    assert_eq!(links(&network), ["a-b 1", "a>b 3", "(closed)>(closed) 0", "b>a 4"]);
    assert_eq!(network.graph().links().map(|(_, link)| link.required).collect::<Vec<_>>(), [true, true, false, true]);
    assert_eq!(links(&read("source,target,cost,reverse_cost,one_way,oneway\na,b,-1,2,-1,REVERSED\n")), ["b>a 2"]);
    assert_refused("from,to,cost,reverse_cost\na,b,1,-1\n", (2, 4), "negative");
}

#[test]
fn the_qgis_plugins_coordinates_may_be_projected() {
    let header = "u,v,w,START_NODE_LONGITUDE,START_NODE_LATITUDE,END_NODE_LONGITUDE,END_NODE_LATITITUDE";
    for (y, kind) in [(45.0, Coordinates::Geographic), (-3e6, Coordinates::Planar)] {
        let network = read(format!("{header}\na,b,1,1,2,3,{y}\n"));
        assert_eq!(network.coordinates(), kind);
        assert_eq!(network.position(network.find_node("b").unwrap()), Some(Position { x: 3.0, y }));
    }
}

#[test]
fn a_mapped_title_comes_before_the_usual_one() {
    let with = |name: &str, title: &str| {
        let mut options = ReadOptions::default();
        options.columns.push((name.into(), title.into()));
        cpp_io::read(&b"from,to,cost,Time (s)\na,b,5,7\n"[..], &options)
    };
    assert_eq!(links(&with("cost", "Time (s)").unwrap()), ["a-b 7"]);
    assert!(with("cost", "").unwrap_err().to_string().contains("no `cost` column"));
    assert!(with("demand", "bins").unwrap_err().to_string().contains("no `bins` column"));
    assert!(with("price", "cost").unwrap_err().to_string().contains("no column is called"));
}

#[test]
fn a_node_table_places_nodes() {
    let place = |table: &str| cpp_io::add_positions(read("u,v,w\na,b,1\n"), table.as_bytes());
    let network = place("id;lat;lon\na;1,5;2\nunused;0;0\n").unwrap();
    assert_eq!(network.position(network.find_node("a").unwrap()), Some(Position { x: 2.0, y: 1.5 }));
    assert_eq!(network.coordinates(), Coordinates::Geographic);
    assert_eq!(network.notes(), ["nodes with no position: 1, such as \"b\""]);
    assert_eq!(place("id,X,Y\na,1,2\n").unwrap().coordinates(), Coordinates::Planar);
    for (table, words) in
        [("id,lat,lon\na,95,0", "not on Earth"), ("id,x,y\na,1,1\na,2,2", "two places"), ("id,x,y\nc,1,1", "no id")]
    {
        assert!(place(table).unwrap_err().to_string().contains(words), "{table}");
    }
}
