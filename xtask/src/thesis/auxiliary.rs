//! Chapter 3: shortest paths, flow and matching.

use anyhow::{Context, Result, ensure};
use cpp_flow::{Method, Problem};
use cpp_graph::{Directions, LinkId};
use cpp_matching::perfect_matching;
use cpp_paths::{dijkstra, floyd};

use super::fixture::Fixtures;
use super::foundations::distance_rows;
use super::report::{Kind, Report, spaced};

pub fn algorithms(fixtures: &Fixtures, report: &mut Report) -> Result<()> {
    paths(fixtures, report)?;
    flow(fixtures, report)?;
    matching(fixtures, report)
}

fn paths(fixtures: &Fixtures, report: &mut Report) -> Result<()> {
    report.example("3.1 Shortest paths in example 5 of 2.3.6", Kind::Printed);
    let fixture = fixtures.load("dissertation/2.3.6-distances.ron")?;
    let (graph, nodes) = (fixture.graph(), fixture.numbered_nodes()?);
    let expected = ["0 2 1 3", "8 0 7 5", "1 3 0 2", "3 5 2 0"];
    let all_pairs = floyd(graph, Directions::Follow);
    report.check_rows("Floyd's distances *", expected, &distance_rows(&nodes, |from, to| all_pairs.distance(from, to)));
    let rows = distance_rows(&nodes, |from, to| dijkstra(graph, from, Directions::Follow).distance(to));
    report.check_rows("Dijkstra's distances *", expected, &rows);
    Ok(())
}

/// Nodes are numbered from 1.
#[derive(serde::Deserialize)]
struct FlowFixture {
    supplies: Vec<i64>,
    arcs: Vec<FlowArc>,
}

#[derive(serde::Deserialize)]
struct FlowArc {
    from: usize,
    to: usize,
    cost: i64,
    capacity: i64,
}

fn flow(fixtures: &Fixtures, report: &mut Report) -> Result<()> {
    report.example("3.2.1 Minimum-cost flow", Kind::Printed);
    let name = "dissertation/3.2.1-flow.ron";
    let FlowFixture { supplies, arcs } = ron::de::from_bytes(&fixtures.bytes(name)?).context(name)?;
    let mut problem = Problem::new(supplies.len());
    for (node, &supply) in supplies.iter().enumerate() {
        problem.set_supply(node, supply);
    }
    for FlowArc { from, to, cost, capacity } in arcs {
        ensure!([from, to].iter().all(|end| (1..=supplies.len()).contains(end)), "{name}: no arc can be {from}>{to}");
        problem.add_arc(from - 1, to - 1, capacity, cost);
    }
    let solution = problem.solve_with(Method::PrimalDual)?;
    report.check("flow by the primal-dual method *", "5 5 3 2 4", spaced(solution.flows()));
    report.check("its cost *", 53, solution.cost());
    report.check("the conditions of 3.2.3 hold", true, solution.verify(&problem).is_ok());
    Ok(())
}

fn matching(fixtures: &Fixtures, report: &mut Report) -> Result<()> {
    report.example("3.3.2 Matching", Kind::StandIn);
    let fixture = fixtures.load("dissertation/3.3.2-matching.ron")?;
    let graph = fixture.graph();
    for (size, what, pairs, cost) in
        [(1, "cheapest single pair", "{1,2}", 1), (2, "perfect matching", "{1,3} {2,4}", 4)]
    {
        // Each node that is to stay single is matched, at no cost, with a spare one.
        let spares = graph.node_count()..2 * graph.node_count().saturating_sub(size);
        let mut edges: Vec<_> =
            graph.links().map(|(_, link)| (link.from.index(), link.to.index(), link.cost)).collect();
        edges.extend(spares.clone().flat_map(|spare| graph.nodes().map(move |node| (node.index(), spare, 0))));
        let matching = perfect_matching(graph.node_count() + spares.len(), &edges)?;

        let links = matching.edges().iter().filter_map(|&edge| graph.link(LinkId::new(edge)));
        let mut ours: Vec<_> =
            links.map(|link| format!("{{{},{}}}", fixture.name(link.from), fixture.name(link.to))).collect();
        ours.sort();
        report.check(what, pairs, spaced(ours));
        report.check("its cost", cost, matching.cost());
    }
    Ok(())
}
