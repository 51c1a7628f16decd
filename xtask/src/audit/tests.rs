use super::{Findings, Map, Mode, Route, Step, examine};

/// The square 1-2-3-4, with a spur from 2 to 5. Way 34 is one-way.
fn audit(relation: &str, nodes: &[i64], mode: Mode) -> Findings {
    let way = |id: i64| {
        let oneway = if id == 34 { "<tag k='oneway' v='yes'/><tag k='oneway:bicycle' v='no'/>" } else { "" };
        format!("<way id='{id}'><nd ref='{}'/><nd ref='{}'/>{oneway}</way>", id / 10, id % 10)
    };
    let ways = [12, 23, 34, 14, 25].map(way).concat();
    let text = format!("<osm>{ways}<relation id='7'><tag k='type' v='restriction'/>{relation}</relation></osm>");
    let step = |pair: &[i64]| Step { way: 10 * pair[0].min(pair[1]) + pair[0].max(pair[1]), nodes: pair.to_vec() };
    let route = Route { steps: nodes.windows(2).map(step).collect(), asked: None };
    examine(&Map::parse(text.as_bytes()).unwrap(), &route, mode)
}

fn relation(kind: &str, from: i64, via: i64, to: i64) -> String {
    let member =
        |role, id| format!("<member type='{}' ref='{id}' role='{role}'/>", if id < 10 { "node" } else { "way" });
    format!("<tag k='restriction' v='{kind}'/>{}{}{}", member("from", from), member("via", via), member("to", to))
}

#[test]
fn planted_wrong_ways_and_jumps_are_caught() {
    assert!(audit("", &[1, 2, 3, 4, 1], Mode::Truck).wrong_way.is_empty());
    assert_eq!(audit("", &[1, 4, 3, 2, 1], Mode::Truck).wrong_way, ["step 1 goes the wrong way on way 34"]);
    assert!(audit("", &[1, 4, 3, 2, 1], Mode::Bike).wrong_way.is_empty());
    assert_eq!(audit("", &[1, 3], Mode::Truck).broken.len(), 1);
}

#[test]
fn planted_turns_are_caught_wherever_the_route_closes() {
    let cases = [
        (relation("no_left_turn", 12, 2, 23), 1),
        (relation("no_left_turn", 23, 2, 12), 0),
        (relation("only_straight_on", 12, 2, 25), 1),
        (relation("only_left_turn", 12, 2, 23), 0),
        (relation("no_u_turn", 12, 23, 34), 1),
        (relation("only_u_turn", 12, 23, 34), 0),
        (relation("only_straight_on", 14, 12, 25), 1),
        (relation("no_left_turn", 12, 2, 23) + "<tag k='except' v='psv;hgv'/>", 0),
    ];
    for (relation, faults) in cases {
        for start in 0..4 {
            let nodes: Vec<i64> = (start..start + 5).map(|corner| corner % 4 + 1).collect();
            assert_eq!(audit(&relation, &nodes, Mode::Truck).banned.len(), faults, "{relation} {nodes:?}");
            assert!(audit(&relation, &nodes, Mode::Foot).banned.is_empty());
        }
    }
}

#[test]
fn u_turns_are_counted() {
    let found = audit("", &[1, 2, 5, 2, 3, 2, 3, 4, 1], Mode::Truck);
    assert_eq!((found.u_turns, found.u_turns_at_dead_ends), (3, 1));
}

#[test]
fn a_rule_that_points_against_a_one_way_street_is_malformed() {
    let found = audit(&relation("only_straight_on", 14, 4, 34), &[1, 4, 1], Mode::Truck);
    assert_eq!((found.malformed, found.banned.len()), (1, 0));
    assert_eq!(audit(&relation("only_straight_on", 14, 4, 34), &[1, 4, 1], Mode::Bike).banned.len(), 1);
}
