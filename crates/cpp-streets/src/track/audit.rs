//! A track against what was due, and against a planned route that serves as much. O(links + one solve).

use cpp_graph::{LinkId, NodeId};

use super::{Coverage, MatchedTrack, Stretch, Verdict};
use crate::{End, Ends, Network, OnUnreachable, Options, Problem, Solution, SolveError, solve};

/// What a track did of the links that a route would serve. Those out of reach are in none of the lists.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TrackAudit {
    /// The links that were served.
    pub served: Vec<LinkId>,
    /// Those that are [`Verdict::TooShortToTell`].
    pub too_short: Vec<LinkId>,
    /// Those that were missed.
    pub missed: Vec<LinkId>,
    /// As [`Coverage::wrong_way`].
    pub wrong_way: Vec<Stretch>,
    /// A route for the links that were served; `None` if there are none, or no legal route serves them.
    pub plan: Option<Solution>,
}

impl TrackAudit {
    /// Audits a track that was matched to this network. The plan goes from where the track begins to where it ends,
    /// or is closed where no legal route does that.
    pub fn new(network: &Network, track: &MatchedTrack, options: &Options) -> Result<Self, SolveError> {
        let problem = Problem::pose(network, &options.terms, options.ends, None)?;
        let mut is_due: Vec<bool> = network.graph().links().map(|(_, link)| link.required).collect();
        problem.skipped().iter().for_each(|skipped| is_due[skipped.link.index()] = false);
        let coverage = Coverage::new(network, std::slice::from_ref(track), options.terms.both_sides);
        let [served, too_short, missed] = [Verdict::Served, Verdict::TooShortToTell, Verdict::Missed].map(|verdict| {
            let links = network.graph().links().map(|(link, _)| link);
            links.filter(|&link| is_due[link.index()] && coverage.verdict(link) == verdict).collect::<Vec<_>>()
        });
        let done = network.requiring(|link| is_due[link.index()] && coverage.verdict(link) == Verdict::Served);
        let plan_for =
            |ends| solve(&done, &Options { ends, unreachable: Some(OnUnreachable::Error), ..options.clone() }).ok();
        let plan = ends(network, track).filter(|_| !served.is_empty());
        let plan = plan.and_then(|ends| plan_for(ends).or_else(|| plan_for(Ends::default())));
        Ok(Self { served, too_short, missed, wrong_way: coverage.wrong_way().to_vec(), plan })
    }

    /// Whether nothing was missed and nothing driven the wrong way.
    pub fn passes(&self) -> bool {
        self.missed.is_empty() && self.wrong_way.is_empty()
    }
}

fn ends(network: &Network, track: &MatchedTrack) -> Option<Ends> {
    let nearer_end = |stretch: &Stretch, along: f64| -> NodeId {
        let (start, end) = stretch.pass.ends(network.graph());
        if along < network.shape_metres(stretch.pass.link) / 2.0 { start } else { end }
    };
    let (first, last) = (track.drives.first()?.first()?, track.drives.last()?.last()?);
    let (start, end) = (nearer_end(first, first.from), nearer_end(last, last.to));
    Some(Ends { start: Some(start), end: if start == end { End::Start } else { End::At(end) } })
}
