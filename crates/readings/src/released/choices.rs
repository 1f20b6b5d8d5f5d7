use pmed_model::Form;
use serde::{Deserialize, Serialize};

use crate::choices::{self, DateOrder, DecimalMark};

/// The answers so far. Each but `columns` applies only where the file itself leaves a doubt.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Choices(pub(super) choices::Choices);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Choice {
    DateOrder(DateOrder),
    DecimalMark(DecimalMark),
    /// Minutes east of UTC where the patient was, for times that a file gives in UTC.
    UtcOffset(i32),
    /// The unit of a measurement's values that have none.
    Unit {
        measurement: String,
        unit: String,
    },
    /// `name` is a [`crate::Column`]'s name, or its LOINC code alone.
    Column {
        name: String,
        meaning: Meaning,
    },
}

/// What a column holds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Meaning {
    Ignore,
    Date,
    Time,
    /// Systolic and diastolic in one cell: 120/80.
    BloodPressure,
    /// A list of the findings that are present.
    Findings,
    /// By id.
    Measurement(String),
    /// Yes or no, for the finding with this id.
    Finding(String),
}

/// A doubt that keeps a file from being used until the user picks an option.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Question {
    pub text: String,
    /// Each in words, with the choice that it stands for.
    pub options: Vec<(String, Choice)>,
}

impl Choices {
    pub fn choose(&mut self, choice: Choice) {
        self.0.choose(match choice {
            Choice::DateOrder(order) => choices::Choice::DateOrder(order),
            Choice::DecimalMark(mark) => choices::Choice::DecimalMark(mark),
            Choice::UtcOffset(minutes) => choices::Choice::UtcOffset(minutes),
            Choice::Unit { measurement, unit } => choices::Choice::Unit { measurement, unit },
            Choice::Column { name, meaning } => {
                choices::Choice::Column { name, meaning: meaning.into() }
            }
        });
    }
}

impl FromIterator<Choice> for Choices {
    fn from_iter<I: IntoIterator<Item = Choice>>(all: I) -> Self {
        let mut choices = Self::default();
        all.into_iter().for_each(|choice| choices.choose(choice));
        choices
    }
}

impl From<Meaning> for choices::Meaning {
    fn from(meaning: Meaning) -> Self {
        match meaning {
            Meaning::Ignore => Self::Ignore,
            Meaning::Date => Self::Date,
            Meaning::Time => Self::Time,
            Meaning::BloodPressure => Self::BloodPressure,
            Meaning::Findings => Self::Findings,
            Meaning::Measurement(id) => Self::Measurement(id),
            Meaning::Finding(id) => Self::Finding(id),
        }
    }
}

impl Meaning {
    /// Every meaning that a column can have under this form, each with its label.
    pub fn all(form: &Form) -> Vec<(Self, &str)> {
        let whole = form.clone().into();
        let with_label = |(meaning, _)| {
            let label = match &meaning {
                choices::Meaning::Measurement(id) => {
                    &form.measurements.iter().find(|it| it.id == *id)?.label
                }
                choices::Meaning::Finding(id) => {
                    &form.findings.iter().find(|it| it.id == *id)?.label
                }
                other => other.label()?,
            };
            Some((Self::of(meaning)?, label))
        };
        choices::Meaning::all(&whole).into_iter().filter_map(with_label).collect()
    }

    pub(super) fn of(meaning: choices::Meaning) -> Option<Self> {
        Some(match meaning {
            choices::Meaning::Ignore => Self::Ignore,
            choices::Meaning::Date => Self::Date,
            choices::Meaning::Time => Self::Time,
            choices::Meaning::UtcOffset => return None,
            choices::Meaning::BloodPressure => Self::BloodPressure,
            choices::Meaning::Findings => Self::Findings,
            choices::Meaning::Measurement(id) => Self::Measurement(id),
            choices::Meaning::Finding(id) => Self::Finding(id),
        })
    }
}

impl Question {
    /// With the options that these types can express.
    pub(super) fn of(question: &choices::Question) -> Self {
        let option = |(label, choice): &(String, choices::Choice)| {
            let choice = match choice.clone() {
                choices::Choice::DateOrder(order) => Choice::DateOrder(order),
                choices::Choice::DecimalMark(mark) => Choice::DecimalMark(mark),
                choices::Choice::UtcOffset(minutes) => Choice::UtcOffset(minutes),
                choices::Choice::Unit { measurement, unit } => Choice::Unit { measurement, unit },
                choices::Choice::Column { name, meaning } => {
                    Choice::Column { name, meaning: Meaning::of(meaning)? }
                }
                choices::Choice::Only { .. } => return None,
            };
            Some((label.clone(), choice))
        };
        Self {
            text: question.text.clone(),
            options: question.options.iter().filter_map(option).collect(),
        }
    }
}
