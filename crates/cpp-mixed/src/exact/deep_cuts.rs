//! Rounds of Gomory's cuts: which multipliers are tried, and which cuts are kept.

use rayon::prelude::*;

use super::Tree;
use super::branching::{self, Candidate};
use super::gomory::{self, GomoryCut};
use super::log::Event;
use super::node::{Node, Row};
use super::simplex::{Simplex, Status};
use super::splits::Changes;
use crate::model::integer_program::NO_COLUMN;
use crate::pace::watch::Stop;

/// How much one round tries and keeps.
struct Round {
    tries: usize,
    cuts: usize,
    /// A longer cut slows the simplex method more than it raises the bound.
    terms: usize,
}

const OF_TABLEAU: Round = Round { tries: 200, cuts: 50, terms: 300 };
const OF_ROOT_SPLITS: Round = Round { tries: 400, cuts: 100, terms: 600 };
const OF_SPLITS: Round = Round { tries: 100, ..OF_ROOT_SPLITS };
/// For one split, at the root and below it.
const PIVOTS: [usize; 2] = [150, 60];
/// A value nearer than this to a whole number gives too shallow a cut.
const LEAST_FRACTION: f32 = 0.05;

impl Round {
    fn deepest(&self, mut cuts: Vec<GomoryCut>) -> Vec<(Row, Event)> {
        cuts.retain(|cut| cut.row.terms.len() <= self.terms);
        cuts.sort_by(|first, second| {
            second.depth.total_cmp(&first.depth).then_with(|| first.row.terms.cmp(&second.row.terms))
        });
        cuts.dedup_by(|later, earlier| later.row.terms == earlier.row.terms);
        cuts.into_iter().take(self.cuts).map(|cut| (cut.row, Event::Gomory(cut.derivation))).collect()
    }
}

impl Tree<'_> {
    /// From rows of the tableau. The node's basis must be stored.
    pub(super) fn gomory_rows(
        &mut self,
        node: &Node,
        simplex: &mut Simplex,
        candidates: &[Candidate],
        values: &[f32],
        stop: Stop,
    ) -> Vec<(Row, Event)> {
        let (positions, mut cuts) = (node.positions(values.len()), Vec::new());
        let stride = candidates.len().div_ceil(OF_TABLEAU.tries).max(1);
        for candidate in candidates.iter().skip(self.work as usize % stride).step_by(stride).take_while(|_| !stop()) {
            let live = candidate.columns.iter().filter(|&&column| column != NO_COLUMN);
            let variables = Vec::from_iter(live.map(|&column| (positions[column as usize] as usize, 1.0)));
            let multipliers = simplex.multipliers_of(&variables);
            self.work += 4 * multipliers.len() as u64;
            cuts.extend(gomory::cut(&self.instance.program, node, &positions, &multipliers, values));
        }
        OF_TABLEAU.deepest(cuts)
    }

    /// From splits that `point`, the simplex's values, does not survive.
    pub(super) fn split_rows(
        &mut self,
        node: &Node,
        point: &[f64],
        values: &[f32],
        usage: &[f32],
        stop: Stop,
    ) -> Vec<(Row, Event)> {
        let (program, random) = (&self.instance.program, &mut fastrand::Rng::with_seed(self.work));
        let (round, pivots) = if node.depth == 0 { (OF_ROOT_SPLITS, PIVOTS[0]) } else { (OF_SPLITS, PIVOTS[1]) };
        let candidates = branching::roads(program, usage).chain(branching::columns_from(values, program.pass_count));
        let is_far = |candidate: &Candidate| (candidate.value - candidate.value.round()).abs() >= LEAST_FRACTION;
        let mut candidates = Vec::from_iter(candidates.filter(is_far));
        random.shuffle(&mut candidates);
        candidates.truncate(round.tries);

        let (changes, mut node) = (Changes::new(node, point, values.len(), random), node.clone());
        // A cut counts each variable from its nearer bound.
        for (variable, value) in point.iter().enumerate() {
            let range = node.range_mut(variable);
            let [lower, upper] = range.bounds();
            range.status = if upper - value < value - lower { Status::AtUpper } else { Status::AtLower };
        }
        let positions = node.positions(values.len());
        let attempt = |candidate: &Candidate| {
            let (multipliers, work) = changes.multipliers(candidate, pivots);
            (multipliers.and_then(|multipliers| gomory::cut(program, &node, &positions, &multipliers, values)), work)
        };
        let (cuts, work): (Vec<_>, Vec<u64>) = candidates.par_iter().filter(|_| !stop()).map(attempt).unzip();
        self.work += work.iter().sum::<u64>();
        round.deepest(cuts.into_iter().flatten().collect())
    }
}

#[cfg(test)]
mod tests {
    use cpp_graph::{Cost, Direction, Graph, Link, NodeId};
    use fastrand::Rng;

    use super::*;
    use crate::exact::Team;
    use crate::model::prepared::Instance;
    use crate::model::{Model, Plan, Task, Way};
    use crate::routing::Router;

