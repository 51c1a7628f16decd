//! Solves a DIMACS edge file and prints `COST SECONDS`, timing the solver only.
//!
//! The file has one line `p edge NODES EDGES` and a line `e NODE NODE WEIGHT` for each edge, with nodes from 1. Where
//! it has lines `t NODE` it is a T-join with those terminals, and otherwise a perfect matching. Exits with 1 if there
//! is no solution and 2 if the input is bad.

use cpp_matching::{Error, perfect_matching, t_join};
use std::process::ExitCode;
use std::time::Instant;

#[derive(Default)]
struct Problem {
    /// The numbers of nodes and edges on the `p` line.
    declared: Option<(usize, usize)>,
    edges: Vec<(usize, usize, i64)>,
    terminals: Vec<usize>,
}

fn number<T: std::str::FromStr>(word: &str) -> Result<T, String> {
    word.parse().map_err(|_| format!("`{word}` is not a whole number in range"))
}

impl Problem {
    fn node(&self, word: &str) -> Result<usize, String> {
        let (node_count, _) = self.declared.ok_or("the line `p edge NODES EDGES` must come first")?;
        let node = number::<usize>(word)?.checked_sub(1).filter(|&node| node < node_count);
        node.ok_or_else(|| format!("node {word} is not between 1 and {node_count}"))
    }

    fn read_line(&mut self, line: &str) -> Result<(), String> {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            [] | ["c", ..] => {}
            ["p", "edge", nodes, edges] if self.declared.is_none() => {
                self.declared = Some((number(nodes)?, number(edges)?));
            }
            ["e", a, b, weight] => self.edges.push((self.node(a)?, self.node(b)?, number(weight)?)),
            ["t", node] => self.terminals.push(self.node(node)?),
            _ => return Err("expected one `p edge NODES EDGES`, then `e NODE NODE WEIGHT` or `t NODE`".into()),
        }
        Ok(())
    }
}

fn read(path: &str) -> Result<(usize, Problem), String> {
    let bytes = std::fs::read(path).map_err(|error| format!("{path}: {error}"))?;
    let mut problem = Problem::default();
    for (line, position) in String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').lines().zip(1_usize..) {
        problem.read_line(line).map_err(|error| format!("{path}:{position}: {error}"))?;
    }
    match problem.declared {
        Some((node_count, edge_count)) if edge_count == problem.edges.len() => Ok((node_count, problem)),
        Some((_, count)) => Err(format!("{path}: the `p` line says {count} edges, but {} follow", problem.edges.len())),
        None => Err(format!("{path}: the line `p edge NODES EDGES` is missing")),
    }
}

fn run() -> Result<(), (u8, String)> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [path] = &arguments[..] else { return Err((2, "usage: matching FILE.edge".into())) };
    let (node_count, Problem { edges, terminals, .. }) = read(path).map_err(|message| (2, message))?;
    let start = Instant::now();
    let cost = if terminals.is_empty() {
        perfect_matching(node_count, &edges).map(|matching| matching.cost())
    } else {
        t_join(node_count, &edges, &terminals).map(|join| join.cost())
    };
    let cost = cost.map_err(|error| {
        let infeasible = matches!(error, Error::OddComponent { .. } | Error::NoPerfectMatching { .. });
        (if infeasible { 1 } else { 2 }, format!("{path}: {error} (counting from 0)"))
    })?;
    println!("{cost} {:.6}", start.elapsed().as_secs_f64());
    Ok(())
}

fn main() -> ExitCode {
    let Err((status, message)) = run() else { return ExitCode::SUCCESS };
    eprintln!("{message}");
    ExitCode::from(status)
}
