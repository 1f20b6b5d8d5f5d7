use serde::{Deserialize, Serialize};

use super::form::{Form, Reports};
use super::pathway::Pathway;
use crate::answer::{self, Plan};
use crate::error::InputError;
use crate::gene::{GeneMatch, Pattern, PatternForm, PatternShape, Sample};
use crate::json::parse_json;
use crate::model::{self, format_of, not_a_pathway};
use crate::shape::{self, PathwayShape, QueryShape};

/// What a hospital publishes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Model {
    Pathway(Pathway),
    Pattern(Pattern),
}

/// What a certified patient is told of a model.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Intake {
    Pathway(Form),
    Pattern(PatternForm),
}

/// What a patient asks.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Input {
    Reports { reports: Reports, top: usize },
    Sample(Sample),
}

/// What a patient gets back. Format 2's JSON is refused, so that its plans never come alone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, try_from = "WrittenAnswer")]
pub enum Answer {
    Plans { plans: Vec<Plan> },
    Gene(GeneMatch),
}

#[derive(Deserialize)]
#[serde(untagged)]
enum WrittenAnswer {
    Plans { plans: Vec<Plan>, alerts: Option<serde::de::IgnoredAny> },
    Gene(GeneMatch),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum ModelShape {
    Pathway(PathwayShape),
    Pattern(PatternShape),
}

impl Model {
    /// Reads a pathway or a pattern file, as its `format` says. It is not yet checked.
    pub fn from_json(bytes: &[u8]) -> Result<Self, InputError> {
        match format_of(bytes)? {
            Pathway::FORMAT => parse_json(bytes).map(Self::Pathway),
            Pattern::FORMAT => parse_json(bytes).map(Self::Pattern),
            _ => Err(InputError::Upgrade),
        }
    }

    pub fn title(&self) -> &str {
        match self {
            Self::Pathway(pathway) => &pathway.title,
            Self::Pattern(pattern) => &pattern.title,
        }
    }

    /// Checks the model and returns what its patients are told.
    pub fn intake(&self) -> Result<Intake, InputError> {
        model::Model::from(self.clone()).intake()?.try_into()
    }

    /// The answer, computed in the clear.
    pub fn answer(&self, input: &Input) -> Result<Answer, InputError> {
        model::Model::from(self.clone()).answer(&input.clone().into())?.try_into()
    }
}

impl Pathway {
    /// Reads a pathway file. It is not yet checked.
    pub fn from_json(bytes: &[u8]) -> Result<Self, InputError> {
        match Model::from_json(bytes)? {
            Model::Pathway(pathway) => Ok(pathway),
            Model::Pattern(_) => Err(not_a_pathway()),
        }
    }
}

impl Intake {
    pub fn title(&self) -> &str {
        match self {
            Self::Pathway(form) => &form.title,
            Self::Pattern(form) => &form.title,
        }
    }

    /// Checks an input and returns its public shape, and its secret slots with their widths.
    pub fn slots(&self, input: &Input) -> Result<(QueryShape, Vec<u128>, Vec<u8>), InputError> {
        let encoded = model::Intake::from(self.clone()).encode(&input.clone().into())?;
        Ok((encoded.shape, encoded.slots, encoded.widths))
    }
}

impl ModelShape {
    /// Checks a shape that came from outside against the limits. Call it before anything else.
    pub fn check(&self) -> Result<(), InputError> {
        shape::ModelShape::from(self.clone()).check()
    }

    /// The width in bits of each of the model's slots.
    pub fn widths(&self) -> Vec<u8> {
        shape::ModelShape::from(self.clone()).widths()
    }

    /// Checks a query's shape against this model and returns the width of each of its slots.
    pub fn query_widths(&self, query: QueryShape) -> Result<Vec<u8>, InputError> {
        shape::ModelShape::from(self.clone()).query_widths(query)
    }
}

impl From<Model> for model::Model {
    fn from(old: Model) -> Self {
        match old {
            Model::Pathway(pathway) => Self::Pathway(pathway.into()),
            Model::Pattern(pattern) => Self::Pattern(pattern),
        }
    }
}

impl TryFrom<model::Model> for Model {
    type Error = InputError;

    fn try_from(new: model::Model) -> Result<Self, InputError> {
        match new {
            model::Model::Pathway(pathway) => pathway.try_into().map(Self::Pathway),
            model::Model::Pattern(pattern) => Ok(Self::Pattern(pattern)),
        }
    }
}

impl From<Intake> for model::Intake {
    fn from(old: Intake) -> Self {
        match old {
            Intake::Pathway(form) => Self::Pathway(form.into()),
            Intake::Pattern(form) => Self::Pattern(form),
        }
    }
}

impl TryFrom<model::Intake> for Intake {
    type Error = InputError;

    fn try_from(new: model::Intake) -> Result<Self, InputError> {
        match new {
            model::Intake::Pathway(form) => form.try_into().map(Self::Pathway),
            model::Intake::Pattern(form) => Ok(Self::Pattern(form)),
        }
    }
}

impl From<Input> for model::Input {
    fn from(old: Input) -> Self {
        match old {
            Input::Reports { reports, top } => Self::Reports(reports.question(top)),
            Input::Sample(sample) => Self::Sample(sample),
        }
    }
}

impl From<Answer> for answer::Answer {
    fn from(old: Answer) -> Self {
        match old {
            Answer::Plans { plans } => Self::Plans { plans },
            Answer::Gene(found) => Self::Gene(found),
        }
    }
}

impl TryFrom<answer::Answer> for Answer {
    type Error = InputError;

    fn try_from(new: answer::Answer) -> Result<Self, InputError> {
        match new {
            answer::Answer::Plans { plans } => Ok(Self::Plans { plans }),
            answer::Answer::Gene(found) => Ok(Self::Gene(found)),
            answer::Answer::Assessment(_) => Err(InputError::Upgrade),
        }
    }
}

impl TryFrom<WrittenAnswer> for Answer {
    type Error = InputError;

    fn try_from(written: WrittenAnswer) -> Result<Self, InputError> {
        match written {
            WrittenAnswer::Plans { plans, alerts: None } => Ok(Self::Plans { plans }),
            WrittenAnswer::Plans { .. } => Err(InputError::Upgrade),
            WrittenAnswer::Gene(found) => Ok(Self::Gene(found)),
        }
    }
}

impl From<ModelShape> for shape::ModelShape {
    fn from(old: ModelShape) -> Self {
        match old {
            ModelShape::Pathway(shape) => Self::Pathway(shape),
            ModelShape::Pattern(shape) => Self::Pattern(shape),
        }
    }
}

impl shape::ModelShape {
    /// The graph or the pattern alone. It does not describe a format 2 pathway's numbers.
    pub fn without_rules(self) -> ModelShape {
        match self {
            Self::Pathway(graph) | Self::Pathway2 { graph, .. } => ModelShape::Pathway(graph),
            Self::Pattern(shape) => ModelShape::Pattern(shape),
        }
    }
}

impl TryFrom<shape::ModelShape> for ModelShape {
    type Error = InputError;

    fn try_from(new: shape::ModelShape) -> Result<Self, InputError> {
        match new {
            shape::ModelShape::Pathway(shape) => Ok(Self::Pathway(shape)),
            shape::ModelShape::Pattern(shape) => Ok(Self::Pattern(shape)),
            shape::ModelShape::Pathway2 { .. } => Err(InputError::Upgrade),
        }
    }
}
