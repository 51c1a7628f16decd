//! One pass over a problem that checks its numbers and moves its lower bounds into the supplies.

use crate::{Error, Problem, UNLIMITED};

/// A search adds up to seven times the sum of the costs.
const COST_LIMIT: i128 = 1 << 60;
pub(crate) const AMOUNT_LIMIT: i128 = 1 << 62;

/// What the solvers need to know of a problem that is within the safe range.
pub(crate) struct Survey {
    /// The supplies left once every arc carries its lower bound.
    pub supplies: Vec<i64>,
    /// The sum of the positive ones among them.
    pub total_supply: i64,
    /// The sum of the absolute costs, which no path's length exceeds.
    pub cost_sum: i64,
    pub has_negative_cost: bool,
}

impl Survey {
    pub fn of(problem: &Problem) -> Result<Self, Error> {
        let magnitude = |value: i64| i128::from(value.unsigned_abs());
        let mut supplies = problem.supplies.clone();
        let mut amounts: i128 = supplies.iter().copied().map(magnitude).sum();
        let (mut cost_sum, mut spans, mut has_negative_cost) = (0, 0, false);
        for (index, arc) in problem.arcs.iter().enumerate() {
            if arc.capacity < arc.lower {
                return Err(Error::InvalidBounds { arc: index });
            }
            cost_sum += magnitude(arc.cost);
            has_negative_cost |= arc.cost < 0;
            spans += magnitude(if arc.capacity == UNLIMITED { 0 } else { arc.span() });
            if arc.lower != 0 {
                // Anything that wraps here fails the check on `amounts` below.
                amounts += 2 * magnitude(arc.lower);
                supplies[arc.from as usize] = supplies[arc.from as usize].wrapping_sub(arc.lower);
                supplies[arc.to as usize] = supplies[arc.to as usize].wrapping_add(arc.lower);
            }
        }
        if has_negative_cost {
            amounts += 2 * spans;
        }
        if cost_sum >= COST_LIMIT || amounts >= AMOUNT_LIMIT {
            return Err(Error::Overflow);
        }
        let surplus = supplies.iter().sum();
        if surplus != 0 {
            return Err(Error::Unbalanced { surplus });
        }
        let total_supply = supplies.iter().map(|&supply| supply.max(0)).sum();
        Ok(Self { supplies, total_supply, cost_sum: cost_sum as i64, has_negative_cost })
    }
}
