//! Chapters 4 to 6: the variations, the heuristics built from them, and the Aracaju district.

use anyhow::Result;
use cpp_graph::Cost;
use cpp_mixed::{Algorithm, Options, Solution};
use cpp_variation::{Over, Variation};

use super::fixture::{Fixture, Fixtures};
use super::report::{Kind, Report};

/// The route printed in chapter 6, with its step (19,14) read as (18,14).
const ARACAJU_ROUTE: [usize; 74] = [
    1, 2, 6, 7, 8, 4, 3, 2, 6, 11, 10, 9, 5, 6, 11, 10, 9, 11, 15, 16, 17, 13, 12, 11, 15, 19, 18, 14, 15, 19, 22, 23,
    24, 21, 20, 19, 22, 26, 25, 29, 30, 31, 32, 28, 27, 26, 30, 31, 32, 28, 27, 31, 32, 28, 24, 21, 17, 13, 8, 4, 3, 7,
    12, 16, 20, 23, 27, 26, 25, 18, 14, 9, 5, 1,
];

pub fn variations(fixtures: &Fixtures, report: &mut Report) -> Result<()> {
    report.example("4.6 Example 1: both variations", Kind::Rebuilt);
    let fixture = fixtures.load("dissertation/4.6-1-variations.ron")?;
    let graph = Variation::of(fixture.graph())?;
    report.check("the graph", 17, graph.cost());
    report.check("even variation", 22, graph.even(Over::AllLinks)?.cost());
    report.check("balanced variation", 23, graph.balanced()?.cost());

    report.example("4.6 Example 2: copying edges only", Kind::StandIn);
    let fixture = fixtures.load("dissertation/4.6-2-edges-only.ron")?;
    let graph = Variation::of(fixture.graph())?;
    let over_edges = graph.even(Over::EdgesOnly)?;
    report.check("the graph", 26, graph.cost());
    report.check("even variation", 33, graph.even(Over::AllLinks)?.cost());
    report.check("even variation over edges only", 36, over_edges.cost());
    report.check("that one is still balanced", true, over_edges.is_balanced());

    report.example("4.6 Example 3: even degrees", Kind::StandIn);
    let fixture = fixtures.load("dissertation/4.6-3-even-degrees.ron")?;
    let graph = Variation::of(fixture.graph())?;
    let balanced = graph.balanced()?;
    report.check("the graph", 26, graph.cost());
    report.check("it is even", true, graph.is_even());
    report.check("it is balanced *", false, graph.is_balanced());
    report.check("balanced variation", 26, balanced.cost());
    report.check("that one is even and balanced", true, balanced.is_even() && balanced.is_balanced());
    Ok(())
}

pub fn heuristics(fixtures: &Fixtures, report: &mut Report) -> Result<()> {
    report.example("5.2, 5.3 MIXED 2A wins", Kind::Rebuilt);
    let fixture = fixtures.load("dissertation/5.2-mixed.ron")?;
    report.check("MIXED 1A", 18, solve(&fixture, Algorithm::Mixed1A)?.cost);
    report.check("the route printed for it", 18, printed_route(&fixture, &[2, 4, 3, 5, 4, 3, 5, 4, 3, 2])?);
    report.check("MIXED 2A", 13, solve(&fixture, Algorithm::Mixed2A)?.cost);
    report.check("the route printed for it", 13, printed_route(&fixture, &[2, 4, 3, 5, 4, 3, 2])?);
    report.check("MIXED A", 13, solve(&fixture, Algorithm::MixedA)?.cost);

    report.example("5.3 MIXED 1A wins", Kind::StandIn);
    let fixture = fixtures.load("dissertation/4.6-2-edges-only.ron")?;
    let (first, second) = (solve(&fixture, Algorithm::Mixed1A)?.cost, solve(&fixture, Algorithm::Mixed2A)?.cost);
    report.check("MIXED 1A is the cheaper", true, first < second);
    report.check("MIXED 1A *", 33, first);
    report.check("MIXED 2A *", 36, second);
    report.check("MIXED A *", 33, solve(&fixture, Algorithm::MixedA)?.cost);
    Ok(())
}

pub fn aracaju(fixtures: &Fixtures, report: &mut Report) -> Result<()> {
    report.example("6 The Aracaju district, in metres", Kind::Rebuilt);
    let fixture = fixtures.load("aracaju.ron")?;
    let graph = Variation::of(fixture.graph())?;
    let (first, second) = (solve(&fixture, Algorithm::Mixed1A)?, solve(&fixture, Algorithm::Mixed2A)?);
    report.check("the streets *", 5400, graph.cost());
    report.check("MIXED 1A adds", 3800, first.cost - graph.cost());
    report.check("MIXED 2A adds", 2200, second.cost - graph.cost());
    report.check("the balanced variation is already even", true, graph.balanced()?.is_even());
    report.check("MIXED 2A is optimal", true, second.is_optimal());
    report.check("MIXED A *", 7600, solve(&fixture, Algorithm::MixedA)?.cost);
    report.check("the printed route *", 7600, printed_route(&fixture, &ARACAJU_ROUTE)?);
    Ok(())
}

fn solve(fixture: &Fixture, algorithm: Algorithm) -> Result<Solution> {
    let mut options = Options::default();
    options.algorithm = algorithm;
    Ok(cpp_mixed::solve(fixture.graph(), &options)?)
}

fn printed_route(fixture: &Fixture, nodes: &[usize]) -> Result<String> {
    Ok(fixture.route_cost(nodes)?.as_ref().map_or("no route".to_owned(), Cost::to_string))
}
