//! A model as an integer programme, less its cuts.
//!
//! A column counts the passes in one direction of a road, or is 1 where a task is done its second way. A row says that
//! as many moves leave a node as enter it. Serving needs no row: that keeps the programme small.

use cpp_graph::Cost;

use crate::cuts::Cut;
use crate::lists::Lists;
use crate::model::{Model, Plan, Way};

pub const NO_COLUMN: u32 = u32::MAX;

pub struct Program {
    /// The passes' costs, in the order of [`Model::arcs`], and then the second ways' extra costs.
    pub costs: Vec<Cost>,
    /// The cost of doing every task its first way.
    pub constant: Cost,
    pub pass_count: usize,
    /// For each node, the columns' moves out of it less their moves into it.
    pub balances: Lists<(u32, i32)>,
    /// What each node's balance must come to.
    pub supplies: Vec<i64>,
    pub road_columns: Vec<[u32; 2]>,
    pub task_columns: Vec<u32>,
}

impl Program {
    pub fn new(model: &Model) -> Self {
        let (mut costs, mut entries) = (Vec::new(), Vec::new());
        let mut add_column = |cost: Cost, moves: &[(Way, i32)]| {
            let (column, start) = (costs.len() as u32, entries.len());
            for (node, sign) in moves.iter().flat_map(|&(way, sign)| [(way.from, sign), (way.to, -sign)]) {
                match entries[start..].iter_mut().find(|(other, _)| *other == node.index()) {
                    Some((_, (_, coefficient))) => *coefficient += sign,
                    None => entries.push((node.index(), (column, sign))),
                }
            }
            costs.push(cost);
            column
        };
        let mut road_columns = vec![[NO_COLUMN; 2]; model.road_count()];
        model
            .arcs()
            .for_each(|(road, direction, way)| road_columns[road][direction] = add_column(way.cost, &[(way, 1)]));
        let mut supplies = vec![0; model.node_count()];
        let mut task_columns = Vec::with_capacity(model.tasks.len());
        for task in &model.tasks {
            supplies[task.first.to.index()] += 1;
            supplies[task.first.from.index()] -= 1;
            let switch = |second: Way| add_column(second.cost - task.first.cost, &[(second, 1), (task.first, -1)]);
            task_columns.push(task.second.map_or(NO_COLUMN, switch));
        }
        Self {
            constant: model.tasks.iter().map(|task| task.first.cost).sum(),
            pass_count: model.arcs().count(),
            balances: Lists::grouped(model.node_count(), entries.iter().copied().filter(|(_, entry)| entry.1 != 0)),
            costs,
            supplies,
            road_columns,
            task_columns,
        }
    }

    pub fn column_count(&self) -> usize {
        self.costs.len()
    }

    /// Some optimal route takes a shortest path from each task to the next, so it passes no road more often than
    /// there are tasks.
    pub fn upper_bound(&self, column: usize) -> i32 {
        if column < self.pass_count { self.task_columns.len() as i32 } else { 1 }
    }

    pub fn columns_of(&self, road: usize) -> impl Iterator<Item = u32> + Clone + use<> {
        self.road_columns[road].into_iter().filter(|&column| column != NO_COLUMN)
    }

    pub fn columns_across<'a>(&'a self, cut: &'a Cut) -> impl Iterator<Item = u32> + Clone + 'a {
        cut.roads.iter().flat_map(|&road| self.columns_of(road as usize))
    }

    /// The passes on each road.
    pub fn usage(&self, values: &[f32]) -> Vec<f32> {
        (0..self.road_columns.len()).map(|road| self.columns_of(road).map(|at| values[at as usize]).sum()).collect()
    }

    /// The plan with these values rounded, if that meets every balance.
    pub fn plan(&self, model: &Model, values: &[f32]) -> Option<Plan> {
        let count = |column: u32| values.get(column as usize).map_or(0, |value| value.round() as u32);
        let balance =
            |row: &[(u32, i32)]| row.iter().map(|&(at, sign)| i64::from(count(at)) * i64::from(sign)).sum::<i64>();
        self.balances.iter().map(balance).eq(self.supplies.iter().copied()).then_some(())?;
        let passes = self.road_columns.iter().map(|columns| columns.map(count)).collect();
        model.plan(passes, self.task_columns.iter().map(|&column| count(column) > 0).collect())
    }
}
