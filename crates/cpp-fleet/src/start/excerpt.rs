//! Some of a job's links as a graph of their own, for the single-route solver.

use cpp_graph::{Adjacency, Cost, Directions, Graph, Link, LinkId, NodeId, Pass, Turns};
use cpp_mixed::{Effort, End, Ends, Options, Solution};
use cpp_proof::RouteProof;
use cpp_proof::plan::turns_free_at;

use crate::instance::Instance;
use crate::instance::day::Day;
use crate::{Error, Job};

/// With no more links for each required one, few could be left out.
const LINKS_A_REQUIRED: usize = 4;

pub struct Excerpt {
    graph: Graph,
    /// The job's link behind each.
    links: Vec<LinkId>,
    options: Options,
}

impl Excerpt {
    /// The whole job as one route from the depot. Turns there are free, as they are between one route and the next.
    pub fn whole(job: &Job, effort: Effort, with_proof: bool) -> Result<Self, Error> {
        let mut whole = Self::of_links(job, true, effort, |_, link| Some(link))?;
        whole.options.turns = turns_free_at(job.graph, job.turns, job.fleet.depot);
        whole.options.certificate = with_proof;
        Ok(whole)
    }

    /// The links that `edit` returns, as it changes them, for a route that is closed anywhere.
    pub fn new(job: &Job, effort: Effort, edit: impl Fn(LinkId, Link) -> Option<Link>) -> Result<Self, Error> {
        let mut excerpt = Self::of_links(job, false, effort, edit)?;
        if !job.turns.is_empty() {
            excerpt.options.turns = excerpt.turns(job);
        }
        Ok(excerpt)
    }

    fn of_links(
        job: &Job,
        from_depot: bool,
        effort: Effort,
        edit: impl Fn(LinkId, Link) -> Option<Link>,
    ) -> Result<Self, Error> {
        let _span = tracing::info_span!("excerpt").entered();
        let (mut graph, mut links) = (Graph::new(), Vec::new());
        let mut nodes = vec![None; job.graph.node_count()];
        let mut rename = |graph: &mut Graph, node: NodeId| *nodes[node.index()].get_or_insert_with(|| graph.add_node());
        let start = from_depot.then(|| rename(&mut graph, job.fleet.depot));
        for (id, mut link) in job.graph.links().filter_map(|(id, &link)| Some((id, edit(id, link)?))) {
            (link.from, link.to) = (rename(&mut graph, link.from), rename(&mut graph, link.to));
            graph.add_link(link)?;
            links.push(id);
        }
        let mut options = Options::default();
        let required = graph.links().filter(|(_, link)| link.required).count();
        options.is_trimmed = LINKS_A_REQUIRED * required >= graph.link_count();
        (options.ends, options.effort) = (Ends { start, end: End::Start }, effort);
        Ok(Self { graph, links, options })
    }

    fn turns(&self, job: &Job) -> Turns {
        let Self { graph, links, .. } = self;
        let (mut turns, adjacency) = (Turns::new(), Adjacency::new(graph, Directions::Follow));
        let original = |pass: Pass| Pass { link: links[pass.link.index()], ..pass };
        for from in graph
            .links()
            .flat_map(|(link, details)| details.directions().map(move |direction| Pass { link, direction }))
        {
            for to in adjacency
                .exits(from.ends(graph).1)
                .iter()
                .map(|exit| Pass { link: exit.link, direction: exit.direction })
            {
                match job.turns.cost(original(from), original(to)) {
                    Some(cost) => turns.set_cost(from, to, cost),
                    None => turns.ban(&[from, to]),
                }
            }
        }
        let surcharges = job.turns.surcharges().map(|(passes, cost)| (passes, Some(cost)));
        for (rule, cost) in job.turns.long_bans().map(|ban| (ban, None)).chain(surcharges) {
            let renamed: Option<Vec<Pass>> = rule
                .iter()
                .map(|&pass| Some(Pass { link: LinkId::new(links.binary_search(&pass.link).ok()?), ..pass }))
                .collect();
            match (renamed, cost) {
                (Some(passes), Some(cost)) => turns.set_surcharge(&passes, cost),
                (Some(ban), None) => turns.ban(&ban),
                (None, _) => {}
            }
        }
        turns
    }

    /// Makes optional whatever one route cannot serve with the rest, and tells how many links that is.
    pub fn drop_unservable(&mut self) -> Result<usize, Error> {
        let unservable = cpp_mixed::unservable_with_turns(&self.graph, &self.options.turns, self.options.ends)?;
        unservable.iter().for_each(|&(link, _)| self.graph.set_required(link, false));
        Ok(unservable.len())
    }

    pub fn solve(&self, instance: &Instance) -> Result<SingleRoute, Error> {
        let Solution { route, lower_bound, proof, .. } = cpp_mixed::solve(&self.graph, &self.options)?;
        let visit =
            |step: &cpp_graph::Step| instance.visit(Pass { link: self.links[step.link.index()], ..step.pass() });
        let order = route.steps.iter().filter(|step| step.service).filter_map(visit).collect();
        Ok(SingleRoute { order, lower_bound, proof })
    }
}

pub struct SingleRoute {
    /// The tasks in its order, each with a way in its direction.
    pub order: Day,
    pub lower_bound: Cost,
    pub proof: Option<RouteProof>,
}
