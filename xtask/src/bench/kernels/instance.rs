//! One input of a kernel: how we solve it, and how it is written for LEMON.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result};
use cpp_flow::{Problem, Solver};
use cpu_time::ThreadTime;

pub type Edge = (usize, usize, i64);

pub enum Instance {
    Flow(Problem),
    /// Problems on one graph. We are timed on the mean warm start, and LEMON, which has none, on the last problem.
    FlowSeries(Vec<Problem>),
    Join {
        node_count: usize,
        edges: Vec<Edge>,
        terminals: Vec<usize>,
    },
    Matching {
        node_count: usize,
        edges: Vec<Edge>,
    },
}

#[derive(Clone, Copy)]
pub struct Timing {
    pub optimum: i64,
    /// Processor time, which other programs disturb less than they do the clock.
    pub seconds: f64,
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = ThreadTime::now();
    (work(), start.elapsed().as_secs_f64())
}

impl Instance {
    pub fn solve(&self) -> Result<Timing> {
        let (optimum, seconds) = match self {
            Self::Flow(problem) => {
                let (solution, seconds) = timed(|| problem.solve());
                let solution = solution?;
                solution.verify(problem)?;
                (solution.cost(), seconds)
            }
            Self::FlowSeries(problems) => {
                let (first, rest) = problems.split_first().context("the series is empty")?;
                let mut solver = Solver::new();
                let (mut solution, mut total) = (solver.solve(first)?, 0.0);
                for problem in rest {
                    let (next, seconds) = timed(|| solver.solve(problem));
                    (solution, total) = (next?, total + seconds);
                    solution.verify(problem)?;
                }
                (solution.cost(), total / rest.len() as f64)
            }
            Self::Join { node_count, edges, terminals } => {
                let (join, seconds) = timed(|| cpp_matching::t_join(*node_count, edges, terminals));
                (join?.cost(), seconds)
            }
            Self::Matching { node_count, edges } => {
                let (matching, seconds) = timed(|| cpp_matching::perfect_matching(*node_count, edges));
                (matching?.cost(), seconds)
            }
        };
        Ok(Timing { optimum, seconds })
    }

    /// The driver's methods that solve this kind of instance.
    pub fn lemon_methods(&self) -> &'static [&'static str] {
        match self {
            Self::Flow(_) | Self::FlowSeries(_) => &["simplex", "scaling"],
            Self::Join { .. } => &["join"],
            Self::Matching { .. } => &["matching"],
        }
    }

    /// Writes DIMACS, and returns the numbers of nodes and of arcs or edges.
    pub fn write(&self, path: &Path) -> Result<(usize, usize)> {
        let mut out = BufWriter::new(File::create(path).with_context(|| format!("cannot write {}", path.display()))?);
        let size = match self {
            Self::Flow(problem) => write_flow(&mut out, problem),
            Self::FlowSeries(problems) => write_flow(&mut out, problems.last().context("the series is empty")?),
            Self::Join { node_count, edges, terminals } => write_edges(&mut out, *node_count, edges, terminals),
            Self::Matching { node_count, edges } => write_edges(&mut out, *node_count, edges, &[]),
        }?;
        out.flush()?;
        Ok(size)
    }
}

fn write_flow(out: &mut impl Write, problem: &Problem) -> Result<(usize, usize)> {
    writeln!(out, "p min {} {}", problem.node_count(), problem.arc_count())?;
    for node in (0..problem.node_count()).filter(|&node| problem.supply(node) != 0) {
        writeln!(out, "n {} {}", node + 1, problem.supply(node))?;
    }
    for arc in 0..problem.arc_count() {
        let (from, to) = problem.ends(arc);
        let (lower, capacity, cost) = (problem.lower_bound(arc), problem.capacity(arc), problem.cost(arc));
        writeln!(out, "a {} {} {lower} {capacity} {cost}", from + 1, to + 1)?;
    }
    Ok((problem.node_count(), problem.arc_count()))
}

fn write_edges(out: &mut impl Write, node_count: usize, edges: &[Edge], terminals: &[usize]) -> Result<(usize, usize)> {
    writeln!(out, "p edge {node_count} {}", edges.len())?;
    for (a, b, cost) in edges {
        writeln!(out, "e {} {} {cost}", a + 1, b + 1)?;
    }
    for terminal in terminals {
        writeln!(out, "t {}", terminal + 1)?;
    }
    Ok((node_count, edges.len()))
}
