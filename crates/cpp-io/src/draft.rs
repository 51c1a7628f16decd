//! A network as a text file gives it. Amounts stay decimal until the last link is read, since only then is the scale
//! known at which they are all integers.

use cpp_graph::{Link, NodeId};
use cpp_streets::{Network, NetworkBuilder, Scale, Street};

use crate::ReadError;
use crate::decimal::{Decimal, finest_scale};

#[derive(Default)]
pub(crate) struct Draft {
    /// Takes all but the links and the capacity.
    pub(crate) builder: NetworkBuilder,
    pub(crate) links: Vec<DraftLink>,
    pub(crate) capacity: Option<Decimal>,
}

pub(crate) struct DraftLink {
    pub(crate) from: NodeId,
    pub(crate) to: NodeId,
    pub(crate) cost: Decimal,
    pub(crate) oneway: bool,
    pub(crate) required: bool,
    /// Boxed, since the largest tables have none.
    pub(crate) details: Option<Box<Details>>,
}

#[derive(Default, PartialEq)]
pub(crate) struct Details {
    pub(crate) reverse_cost: Option<Decimal>,
    pub(crate) service_cost: Option<Decimal>,
    pub(crate) reverse_service_cost: Option<Decimal>,
    pub(crate) demand: Option<Decimal>,
    pub(crate) street: Street,
}

impl Details {
    pub(crate) fn boxed(self) -> Option<Box<Self>> {
        (self != Self::default()).then(|| Box::new(self))
    }
}

impl DraftLink {
    /// Every cost that a pass can have.
    fn costs(&self) -> impl Iterator<Item = Decimal> {
        let others = self.details.iter().flat_map(|details| {
            let backward =
                [details.reverse_cost, details.reverse_service_cost].map(|cost| cost.filter(|_| !self.oneway));
            backward.into_iter().chain([details.service_cost]).flatten()
        });
        std::iter::once(self.cost).chain(others)
    }

    fn scaled(&self, scale: Scale) -> Link {
        let detail = |pick: fn(&Details) -> Option<Decimal>| Some(pick(self.details.as_deref()?)?.scaled(scale));
        let cost = self.cost.scaled(scale);
        let mut link = Link::arc(self.from, self.to, cost).with_required(self.required);
        let forward_service = detail(|details| details.service_cost);
        let mut services = [forward_service.unwrap_or(cost); 2];
        if !self.oneway {
            let reverse_cost = detail(|details| details.reverse_cost).unwrap_or(cost);
            link = link.with_reverse_cost(reverse_cost);
            services[1] = detail(|details| details.reverse_service_cost).or(forward_service).unwrap_or(reverse_cost);
        }
        let is_plain = services == [cost, link.reverse_cost.unwrap_or(cost)];
        if is_plain { link } else { link.with_service_costs(services[0], services[1]) }
    }
}

impl Draft {
    pub(crate) fn finish(self) -> Result<Network, ReadError> {
        let Self { mut builder, links, capacity } = self;
        if links.is_empty() {
            return Err(ReadError::new("the network has no link: add at least one"));
        }
        let places = links.iter().flat_map(DraftLink::costs).map(Decimal::places).fold(0, u32::max);
        let dearest = |link: &DraftLink, scale| link.costs().map(|cost| cost.scaled(scale)).fold(0, i64::max);
        let fitting = finest_scale(places, |scale| links.iter().map(move |link| dearest(link, scale)));
        let cost_scale = accept_scale(&mut builder, "costs", places, fitting)?;

        let demands = || links.iter().filter_map(|link| link.details.as_ref()?.demand).chain(capacity);
        let places = demands().map(Decimal::places).fold(0, u32::max);
        let fitting = finest_scale(places, |scale| demands().map(move |demand| demand.scaled(scale)));
        let demand_scale = accept_scale(&mut builder, "demands", places, fitting)?;

        builder.set_cost_scale(cost_scale).set_demand_scale(demand_scale);
        if let Some(capacity) = capacity {
            builder.set_capacity(capacity.scaled(demand_scale));
        }
        let has_reverse = |details: &Details| details.reverse_cost.or(details.reverse_service_cost).is_some();
        let unused =
            links.iter().filter(|link| link.oneway && link.details.as_deref().is_some_and(has_reverse)).count();
        if unused > 0 {
            builder.note(format!("one-way links whose reverse cost is ignored: {unused}"));
        }
        for draft in links {
            let link = draft.scaled(cost_scale);
            let Details { demand, mut street, .. } = draft.details.map_or_else(Details::default, |details| *details);
            street.demand = demand.map_or(0, |demand| demand.scaled(demand_scale));
            builder.add_link(link, street)?;
        }
        Ok(builder.build())
    }
}

fn accept_scale(
    builder: &mut NetworkBuilder,
    amounts: &str,
    places: u32,
    fitting: Option<Scale>,
) -> Result<Scale, ReadError> {
    let too_large = || ReadError::new(format!("the {amounts} add up to more than 2^56: use a coarser unit"));
    let scale = fitting.ok_or_else(too_large)?;
    if scale.decimals() < places {
        let kept = scale.decimals();
        builder.note(format!("{amounts} are rounded to {kept} decimal places, the most at which they add up exactly"));
    }
    Ok(scale)
}