    /// A one-way ring with chords of both kinds, all to be served.
    fn ring_with_chords(random: &mut Rng) -> Model {
        let count = 40;
        let link = |index: usize| {
            let (from, step) = (index % count, if index < count { 1 } else { random.usize(2..7) });
            let make = if index < count || random.u8(..4) == 0 { Link::arc } else { Link::edge };
            make(NodeId::new(from), NodeId::new((from + step) % count), random.i64(1..100))
        };
        let roads = Graph::from_links(count, Vec::from_iter((0..3 * count).map(link))).unwrap();
        let tasks = roads.links().map(|(id, link)| {
            Task::new(link.directions().map(|direction: Direction| {
                let (from, to) = link.ends(direction);
                Way { from, to, cost: link.cost, road: Some((id, direction)) }
            }))
        });
        Model { tasks: tasks.collect(), roads, junctions: None }
    }

    fn total(row: &Row, values: &[f32]) -> f32 {
        row.terms.iter().map(|&(column, times)| values[column as usize] * times as f32).sum()
    }

    fn values_of(model: &Model, plan: &Plan) -> Vec<f32> {
        let passes = model.arcs().map(|(road, direction, _)| plan.passes[road][direction]);
        let ways = model.tasks.iter().zip(&plan.choices).filter(|(task, _)| task.ways.len() > 1);
        passes.chain(ways.map(|(_, &choice)| choice)).map(|count| count as f32).collect()
    }

    #[test]
    fn a_split_cuts_off_its_point_and_no_plan() {
        let mut cut_count = 0;
        for seed in 0..30 {
            let random = &mut Rng::with_seed(seed);
            let model = ring_with_chords(random);
            let instance = Instance::new(&model);
            let mut tree = Tree::new(&instance, &[], Cost::MAX / 2, seed, None);
            let mut node = Node::root(&instance);
            let (point, values, usage) = loop {
                let mut simplex = node.simplex(&tree.costs);
                simplex.solve(f64::INFINITY, u64::MAX);
                node.store_basis(&simplex);
                let values = Vec::from_iter(simplex.values()[..node.columns.len()].iter().map(|&value| value as f32));
                let usage = instance.program.usage(&values);
                let odd = instance.separator.violated(&usage, crate::exact::PRECISION);
                if odd.is_empty() {
                    break (simplex.values().to_vec(), values, usage);
                }
                node.rows.extend(odd.iter().map(|cut| Row::of_cut(&instance, cut)));
            };
            let mut router = Router::new(&instance, seed);
            let near = |_| {
                let noise = Vec::from_iter(usage.iter().map(|_| 50.0 * random.f64()));
                router.guided(&values, |road| noise[road])
            };
            let mut plans = Vec::from_iter((0..20).filter_map(near));
            tree.run(u64::MAX, &|| false);
            plans.extend(tree.take_plan());
            for (row, _) in tree.split_rows(&node, &point, &values, &usage, &|| false) {
                let least = row.range.lower as f32;
                assert!(total(&row, &values) < least, "seed {seed}");
                assert!(plans.iter().all(|plan| total(&row, &values_of(&model, plan)) >= least), "seed {seed}");
                cut_count += 1;
            }

            // The lower side of a branch on each road, which the point meets, and in which no cut may have a part.
            let (mut below, mut point) = (node.clone(), point);
            for (road, &passes) in usage.iter().enumerate().filter(|(_, passes)| **passes == 1.0) {
                let mut row =
                    Row::at_least(instance.program.columns_of(road).map(|column| (column, 1)).collect(), 0, 1);
                (row.range.upper, row.idle, row.id) = (1, None, 1000);
                below.rows.push(row);
                point.push(passes.into());
            }
            for (_, event) in tree.split_rows(&below, &point, &values, &usage, &|| false) {
                assert!(
                    matches!(event, Event::Gomory(from) if from.rows.iter().all(|row| row.0 != 1000)),
                    "seed {seed}"
                );
            }
        }
        assert!(cut_count > 20, "{cut_count}");
    }

    #[test]
    fn a_node_that_its_duals_do_not_settle_is_begun_afresh() {
        let model = ring_with_chords(&mut Rng::with_seed(0));
        let instance = Instance::new(&model);
        let [mut alone, mut tree] = [(); 2].map(|()| Tree::new(&instance, &[], Cost::MAX / 2, 0, None));
        tree.is_patient = true;
        let root = tree.take_open().into_values().next().unwrap();
        tree.close(&root);
        [&mut alone, &mut tree].into_iter().for_each(|tree| tree.run(u64::MAX, &|| false));
        assert!(tree.is_finished() && tree.bound() == alone.bound());
    }

    #[test]
    fn a_patient_team_proves_what_one_tree_does() {
        for seed in 0..30 {
            let model = ring_with_chords(&mut Rng::with_seed(seed));
            let instance = Instance::new(&model);
            let [mut alone, mut first] = [(); 2].map(|()| Tree::new(&instance, &[], Cost::MAX / 2, seed, None));
            alone.run(u64::MAX, &|| false);
            first.is_patient = seed % 2 == 0;
            let (mut team, mut least) = (Team::new(first, 3), Cost::MAX / 2);
            for epoch in 0.. {
                team.run(epoch % 4, 20_000, &|| false, &|| false);
                least = team.take_plans().iter().map(|plan| plan.cost).fold(least, Cost::min);
                team.confer(least);
                assert!(team.bound() <= alone.bound(), "seed {seed}");
                if team.is_finished() {
                    break;
                }
            }
            assert_eq!((least, team.bound()), (alone.bound(), alone.bound()), "seed {seed}");
        }
    }
}
