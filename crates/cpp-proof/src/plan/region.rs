//! A set of nodes that changes one node at a time, and how many passes its border needs.

use std::collections::BTreeMap;

use cpp_graph::NodeId;

use super::lanes::Lanes;
use super::workload::{Demand, Workload};

/// A link or a leg, seen from one of its two different ends.
#[derive(Clone, Copy, Debug)]
pub struct Spoke {
    /// The span.
    pub span: u32,
    /// The node at its other end.
    pub other: u32,
    /// How many serving passes it has.
    pub served: u32,
}

/// Demands that share trips or routes only with each other, as far as one count is concerned.
#[derive(Clone, Copy, Debug)]
struct Group {
    count: usize,
    /// What one trip or route takes.
    limit: i64,
    /// The fewest that any of its demands takes.
    least: i64,
}

#[derive(Clone, Copy, Debug)]
struct Share {
    other: u32,
    group: u32,
    amount: i64,
}

/// Lists laid end to end.
#[derive(Clone, Debug)]
struct Flat<T> {
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T: Copy> Flat<T> {
    fn new(lists: &[Vec<T>]) -> Self {
        let ends = lists.iter().scan(0, |end, list| Some(*end + list.len()).inspect(|&next| *end = next));
        Self { starts: std::iter::once(0).chain(ends).collect(), items: lists.concat() }
    }

    #[inline]
    fn of(&self, list: usize) -> &[T] {
        &self.items[self.starts[list]..self.starts[list + 1]]
    }
}

/// The ways of counting trips and routes, while they are gathered.
struct Counts {
    shares: Vec<Vec<Share>>,
    groups: Vec<Group>,
    counts_routes: Vec<bool>,
}

/// What each node brings to a [`Region`].
#[derive(Clone, Debug)]
pub struct Atlas {
    /// For each node, the spans that some route can take.
    pub spokes: Vec<Vec<Spoke>>,
    /// Whether a trip can end at each node. Where some routes never unload, it can end at any.
    pub is_dump: Vec<bool>,
    /// Whether a route can begin at each node.
    pub is_start: Vec<bool>,
    /// The spokes again, and the shares, node after node. Toggling is bound by the speed of memory.
    flat_spokes: Flat<Spoke>,
    shares: Flat<Share>,
    groups: Vec<Group>,
    /// For each way of counting, whether it counts routes. The others count trips.
    counts_routes: Vec<bool>,
}

impl Atlas {
    /// O(links + demands × measures).
    pub fn new(workload: &Workload, lanes: &Lanes) -> Self {
        let (nodes, bases) = (workload.graph.node_count(), &workload.bases);
        let Counts { shares, groups, counts_routes } = Counts::new(workload);
        let mut atlas = Self {
            spokes: vec![Vec::new(); nodes],
            is_dump: vec![bases.is_empty() || bases.iter().any(|base| base.dumps.is_empty()); nodes],
            is_start: vec![bases.is_empty(); nodes],
            flat_spokes: Flat::new(&[]),
            shares: Flat::new(&shares),
            groups,
            counts_routes,
        };
        for base in bases {
            atlas.is_start[base.start.index()] = true;
            base.dumps.iter().for_each(|dump| atlas.is_dump[dump.index()] = true);
        }
        let mut served = vec![0; lanes.spans.len()];
        workload.services.iter().for_each(|service| served[service.link.index()] += service.count);
        for (span, ends) in lanes.spans.iter().enumerate().filter(|&(span, _)| !lanes.of(span).is_empty()) {
            for (node, other) in from_each(*ends).filter(|(node, other)| *node != *other as usize) {
                atlas.spokes[node].push(Spoke { span: span as u32, other, served: served[span] });
            }
        }
        Self { flat_spokes: Flat::new(&atlas.spokes), ..atlas }
    }
}

impl Counts {
    fn new(workload: &Workload) -> Self {
        let (demands, shares) = (&workload.demands, vec![Vec::new(); workload.graph.node_count()]);
        let mut counts = Self { shares, groups: Vec::new(), counts_routes: Vec::new() };
        let time = |demand: &Demand| demand.driving + demand.standing;
        counts.add_limit(demands, true, workload.shift.unwrap_or(i64::MAX), &time);
        for (measure, capacity) in workload.capacity.iter().enumerate() {
            capacity.iter().for_each(|&most| counts.add_limit(demands, false, most, &|demand| demand.load[measure]));
        }
        let mut visits: Vec<u32> = demands.iter().map(|demand| demand.visits).filter(|&visits| visits > 1).collect();
        visits.sort_unstable();
        visits.dedup();
        for least in visits {
            let often = demands.iter().filter(|demand| demand.visits == least).map(|demand| (demand, 0, 0));
            counts.add_count(true, i64::MAX, least.into(), often);
        }
        counts
    }

