//! The problem as the search sees it: tasks to do once each, and roads to pass along between them.

use cpp_graph::{Cost, Direction, Graph, LinkId, NodeId, Partition};

/// One way of doing a task.
#[derive(Clone, Copy, Debug)]
pub struct Way {
    pub from: NodeId,
    pub to: NodeId,
    pub cost: Cost,
    /// The pass with the same ends, if there is one.
    pub road: Option<(LinkId, Direction)>,
}

/// Something to do exactly once, in one of at most two ways.
#[derive(Clone, Copy, Debug)]
pub struct Task {
    pub first: Way,
    pub second: Option<Way>,
}

impl Task {
    /// A free move that every route makes once. With both ends alike, it is a node that must be visited.
    pub fn jump(from: NodeId, to: NodeId) -> Self {
        Self { first: Way { from, to, cost: 0, road: None }, second: None }
    }

    pub fn way(&self, second: bool) -> &Way {
        self.second.as_ref().filter(|_| second).unwrap_or(&self.first)
    }

    pub fn ways(&self) -> impl Iterator<Item = &Way> {
        std::iter::once(&self.first).chain(&self.second)
    }
}

/// A task's second way is its first reversed.
#[derive(Clone, Debug)]
pub struct Model {
    /// Only the costs of passing matter here.
    pub roads: Graph,
    pub tasks: Vec<Task>,
}

/// How each task is done and how often each road is passed, with as many moves into each node as out of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    pub passes: Vec<[u32; 2]>,
    pub seconds: Vec<bool>,
    pub cost: Cost,
}

impl Plan {
    pub fn passes_on(&self, road: usize) -> u32 {
        self.passes[road][0] + self.passes[road][1]
    }
}

impl Model {
    pub fn node_count(&self) -> usize {
        self.roads.node_count()
    }

    pub fn road_count(&self) -> usize {
        self.roads.link_count()
    }

    /// Every open direction of every road: the road, the direction, and the move's ends and cost.
    pub fn arcs(&self) -> impl Iterator<Item = (usize, usize, Way)> + Clone {
        self.roads.links().flat_map(|(id, link)| {
            Direction::BOTH.into_iter().filter_map(move |direction| {
                let ((from, to), cost) = (link.ends(direction), link.passing_cost(direction)?);
                Some((id.index(), direction.index(), Way { from, to, cost, road: Some((id, direction)) }))
            })
        })
    }

    /// Each way that a plan takes, and how often.
    pub fn moves<'a>(&'a self, plan: &'a Plan) -> impl Iterator<Item = (Way, u32)> + 'a {
        let passes = self.arcs().map(|(road, direction, way)| (way, plan.passes[road][direction]));
        let services = self.tasks.iter().zip(&plan.seconds).map(|(task, &second)| (*task.way(second), 1));
        services.chain(passes.filter(|&(_, count)| count > 0))
    }

    /// The plan with its cost, unless that overflows.
    pub fn plan(&self, passes: Vec<[u32; 2]>, seconds: Vec<bool>) -> Option<Plan> {
        let mut plan = Plan { passes, seconds, cost: 0 };
        let cost: i128 = self.moves(&plan).map(|(way, count)| i128::from(way.cost) * i128::from(count)).sum();
        plan.cost = cost.try_into().ok()?;
        Some(plan)
    }

    /// The nodes at which an odd number of tasks end, and so an odd number of passes must.
    pub fn odd_nodes(&self) -> Vec<bool> {
        let mut odd = vec![false; self.node_count()];
        for task in &self.tasks {
            odd[task.first.from.index()] ^= true;
            odd[task.first.to.index()] ^= true;
        }
        odd
    }

    /// The nodes, grouped by the tasks that join them.
    pub fn pieces(&self) -> Partition {
        let mut pieces = Partition::new(self.node_count());
        for task in &self.tasks {
            pieces.merge(task.first.from.index(), task.first.to.index());
        }
        pieces
    }

    /// The nodes, grouped by the plan's moves.
    pub fn parts(&self, plan: &Plan) -> Partition {
        let mut parts = Partition::new(self.node_count());
        self.moves(plan).for_each(|(way, _)| _ = parts.merge(way.from.index(), way.to.index()));
        parts
    }

    /// Whether one closed walk can do all the plan's tasks.
    pub fn is_connected(&self, plan: &Plan) -> bool {
        let mut parts = self.parts(plan);
        let starts = self.tasks.iter().zip(&plan.seconds).map(|(task, &second)| task.way(second).from);
        let mut leaders = starts.map(|node| parts.leader(node.index()));
        leaders.next().is_none_or(|first| leaders.all(|leader| leader == first))
    }

    /// The median positive cost of passing, as the scale of the floating-point methods.
    pub fn typical_cost(&self) -> f64 {
        let mut costs: Vec<Cost> = self.arcs().map(|(_, _, way)| way.cost).filter(|&cost| cost > 0).collect();
        let middle = costs.len() / 2;
        if costs.is_empty() { 1.0 } else { *costs.select_nth_unstable(middle).1 as f64 }
    }
}
