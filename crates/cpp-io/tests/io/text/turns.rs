//! Turn tables, and the turn rules in a converted file.

use cpp_io::ReadError;
use cpp_streets::Network;

use super::{costs, read, try_read};

pub const KEYED: &str = "from,to,cost,key,turns,carteiro
a,b,1,0,only +0 +1,(format:1)
b,c,1,1,no -1 +2; cost -1 -0 2.5,(format:1)
b,d,1,2,,
";

fn with_turns(table: &str) -> Result<Network, ReadError> {
    cpp_io::add_turns(read("id,from,to,cost\n7,a,b,1\n8,c,b,2\n9,b,c,3\n10,c,d,4\n"), table.as_bytes())
}

/// Each restriction's kind and the nodes that it passes, in order of the alphabet.
fn rules(network: &Network) -> Vec<String> {
    let rules = network.restrictions().iter().map(|rule| {
        let ends = rule.passes.iter().map(|pass| pass.ends(network.graph()));
        let nodes = ends.clone().take(1).map(|(from, _)| from).chain(ends.map(|(_, to)| to));
        format!("{:?} {}", rule.kind, nodes.map(|node| network.node_name(node)).collect::<String>())
    });
    let mut rules: Vec<_> = rules.collect();
    rules.sort();
    rules
}

#[test]
fn a_turn_is_named_by_nodes_or_by_links() {
    for (table, expected) in [
        ("from,via,to\na,b,c", &["Ban abc", "Ban abc"][..]),
        ("from,via,to,kind\na,b c,d,only_left_turn", &["Only abcd", "Only abcd"]),
        ("from_link,to_link,cost\n7,8,no", &["Ban abc"]),
        ("from_link,to_link\n8,9", &["Ban bcb", "Ban cbc"]),
        ("from_link,to_link,via\n8,9,b", &["Ban cbc"]),
        ("path\n\"{7,9,10}\"", &["Ban abcd"]),
    ] {
        assert_eq!(rules(&with_turns(table).unwrap()), expected, "{table}");
    }
}

#[test]
fn a_turn_cost_may_be_finer_than_the_links() {
    let network = with_turns("from_link,to_link,cost\n7,9,0.25\n7,8,\n").unwrap();
    assert_eq!(network.cost_scale().display(network.turn_costs()[0].cost).to_string(), "0.25");
    assert_eq!((costs(&network).concat(), network.restrictions().len()), ("1234".into(), 1));
}

#[test]
fn a_turn_that_does_not_fit_is_refused() {
    for (table, words) in [
        ("from,via,to\na,b,x", "line 2, column 3: the network has no node"),
        ("from,via,to\na,b,d", "no link joins"),
        ("from_link,to_link\n7,10", "do not meet"),
        ("from,via,to,cost\na,b,c,-1", "negative"),
        ("path,cost\n7 9 10,5", "two links"),
        ("from,to\na,b", "no `via` column"),
    ] {
        assert!(with_turns(table).unwrap_err().to_string().contains(words), "{table}");
    }
}

#[test]
fn rules_outlast_sorting_and_deleting() {
    let lines: Vec<_> = KEYED.lines().collect();
    let edited = |rows: &[usize]| try_read(rows.iter().map(|&row| lines[row]).collect::<Vec<_>>().join("\n"));
    assert_eq!(rules(&edited(&[0, 3, 2, 1]).unwrap()), ["Ban cbd", "Only abc"]);
    assert_eq!(rules(&edited(&[0, 1, 2]).unwrap()), ["Only abc"]);
    assert_eq!(rules(&edited(&[0, 1, 3]).unwrap()), ["Ban aba", "Ban abd"]);
    assert!(edited(&[0, 1, 2, 2]).unwrap_err().to_string().contains("two links have"));
}
