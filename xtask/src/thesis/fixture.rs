//! Loads the examples' graphs, and speaks of their nodes by the dissertation's numbers.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use cpp_graph::{Cost, Graph, NodeId, Route, Step};
use cpp_streets::Network;

/// The folder that holds the fixtures.
pub struct Fixtures(pub PathBuf);

impl Fixtures {
    pub fn bytes(&self, name: &str) -> Result<Vec<u8>> {
        let path = self.0.join(name);
        std::fs::read(&path).with_context(|| format!("cannot read {}", path.display()))
    }

    pub fn load(&self, name: &str) -> Result<Fixture> {
        let network =
            cpp_io::read(self.bytes(name)?.as_slice(), &Default::default()).with_context(|| name.to_owned())?;
        ensure!(network.cost_scale().decimals() == 0, "{name}: the dissertation's costs are whole numbers");
        Ok(Fixture(network))
    }
}

/// One example's graph.
pub struct Fixture(Network);

impl Fixture {
    pub fn graph(&self) -> &Graph {
        self.0.graph()
    }

    pub fn name(&self, node: NodeId) -> &str {
        self.0.node_name(node)
    }

    pub fn node(&self, number: usize) -> Result<NodeId> {
        self.0.find_node(&number.to_string()).with_context(|| format!("the fixture has no node {number}"))
    }

    /// Nodes 1, 2, 3 and so on, as a printed matrix orders them.
    pub fn numbered_nodes(&self) -> Result<Vec<NodeId>> {
        (1..=self.graph().node_count()).map(|number| self.node(number)).collect()
    }

    /// What the walk through these nodes costs; `None` unless it is closed and covers every link.
    pub fn route_cost(&self, numbers: &[usize]) -> Result<Option<Cost>> {
        let graph = self.graph();
        let mut steps: Vec<Step> = Vec::new();
        for pair in numbers.windows(2) {
            let ends = (self.node(pair[0])?, self.node(pair[1])?);
            let found = graph.links().find_map(|(id, link)| {
                link.directions().find(|&direction| link.ends(direction) == ends).map(|direction| (id, direction))
            });
            let Some((link, direction)) = found else { return Ok(None) };
            steps.push(Step { link, direction, service: steps.iter().all(|step| step.link != link) });
        }
        Ok(Route { steps }.validate_closed(graph).ok())
    }
}
