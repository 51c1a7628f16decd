//! Local search: cut a window out of the network, hold the plan fixed outside it, and solve the inside exactly.
//!
//! Each connected part of the plan outside becomes one hub node, and each of its moves into or out of the window a
//! jump from or to that hub. The window is then a small model like any other.

use cpp_graph::{Graph, LinkId, NodeId, Partition};
use fastrand::Rng;
use rayon::prelude::*;

use crate::exact::Tree;
use crate::instance::Instance;
use crate::lists::Lists;
use crate::model::{Model, Plan, Task, Way};
use crate::watch::Stop;

const OUTSIDE: u32 = u32::MAX;
/// The owner of nodes that other windows left too little room round.
const CRAMPED: u32 = u32::MAX - 1;
const WORK_A_NODE_SQUARED: u64 = 200;

pub struct WindowSearch<'i> {
    instance: &'i Instance<'i>,
    tasks_at: Lists<u32>,
    random: Rng,
    /// How often each node has been near the middle of a window.
    visits: Vec<u32>,
    /// The window that each node is in, in this batch.
    owners: Vec<u32>,
}

/// What a window's best plan changes.
struct Patch {
    passes: Vec<(u32, [u32; 2])>,
    seconds: Vec<(u32, bool)>,
    gain: i64,
}

impl<'i> WindowSearch<'i> {
    pub fn new(instance: &'i Instance<'i>, seed: u64) -> Self {
        let model = instance.model;
        let ends = (0..).zip(&model.tasks).flat_map(|(index, task)| {
            let ends = [Some(task.first.from), Some(task.first.to).filter(|&to| to != task.first.from)];
            ends.into_iter().flatten().map(move |end| (end.index(), index))
        });
        Self {
            instance,
            tasks_at: Lists::grouped(model.node_count(), ends),
            random: Rng::with_seed(seed),
            visits: vec![0; model.node_count()],
            owners: vec![OUTSIDE; model.node_count()],
        }
    }

    /// Solves windows of about `size` nodes that do not overlap, where the plan strays furthest from
    /// `usage`.
    pub fn improve(&mut self, plan: &mut Plan, usage: &[f32], size: usize, stop: Stop) {
        let windows = self.choose(plan, usage, size);
        let patches: Vec<Patch> =
            windows.par_iter().filter_map(|(nodes, seed)| self.solve(plan, nodes, *seed, stop)).collect();
        patches.into_iter().for_each(|patch| self.apply(plan, patch));
    }

    fn choose(&mut self, plan: &Plan, usage: &[f32], size: usize) -> Vec<(Vec<u32>, u64)> {
        let (model, neighbours) = (self.instance.model, &self.instance.separator.neighbours);
        let mut centres: Vec<(f32, u32)> = Vec::new();
        for (road, link) in model.roads.links() {
            let straying = (plan.passes_on(road.index()) as f32 - usage[road.index()]).abs();
            if straying > 0.1 {
                let priority = self.visits[link.from.index()] as f32 - straying * self.random.f32();
                centres.push((priority, link.from.index() as u32));
            }
        }
        centres.sort_unstable_by(|first, second| first.0.total_cmp(&second.0));
        self.owners.fill(OUTSIDE);
        let mut windows = Vec::new();
        for (_, centre) in centres {
            let mut nodes = vec![centre];
            if self.owners[centre as usize] != OUTSIDE {
                continue;
            }
            self.owners[centre as usize] = windows.len() as u32;
            let mut next = 0;
            while let Some(&node) = nodes.get(next).filter(|_| nodes.len() < size) {
                next += 1;
                for &(_, other) in &neighbours[node as usize] {
                    if self.owners[other as usize] == OUTSIDE && nodes.len() < size {
                        self.owners[other as usize] = windows.len() as u32;
                        nodes.push(other);
                    }
                }
            }
            nodes[..nodes.len().div_ceil(2)].iter().for_each(|&node| self.visits[node as usize] += 1);
            if 2 * nodes.len() >= size.min(model.node_count()) {
                windows.push((nodes, self.random.u64(..)));
            } else {
                nodes.iter().for_each(|&node| self.owners[node as usize] = CRAMPED);
            }
        }
        windows
    }

    fn solve(&self, plan: &Plan, nodes: &[u32], seed: u64, stop: Stop) -> Option<Patch> {
        if stop() {
            return None;
        }
        let window = Window::cut(self, plan, nodes)?;
        let instance = Instance::new(&window.model);
        let mut tree = Tree::new(&instance, &[], window.cost, seed);
        let budget = WORK_A_NODE_SQUARED * (nodes.len() as u64).pow(2);
        tree.run(budget, stop);
        tree.take_plan().map(|better| Patch {
            gain: window.cost - better.cost,
            passes: window.roads.into_iter().zip(better.passes).collect(),
            seconds: window.tasks.into_iter().zip(better.seconds).collect(),
        })
    }

