//! Chapter 2: degrees, routes and matrices.

use anyhow::Result;
use cpp_graph::{Cost, NodeId};

use super::fixture::Fixtures;
use super::report::{Kind, Report, spaced};

pub fn graphs(fixtures: &Fixtures, report: &mut Report) -> Result<()> {
    report.example("2.3.1 Degrees", Kind::Printed);
    let fixture = fixtures.load("dissertation/2.3.1-degrees.ron")?;
    let degree = fixture.graph().degrees()[fixture.node(1)?.index()];
    report.check("degree of node 1", 2, degree.total());
    report.check("in-degree of node 1", 0, degree.incoming);
    report.check("out-degree of node 1", 1, degree.outgoing);

    report.example("2.3.3 Routes", Kind::Rebuilt);
    let fixture = fixtures.load("dissertation/2.3.3-route.ron")?;
    report.check("connected", true, fixture.graph().check_strongly_connected().is_ok());
    report.check("1 2 3 4 2 3 1 is a route", true, fixture.route_cost(&[1, 2, 3, 4, 2, 3, 1])?.is_some());
    report.check("the cycle 1 2 3 1 is a route", false, fixture.route_cost(&[1, 2, 3, 1])?.is_some());

    report.example("2.3.6 Example 5: the distance matrix", Kind::Printed);
    let fixture = fixtures.load("dissertation/2.3.6-distances.ron")?;
    let matrix = fixture.graph().distance_matrix();
    let rows = distance_rows(&fixture.numbered_nodes()?, |from, to| matrix[from.index()][to.index()]);
    report.check_rows("D", ["0 2 1 ∞", "∞ 0 ∞ 5", "1 3 0 2", "∞ 5 2 0"], &rows);

    report.example("2.3.6 Example 6: the incidence matrix", Kind::Printed);
    let fixture = fixtures.load("dissertation/2.3.6-incidence.ron")?;
    let matrix = fixture.graph().incidence_matrix();
    let rows: Vec<String> = fixture.numbered_nodes()?.iter().map(|node| spaced(&matrix[node.index()])).collect();
    report.check_rows("I", ["1 1 0 0 -1", "-1 0 1 0 0", "0 -1 -1 1 0", "0 0 0 -1 1"], &rows);
    Ok(())
}

/// A matrix of distances as the dissertation prints one.
pub fn distance_rows(nodes: &[NodeId], distance: impl Fn(NodeId, NodeId) -> Option<Cost>) -> Vec<String> {
    let cell = |from, to| distance(from, to).map_or("∞".to_owned(), |cost| cost.to_string());
    nodes.iter().map(|&from| spaced(nodes.iter().map(|&to| cell(from, to)))).collect()
}
