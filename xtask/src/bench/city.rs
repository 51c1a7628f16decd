//! Street networks for the benchmarks: read from a link table, or made up at any size.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result};
use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Street {
    pub from: usize,
    pub to: usize,
    pub cost: i64,
    pub one_way: bool,
}

#[derive(Debug, PartialEq)]
pub struct City {
    pub node_count: usize,
    pub streets: Vec<Street>,
}

impl City {
    /// A square grid that lacks a fifth of its streets, with over a third of the rest one-way.
    ///
    /// A random spanning tree stays two-way, so every corner can reach every other.
    pub fn generate(side: usize, seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let node_count = side * side;
        let eastward = (0..node_count).filter(|node| node % side + 1 < side).map(|node| (node, node + 1));
        let mut blocks: Vec<_> = eastward.chain((side..node_count).map(|node| (node - side, node))).collect();
        rng.shuffle(&mut blocks);

        let mut joined = petgraph::unionfind::UnionFind::new(node_count);
        let mut streets = Vec::new();
        for (a, b) in blocks {
            let needed = joined.union(a, b);
            if needed || rng.u8(..10) < 6 {
                let (from, to) = if rng.bool() { (a, b) } else { (b, a) };
                streets.push(Street { from, to, cost: rng.i64(20..=400), one_way: !needed && rng.u8(..10) < 9 });
            }
        }
        streets.sort_by_key(|street| (street.from, street.to));
        Self { node_count, streets }
    }

    /// Reads a `from,to,cost,oneway` table with whole costs, numbering the nodes as they appear.
    pub fn read(path: &Path) -> Result<Self> {
        let read = || -> Result<Self> {
            let mut table = csv::Reader::from_path(path)?;
            anyhow::ensure!(table.headers()? == ["from", "to", "cost", "oneway"][..], "the header differs");
            let mut numbers = std::collections::HashMap::new();
            let mut streets = Vec::new();
            for row in table.deserialize() {
                let (from, to, cost, one_way): (String, String, u32, u8) = row?;
                let [from, to] = [from, to].map(|name| {
                    let next = numbers.len();
                    *numbers.entry(name).or_insert(next)
                });
                streets.push(Street { from, to, cost: cost.into(), one_way: one_way != 0 });
            }
            anyhow::ensure!(!streets.is_empty(), "there are no rows");
            Ok(Self { node_count: numbers.len(), streets })
        };
        read()
            .with_context(|| format!("cannot read {} as a from,to,cost,oneway table of whole numbers", path.display()))
    }

    /// Prints the link table. A reader that stops early is no error.
    pub fn print(&self) -> Result<()> {
        match self.write(BufWriter::new(io::stdout().lock())) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            outcome => Ok(outcome?),
        }
    }

    fn write(&self, mut out: impl Write) -> io::Result<()> {
        writeln!(out, "from,to,cost,oneway")?;
        for street in &self.streets {
            writeln!(out, "{},{},{},{}", street.from + 1, street.to + 1, street.cost, u8::from(street.one_way))?;
        }
        out.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_generated_city_is_strongly_connected() {
        let city = City::generate(20, 7);
        let forward = city.streets.iter().map(|street| (street.from, street.to));
        let back = city.streets.iter().filter(|street| !street.one_way).map(|street| (street.to, street.from));
        let graph = petgraph::Graph::<(), (), petgraph::Directed, usize>::from_edges(forward.chain(back));
        assert_eq!(petgraph::algo::kosaraju_scc(&graph).iter().map(Vec::len).collect::<Vec<_>>(), [400]);
        assert!(city.streets.iter().any(|street| street.one_way));
    }

    #[test]
    fn a_written_city_reads_back() {
        let city = City::generate(6, 1);
        let file = tempfile::NamedTempFile::new().unwrap();
        city.write(&file).unwrap();
        let traits = |city: &City| city.streets.iter().map(|street| (street.cost, street.one_way)).collect::<Vec<_>>();
        let read = City::read(file.path()).unwrap();
        assert_eq!((read.node_count, traits(&read)), (36, traits(&city)));
    }
}