    fn apply(&self, plan: &mut Plan, mut patch: Patch) {
        let mut swap = |plan: &mut Plan| {
            patch.passes.iter_mut().for_each(|(road, passes)| std::mem::swap(&mut plan.passes[*road as usize], passes));
            patch
                .seconds
                .iter_mut()
                .for_each(|(task, second)| std::mem::swap(&mut plan.seconds[*task as usize], second));
        };
        swap(plan);
        // Two windows may each have counted on the other to hold the plan together.
        if self.instance.separator.is_rural() && !self.instance.model.is_connected(plan) {
            swap(plan);
        } else {
            plan.cost -= patch.gain;
        }
    }
}

struct Window {
    model: Model,
    /// The whole model's roads and tasks behind the window's. The jumps come after these tasks.
    roads: Vec<u32>,
    tasks: Vec<u32>,
    /// What the plan costs inside.
    cost: i64,
}

impl Window {
    fn cut(search: &WindowSearch, plan: &Plan, nodes: &[u32]) -> Option<Self> {
        let (whole, owner) = (search.instance.model, search.owners[nodes[0] as usize]);
        let mut nodes = nodes.to_vec();
        nodes.sort_unstable();
        let is_inside = |node: NodeId| search.owners[node.index()] == owner;
        let local = |node: NodeId| NodeId::new(nodes.partition_point(|&other| (other as usize) < node.index()));
        let at_nodes = |items: &dyn Fn(usize) -> Vec<u32>| {
            let mut all: Vec<u32> = nodes.iter().flat_map(|&node| items(node as usize)).collect();
            all.sort_unstable();
            all.dedup();
            all
        };
        let mut window = Self {
            model: Model { roads: Graph::from_links(nodes.len(), []).ok()?, tasks: Vec::new() },
            roads: Vec::new(),
            tasks: Vec::new(),
            cost: 0,
        };
        let mut crossings: Vec<(NodeId, NodeId)> = Vec::new();

        for road in at_nodes(&|node| search.instance.separator.neighbours[node].iter().map(|&(road, _)| road).collect())
        {
            let (mut link, passes) = (whole.roads[LinkId::new(road as usize)], plan.passes[road as usize]);
            if is_inside(link.from) && is_inside(link.to) {
                (link.from, link.to) = (local(link.from), local(link.to));
                window.model.roads.add_link(link).ok()?;
                window.roads.push(road);
                window.cost += link.cost * i64::from(passes[0]) + link.reverse_cost.unwrap_or(0) * i64::from(passes[1]);
            } else {
                link.directions().for_each(|way| {
                    crossings.extend(std::iter::repeat_n(link.ends(way), passes[way.index()] as usize))
                });
            }
        }
        for index in at_nodes(&|node| search.tasks_at[node].to_vec()) {
            let task = &whole.tasks[index as usize];
            let taken = task.way(plan.seconds[index as usize]);
            if is_inside(taken.from) && is_inside(taken.to) {
                let local_road = |(road, direction): (LinkId, _)| {
                    Some((LinkId::new(window.roads.binary_search(&(road.index() as u32)).ok()?), direction))
                };
                let local_way = |way: Way| Way {
                    from: local(way.from),
                    to: local(way.to),
                    road: way.road.and_then(local_road),
                    ..way
                };
                window.model.tasks.push(Task { first: local_way(task.first), second: task.second.map(local_way) });
                window.tasks.push(index);
                window.cost += taken.cost;
            } else {
                crossings.push((taken.from, taken.to));
            }
        }

        // Where tasks alone hold every plan together, one hub will do for all that lies outside.
        let mut parts = search.instance.separator.is_rural().then(|| {
            let mut parts = Partition::new(whole.node_count());
            for (way, _) in whole.moves(plan).filter(|(way, _)| !is_inside(way.from) && !is_inside(way.to)) {
                parts.merge(way.from.index(), way.to.index());
            }
            parts
        });
        let mut hubs = std::collections::HashMap::new();
        for (from, to) in crossings {
            let mut end = |node: NodeId| {
                let part = parts.as_mut().map(|parts| parts.leader(node.index()));
                if is_inside(node) {
                    local(node)
                } else {
                    *hubs.entry(part).or_insert_with(|| window.model.roads.add_node())
                }
            };
            let jump = Task::jump(end(from), end(to));
            window.model.tasks.push(jump);
        }
        Some(window)
    }
}
