//! Solves a DIMACS minimum-cost flow file, and prints the cost and the seconds spent solving.
//!
//!     cargo run --release -p cpp-flow --example min_cost_flow -- FILE.min [auto|primal-dual|network-simplex]

use std::process::ExitCode;
use std::time::Instant;

use cpp_flow::{Method, Problem, UNLIMITED};

/// A guard against a mistyped size, which would exhaust the memory.
const MAX_NODES: usize = 1 << 28;

fn main() -> ExitCode {
    let (problem, method) = match read_arguments() {
        Ok(input) => input,
        Err(message) => {
            eprintln!("{message}");
            return ExitCode::from(2);
        }
    };
    let start = Instant::now();
    match problem.solve_with(method) {
        Ok(solution) => {
            println!("{} {:.6}", solution.cost(), start.elapsed().as_secs_f64());
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error} (nodes and arcs count from 0)");
            ExitCode::FAILURE
        }
    }
}

fn read_arguments() -> Result<(Problem, Method), String> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (path, method) = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [path] | [path, "auto"] => (path, Method::Auto),
        [path, "primal-dual"] => (path, Method::PrimalDual),
        [path, "network-simplex"] => (path, Method::NetworkSimplex),
        _ => return Err("usage: min_cost_flow FILE.min [auto|primal-dual|network-simplex]".into()),
    };
    let bytes = std::fs::read(path).map_err(|error| format!("{path}: {error}"))?;
    let problem = parse(&String::from_utf8_lossy(&bytes)).map_err(|message| format!("{path}: {message}"))?;
    Ok((problem, method))
}

fn parse(text: &str) -> Result<Problem, String> {
    let mut read = None;
    for (index, line) in text.trim_start_matches('\u{feff}').lines().enumerate() {
        parse_line(line, &mut read).map_err(|message| format!("line {}: {message}", index + 1))?;
    }
    match read {
        None => Err("the line `p min NODES ARCS` is missing".into()),
        Some((problem, announced)) if problem.arc_count() != announced => {
            Err(format!("the `p` line announces {announced} arcs, but there are {}", problem.arc_count()))
        }
        Some((problem, _)) => Ok(problem),
    }
}

/// `read` is the problem so far and its announced number of arcs.
fn parse_line(line: &str, read: &mut Option<(Problem, usize)>) -> Result<(), String> {
    let number = |word: &str| word.parse::<i64>().map_err(|_| format!("`{word}` is not a 64-bit integer"));
    let node = |word: &str, problem: &Problem| match word.parse::<usize>() {
        Ok(node) if (1..=problem.node_count()).contains(&node) => Ok(node - 1),
        _ => Err(format!("`{word}` is not a node from 1 to {}", problem.node_count())),
    };
    match (&line.split_whitespace().collect::<Vec<_>>()[..], read.as_mut()) {
        ([], _) => {}
        ([word, ..], _) if word.starts_with('c') => {}
        (["p", "min", nodes, arcs], None) => match (nodes.parse(), arcs.parse()) {
            (Ok(nodes), Ok(arcs)) if nodes <= MAX_NODES => *read = Some((Problem::new(nodes), arcs)),
            _ => return Err(format!("expected the number of nodes, up to {MAX_NODES}, and of arcs")),
        },
        (_, None) => return Err("expected `p min NODES ARCS`".into()),
        (["n", id, supply], Some((problem, _))) => {
            let node = node(id, problem)?;
            if problem.supply(node) != 0 {
                return Err(format!("node {id} already has a supply"));
            }
            problem.set_supply(node, number(supply)?);
        }
        (["a", from, to, lower, capacity, cost], Some((problem, _))) => {
            let (lower, capacity) = (number(lower)?, number(capacity)?);
            // Generators write a capacity of -1 for none.
            let capacity = if capacity == -1 && lower >= 0 { UNLIMITED } else { capacity };
            let arc = problem.add_arc(node(from, problem)?, node(to, problem)?, capacity, number(cost)?);
            problem.set_lower_bound(arc, lower);
        }
        _ => return Err("expected `n NODE SUPPLY` or `a FROM TO LOWER CAPACITY COST`".into()),
    }
    Ok(())
}
