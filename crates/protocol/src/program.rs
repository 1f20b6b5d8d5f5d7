use pmed_model::{InputError, QueryShape};

use crate::public::{Graph, PublicModel};
use crate::{Ops, Source, gene, treatment};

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
    pub const VERSION: u32 = 3;

    pub fn new(model: impl Into<PublicModel>, query: QueryShape) -> Result<Self, InputError> {
        let model = model.into();
        let shape = model.shape();
        let query_widths = shape.query_widths(query)?;
        if let (Graph::Pathway(graph, paths), QueryShape::Reports { days, .. }) =
            (&model.graph, query)
        {
            paths.check_days(graph, days)?;
        }
        Ok(Self { model_widths: shape.widths(), query_widths, model, query })
    }

    /// The graph or the pattern, without format 2's rules.
    pub fn model(&self) -> &Graph {
        &self.model.graph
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

    /// Computes the rows of the result, which [`pmed_model::v2::Answer::from_rows`] reads.
    pub fn run<O: Ops>(&self, ops: &mut O) -> Vec<Vec<O::Word>> {
        match (&self.model.graph, self.query) {
            (Graph::Pathway(shape, paths), QueryShape::Reports { days, top }) => {
                treatment::run(ops, shape, self.model.rules.as_ref(), paths, days, top)
            }
            (Graph::Pattern(shape), QueryShape::Sample { .. }) => {
                vec![vec![gene::run(ops, shape, &self.model_widths, &self.query_widths)]]
            }
            _ => unreachable!("`new` checks that the query suits the model"),
        }
    }
}
