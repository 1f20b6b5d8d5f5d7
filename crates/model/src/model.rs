//! What pathways and patterns have in common.

use serde::{Deserialize, Serialize};

use crate::answer::{Answer, Card};
use crate::error::{InputError, wrong_kind};
use crate::form::Form;
use crate::gene::{Pattern, PatternForm, Sample, check_sample_length};
use crate::json::parse_json;
use crate::limits;
use crate::pathway::Pathway;
use crate::reports::{Question, Sent};
use crate::shape::{ModelShape, QueryShape, check_top};

/// What a hospital publishes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "models are few, and matched by their variant")]
pub enum Model {
    Pathway(Pathway),
    Pattern(Pattern),
}

/// What a certified patient is told of a model.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "TaggedIntake", into = "TaggedIntake")]
#[non_exhaustive]
pub enum Intake {
    Pathway(Form),
    Pattern(PatternForm),
}

/// Format 2 has a tag of its own, since a format 1 reader would pass over its new fields.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum TaggedIntake {
    Pathway(Form),
    Pathway2(Form),
    Pattern(PatternForm),
}

/// What a patient asks.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Input {
    Reports(Question),
    Sample(Sample),
}

/// An input, checked and ready to be encrypted.
#[non_exhaustive]
pub struct EncodedInput {
    pub shape: QueryShape,
    pub slots: Vec<u128>,
    pub widths: Vec<u8>,
    /// None for a sample.
    pub sent: Option<Sent>,
}

/// A model, checked and ready to be encrypted.
#[non_exhaustive]
pub struct EncodedModel {
    pub shape: ModelShape,
    pub slots: Vec<u128>,
    /// A pattern has none.
    pub cards: Vec<Card>,
}

impl From<TaggedIntake> for Intake {
    fn from(tagged: TaggedIntake) -> Self {
        match tagged {
            TaggedIntake::Pathway(form) | TaggedIntake::Pathway2(form) => Self::Pathway(form),
            TaggedIntake::Pattern(form) => Self::Pattern(form),
        }
    }
}

impl From<Intake> for TaggedIntake {
    fn from(intake: Intake) -> Self {
        match intake {
            Intake::Pathway(form) if form.is_format_2() => Self::Pathway2(form),
            Intake::Pathway(form) => Self::Pathway(form),
            Intake::Pattern(form) => Self::Pattern(form),
        }
    }
}

/// The `format` of a file, if it is one that this version reads.
pub(crate) fn format_of(bytes: &[u8]) -> Result<&'static str, InputError> {
    #[derive(Deserialize)]
    #[serde(expecting = "a pathway or a pattern: an object with a \"format\"")]
    struct Header {
        format: Option<String>,
    }
    let formats @ [newest, first, pattern] = [Pathway::FORMAT, Pathway::FORMAT_1, Pattern::FORMAT];
    let known = format!("{newest:?}, {first:?} or {pattern:?}");
    let Some(format) = parse_json::<Header>(bytes)?.format else {
        return Err(InputError::Syntax(format!(
            "this is not a pathway or a pattern: it has no \"format\" of {known}"
        )));
    };
    formats.into_iter().find(|known| *known == format).ok_or_else(|| {
        InputError::Syntax(format!(
            "format {format:?} is not one that this version reads; use {known}"
        ))
    })
}

impl Model {
    /// Reads a pathway or a pattern file, as its `format` says. It is not yet checked.
    pub fn from_json(bytes: &[u8]) -> Result<Self, InputError> {
        match format_of(bytes)? {
            Pattern::FORMAT => parse_json(bytes).map(Self::Pattern),
            _ => parse_json(bytes).map(Self::Pathway),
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

    /// `card_keys` gives as many keys as it is asked for.
    pub fn encode<Keys: AsRef<[u128]>>(
        &self,
        card_keys: impl FnOnce(usize) -> Keys,
    ) -> Result<EncodedModel, InputError> {
        Ok(match self {
            Self::Pathway(pathway) => {
                let checked = pathway.checked()?;
                let cards = checked.cards();
                let slots = checked.slots(card_keys(cards.len()).as_ref());
                EncodedModel { shape: checked.shape(), slots, cards }
            }
            Self::Pattern(pattern) => EncodedModel {
                shape: ModelShape::Pattern(pattern.shape()?),
                slots: pattern.slots()?,
                cards: Vec::new(),
            },
        })
    }

    /// The answer, computed in the clear.
    pub fn answer(&self, input: &Input) -> Result<Answer, InputError> {
        match (self, input) {
            (Self::Pathway(pathway), Input::Reports(question)) => {
                pathway.checked()?.answer(question)
            }
            (Self::Pattern(pattern), Input::Sample(sample)) => {
                pattern.answer(sample).map(Answer::Gene)
            }
            _ => Err(wrong_kind()),
        }
    }
}

impl Pathway {
    /// Reads a pathway file of either format. It is not yet checked.
    pub fn from_json(bytes: &[u8]) -> Result<Self, InputError> {
        match Model::from_json(bytes)? {
            Model::Pathway(pathway) => Ok(pathway),
            Model::Pattern(_) => Err(not_a_pathway()),
        }
    }
}

pub(crate) fn not_a_pathway() -> InputError {
    InputError::Value("this is a DNA pattern, not a pathway".into())
}

impl Intake {
    pub fn title(&self) -> &str {
        match self {
            Self::Pathway(form) => &form.title,
            Self::Pattern(form) => &form.title,
        }
    }

    /// None for a pattern.
    pub fn form(&self) -> Option<&Form> {
        match self {
            Self::Pathway(form) => Some(form),
            Self::Pattern(_) => None,
        }
    }

    /// Checks a form that came from outside.
    pub fn check(&self) -> Result<(), InputError> {
        match self {
            Self::Pathway(form) => form.check(),
            Self::Pattern(form) if (1..=limits::SAMPLE_BASES).contains(&form.max_bases) => Ok(()),
            Self::Pattern(_) => {
                Err(InputError::Value("the form is not valid: no sample has its length".into()))
            }
        }
    }

    pub fn encode(&self, input: &Input) -> Result<EncodedInput, InputError> {
        match (self, input) {
            (Self::Pathway(form), Input::Reports(question)) => {
                check_top(question.top)?;
                let sent = form.prepare(question)?;
                let (days, slots, widths) = form.slots(&sent);
                let shape = QueryShape::Reports { days, top: question.top };
                Ok(EncodedInput { shape, slots, widths, sent: Some(sent) })
            }
            (Self::Pattern(form), Input::Sample(sample)) => {
                check_sample_length(sample.len(), form.max_bases)?;
                let (shape, widths) =
                    (QueryShape::Sample { bases: sample.len() }, Sample::widths(sample.len()));
                Ok(EncodedInput { shape, slots: sample.slots(), widths, sent: None })
            }
            _ => Err(wrong_kind()),
        }
    }
}
