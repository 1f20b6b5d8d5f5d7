//! Release 0.1.0's functions, on the types that hold format 1 alone.

use pmed_model::{Answer, Input, InputError, Model, ModelShape};

use crate::public::{Graph, PublicModel};

impl Graph {
    /// Checks a shape and, for a pathway, runs the paper's TPT.
    pub fn of(shape: &ModelShape) -> Result<Self, InputError> {
        Ok(PublicModel::of(&shape.clone().into())?.graph)
    }

    pub fn shape(&self) -> ModelShape {
        match self {
            Self::Pathway(shape, _) => ModelShape::Pathway(shape.clone()),
            Self::Pattern(shape) => ModelShape::Pattern(*shape),
        }
    }
}

/// The answer as the protocols find it, with no encryption.
pub fn answer_in_clear(model: &Model, input: &Input) -> Result<Answer, InputError> {
    crate::clear::answer_in_clear(&model.clone().into(), &input.clone().into())?.try_into()
}
