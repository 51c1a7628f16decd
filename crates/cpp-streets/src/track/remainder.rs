//! What is left to plan after some tracks, and what a plan would have driven in their place.

use cpp_graph::{LinkId, NodeId};

use super::{Coverage, MatchedTrack, Stretch, Verdict};
use crate::{End, Ends, Network, OnUnreachable, Options, Problem, Solution, SolveError, Terms, solve};

impl Network {
    /// This network with only those of its required links still required that pass a test.
    pub fn requiring(&self, keeps: impl Fn(LinkId) -> bool) -> Self {
        let mut builder = self.clone().into_builder();
        for (link, _) in self.graph().links().filter(|&(link, _)| !keeps(link)) {
            builder.set_required(link, false);
        }
        builder.build()
    }
}

impl Coverage {
    /// The network with only the missed links required, and how many links out of reach were dropped with the rest.
    /// They are dropped where so little is left that a route would otherwise serve them in its place.
    pub fn remainder(&self, network: &Network) -> Result<(Network, usize), SolveError> {
        let pose = |network| Problem::pose(network, &Terms::default(), Ends::default(), None);
        let is_missed = |link| self.verdict(link) == Verdict::Missed;
        let (whole, left) = (pose(network)?, network.requiring(is_missed));
        let is_due = |link: LinkId| whole.graph()[link].required;
        let posed = pose(&left)?;
        let mut planned = posed.graph().links().filter(|(_, link)| link.required).peekable();
        if planned.peek().is_some() && planned.all(|(link, _)| is_due(link)) {
            return Ok((left, 0));
        }
        Ok((left.requiring(is_due), whole.skipped().iter().filter(|skipped| is_missed(skipped.link)).count()))
    }
}

impl MatchedTrack {
    /// Plans a route for the required links of `served` from where this track begins to where it ends, or a closed
    /// one where no legal route between those serves them all.
    pub fn rival(&self, served: &Network, options: &Options) -> Result<Solution, SolveError> {
        let nearer_end = |stretch: &Stretch, along: f64| -> NodeId {
            let (start, end) = stretch.pass.ends(served.graph());
            if along < served.shape_metres(stretch.pass.link) / 2.0 { start } else { end }
        };
        let mut options = Options { unreachable: Some(OnUnreachable::Error), ..options.clone() };
        let stretches = || self.drives.iter().flatten();
        if let Some((first, last)) = stretches().next().zip(stretches().next_back()) {
            let (start, end) = (nearer_end(first, first.from), nearer_end(last, last.to));
            options.ends = Ends { start: Some(start), end: if start == end { End::Start } else { End::At(end) } };
        }
        solve(served, &options).or_else(|_| solve(served, &Options { ends: Ends::default(), ..options }))
    }
}
