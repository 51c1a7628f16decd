//! A model with what every part of the search derives from it.

use crate::cuts::Separator;
use crate::model::Model;
use crate::program::Program;

pub struct Instance<'m> {
    pub model: &'m Model,
    pub program: Program,
    pub separator: Separator,
    /// The scale of the floating-point methods.
    pub typical_cost: f64,
}

impl<'m> Instance<'m> {
    pub fn new(model: &'m Model) -> Self {
        Self {
            model,
            program: Program::new(model),
            separator: Separator::new(model),
            typical_cost: model.typical_cost(),
        }
    }
}