    /// Counts under a limit: of all demands together, day by day, and district by district.
    fn add_limit(&mut self, demands: &[Demand], of_routes: bool, limit: i64, amount: &dyn Fn(&Demand) -> i64) {
        let limit = limit.max(1);
        self.add_count(of_routes, limit, 1, demands.iter().map(|demand| (demand, 0, amount(demand))));
        if demands.iter().any(|demand| demand.day.is_some()) {
            let fixed = demands.iter().filter_map(|demand| Some((demand, demand.day?, amount(demand))));
            self.add_count(of_routes, limit, 1, fixed);
        }
        if demands.iter().any(|demand| demand.district.is_some()) {
            let class = |demand: &Demand| demand.district.map_or(0, |district| district + 1);
            self.add_count(of_routes, limit, 1, demands.iter().map(|demand| (demand, class(demand), amount(demand))));
        }
    }

    /// `members` has each demand with its class and its amount.
    fn add_count<'d>(
        &mut self,
        of_routes: bool,
        limit: i64,
        least: i64,
        members: impl Iterator<Item = (&'d Demand, usize, i64)>,
    ) {
        let (count, mut groups) = (self.counts_routes.len(), BTreeMap::new());
        self.counts_routes.push(of_routes);
        for (demand, class, amount) in members {
            let group = *groups.entry(class).or_insert_with(|| {
                self.groups.push(Group { count, limit, least });
                self.groups.len() as u32 - 1
            });
            from_each(demand.ends).for_each(|(node, other)| self.shares[node].push(Share { other, group, amount }));
        }
    }
}

/// Each end with the other, and a loop once.
fn from_each([one, other]: [NodeId; 2]) -> impl Iterator<Item = (usize, u32)> {
    [(one, other), (other, one)]
        .into_iter()
        .take(1 + usize::from(one != other))
        .map(|(a, b)| (a.index(), b.index() as u32))
}

/// A set of nodes. The demands that have an end in it are its own.
#[derive(Clone, Debug)]
pub struct Region<'a> {
    atlas: &'a Atlas,
    is_inside: Vec<bool>,
    dumps: usize,
    starts: usize,
    /// The serving passes across its border.
    served: i64,
    /// For each group, how many of its demands are here, and their amount.
    groups: Vec<(usize, i128)>,
}

impl<'a> Region<'a> {
    /// The empty set.
    pub fn new(atlas: &'a Atlas) -> Self {
        let (is_inside, groups) = (vec![false; atlas.spokes.len()], vec![(0, 0); atlas.groups.len()]);
        Self { atlas, is_inside, dumps: 0, starts: 0, served: 0, groups }
    }

    /// Whether it holds a node.
    #[inline]
    pub fn has(&self, node: usize) -> bool {
        self.is_inside[node]
    }

    /// Whether it holds a node where a trip can end, and one where a route can begin.
    #[inline]
    pub fn has_dump_and_start(&self) -> (bool, bool) {
        (self.dumps > 0, self.starts > 0)
    }

    /// Puts a node in or takes it out, and tells `on_span` whether each of its spans now crosses the border.
    #[inline]
    pub fn toggle(&mut self, node: usize, mut on_span: impl FnMut(usize, bool)) {
        let (atlas, enters) = (self.atlas, !self.is_inside[node]);
        let change = |count: &mut usize| *count = if enters { *count + 1 } else { *count - 1 };
        self.is_inside[node] = false;
        for share in atlas.shares.of(node).iter().filter(|share| !self.is_inside[share.other as usize]) {
            let (members, amount) = &mut self.groups[share.group as usize];
            change(members);
            *amount += i128::from(if enters { share.amount } else { -share.amount });
        }
        self.is_inside[node] = enters;
        for spoke in atlas.flat_spokes.of(node) {
            let crosses = self.is_inside[spoke.other as usize] != enters;
            self.served += if crosses { i64::from(spoke.served) } else { -i64::from(spoke.served) };
            on_span(spoke.span as usize, crosses);
        }
        for (count, is_one) in [(&mut self.dumps, atlas.is_dump[node]), (&mut self.starts, atlas.is_start[node])] {
            if is_one {
                change(count);
            }
        }
    }

    /// The fewest trips, and the fewest routes, that serve its demands.
    pub fn trips_and_routes(&self) -> (i64, i64) {
        let (mut trips, mut routes, mut sum, groups) = (0, 0, 0_i64, &self.atlas.groups);
        for (index, (group, &(members, amount))) in groups.iter().zip(&self.groups).enumerate() {
            let amount = u64::try_from(amount).unwrap_or(u64::MAX);
            let by_amount = if amount > group.limit as u64 { amount.div_ceil(group.limit as u64) } else { 0 };
            // No plan has so many, and the cap keeps all sums in range.
            sum += if members == 0 { 0 } else { (by_amount.min(u32::MAX.into()) as i64).max(group.least) };
            if groups.get(index + 1).is_none_or(|next| next.count != group.count) {
                trips = sum.max(trips);
                routes = if self.atlas.counts_routes[group.count] { sum.max(routes) } else { routes };
                sum = 0;
            }
        }
        (trips, routes)
    }

    /// The fewest passes across its border, besides those of the services.
    pub fn need(&self) -> i64 {
        let (trips, routes) = self.trips_and_routes();
        let visits = match self.has_dump_and_start() {
            (false, _) => trips,
            (true, false) => routes,
            (true, true) => 0,
        };
        (2 * visits - self.served).max(self.served % 2)
    }
}
