//! What is left to plan after some tracks. O(links + posing the problem twice).

use cpp_graph::LinkId;

use super::{Coverage, Verdict};
use crate::{Ends, Network, Problem, SolveError, Terms};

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
