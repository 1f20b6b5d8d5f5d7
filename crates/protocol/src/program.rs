use pmed_model::{InputError, ModelShape, PathSet, PathwayShape, PatternShape, QueryShape};
use serde::{Deserialize, Serialize};

use crate::{Ops, Source, gene, treatment};

/// All that the servers know of a model. A pathway's paths are found once, and stored.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum PublicModel {
    Pathway(PathwayShape, PathSet),
    Pattern(PatternShape),
}

impl PublicModel {
    /// Checks a shape and, for a pathway, runs the paper's TPT.
    pub fn of(shape: &ModelShape) -> Result<Self, InputError> {
        shape.check()?;
        Ok(match shape {
            ModelShape::Pathway(shape) => Self::Pathway(shape.clone(), PathSet::of(shape)?),
            ModelShape::Pattern(shape) => Self::Pattern(*shape),
        })
    }

    pub fn shape(&self) -> ModelShape {
        match self {
            Self::Pathway(shape, _) => ModelShape::Pathway(shape.clone()),
            Self::Pattern(shape) => ModelShape::Pattern(*shape),
        }
    }
}

/// What the two servers compute for one shape of model and query.
#[derive(Clone, Debug)]
pub struct Program {
    model: PublicModel,
    query: QueryShape,
    model_widths: Vec<u8>,
    query_widths: Vec<u8>,
}

impl Program {
    /// Both servers must run the same operations in the same order. Raise this when they change.
    pub const VERSION: u32 = 1;

    pub fn new(model: PublicModel, query: QueryShape) -> Result<Self, InputError> {
        let shape = model.shape();
        let query_widths = shape.query_widths(query)?;
        Ok(Self { model_widths: shape.widths(), query_widths, model, query })
    }

    pub fn model(&self) -> &PublicModel {
        &self.model
    }

    pub fn query(&self) -> QueryShape {
        self.query
    }

    /// The width in bits of each secret slot.
    pub fn widths(&self, source: Source) -> &[u8] {
        match source {
            Source::Model => &self.model_widths,
            Source::Query => &self.query_widths,
        }
    }

    /// The width of all the slots together.
    pub fn input_bits(&self) -> usize {
        self.model_widths.iter().chain(&self.query_widths).map(|&width| usize::from(width)).sum()
    }

    /// Computes the rows of the result.
    ///
    /// A pathway gives a row for each plan asked for: its state's card, its weight, then its steps'
    /// cards. Cards count from 1, and 0 is a blank. A last row has the key of each card that was
    /// used, and 0 for the others. A pattern gives one number: the errors plus 1, or 0 for no match.
    pub fn run<O: Ops>(&self, ops: &mut O) -> Vec<Vec<O::Word>> {
        match (&self.model, self.query) {
            (PublicModel::Pathway(shape, paths), QueryShape::Reports { days, top }) => {
                treatment::run(ops, shape, paths, days, top)
            }
            (PublicModel::Pattern(shape), QueryShape::Sample { .. }) => {
                vec![vec![gene::run(ops, shape, &self.model_widths, &self.query_widths)]]
            }
            _ => unreachable!("`new` checks that the query suits the model"),
        }
    }
}
