//! What pathways and patterns have in common.

use serde::{Deserialize, Serialize};

use crate::{
    Form, GeneMatch, InputError, Pathway, Pattern, PatternForm, Plan, QueryShape, Reports, Sample,
    parse_json,
};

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

/// What a patient gets back.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Answer {
    Plans { plans: Vec<Plan> },
    Gene(GeneMatch),
}

impl Model {
    /// Reads a pathway or a pattern file, as its `format` says. It is not yet checked.
    pub fn from_json(bytes: &[u8]) -> Result<Self, InputError> {
        #[derive(Deserialize)]
        #[serde(expecting = "a pathway or a pattern: an object with a \"format\"")]
        struct Header {
            format: Option<String>,
        }
        let known = format!("{:?} or {:?}", Pathway::FORMAT, Pattern::FORMAT);
        match parse_json::<Header>(bytes)?.format.as_deref() {
            Some(Pathway::FORMAT) => parse_json(bytes).map(Self::Pathway),
            Some(Pattern::FORMAT) => parse_json(bytes).map(Self::Pattern),
            Some(other) => Err(InputError::Syntax(format!(
                "format {other:?} is not one that this version reads; use {known}"
            ))),
            None => Err(InputError::Syntax(format!(
                "this is not a pathway or a pattern: it has no \"format\" of {known}"
            ))),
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
        Ok(match self {
            Self::Pathway(pathway) => Intake::Pathway(pathway.checked()?.pathway().form()),
            Self::Pattern(pattern) => Intake::Pattern(pattern.form()?),
        })
    }

    /// The answer, computed in the clear.
    pub fn answer(&self, input: &Input) -> Result<Answer, InputError> {
        match (self, input) {
            (Self::Pathway(pathway), Input::Reports { reports, top }) => {
                Ok(Answer::Plans { plans: pathway.checked()?.plans(reports, *top)? })
            }
            (Self::Pattern(pattern), Input::Sample(sample)) => {
                pattern.answer(sample).map(Answer::Gene)
            }
            _ => Err(wrong_kind()),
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
        match (self, input) {
            (Self::Pathway(form), Input::Reports { reports, top }) => {
                let days = reports.reports.len();
                crate::shape::check_top(*top)?;
                let slots = form.slots(reports)?;
                let widths =
                    crate::shape::report_widths(form.measurements.len(), form.findings.len(), days);
                Ok((QueryShape::Reports { days, top: *top }, slots, widths))
            }
            (Self::Pattern(form), Input::Sample(sample)) => {
                crate::gene::check_sample_length(sample.len(), form.max_bases)?;
                let shape = QueryShape::Sample { bases: sample.len() };
                Ok((shape, sample.slots(), Sample::widths(sample.len())))
            }
            _ => Err(wrong_kind()),
        }
    }
}

pub(crate) fn wrong_kind() -> InputError {
    InputError::Value("a pathway takes readings and a pattern takes a DNA sample".into())
}
