//! A link's costs as files spell them: each left out where reading would imply it.

use cpp_graph::{Cost, Direction, Link};

pub(crate) struct StatedCosts {
    pub(crate) reverse: Option<Cost>,
    pub(crate) service: Option<Cost>,
    pub(crate) reverse_service: Option<Cost>,
}

impl StatedCosts {
    pub(crate) fn of(link: &Link) -> Self {
        let service = link.service_cost(Direction::Forward).filter(|&cost| cost != link.cost);
        let implied = service.or(link.reverse_cost);
        Self {
            reverse: link.reverse_cost.filter(|&cost| cost != link.cost),
            service,
            reverse_service: link.service_cost(Direction::Backward).filter(|&cost| Some(cost) != implied),
        }
    }
}
