//! A model with what every part of the search derives from it.

use crate::cuts::Separator;
use crate::model::Model;
use crate::program::Program;

pub struct Instance<'m> {
    pub model: &'m Model,
    pub program: Program,
    pub separator: Separator,
    /// For each road, whether other roads lead back from its end to its start.
    pub on_cycle: Vec<bool>,
    /// The scale of the floating-point methods.
    pub typical_cost: f64,
}

impl<'m> Instance<'m> {
    pub fn new(model: &'m Model) -> Self {
        let parts = model.roads.strong_components();
        let on_cycle = model.roads.links().map(|(_, link)| parts.of(link.from) == parts.of(link.to)).collect();
        Self {
            model,
            on_cycle,
            program: Program::new(model),
            separator: Separator::new(model),
            typical_cost: model.typical_cost(),
        }
    }
}
