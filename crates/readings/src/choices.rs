//! What a file cannot tell, and the user's answers.

use std::collections::{BTreeMap, BTreeSet};

use pmed_model::v2::Form;
use serde::{Deserialize, Serialize};

use crate::catalogue::{Vital, same_unit};
use crate::words::{is_loinc, key};

/// How the question starts where a column names more than one person.
pub(crate) const SEVERAL_PATIENTS: &str = "The file is about several patients";

/// The answers so far. Dates, marks and units apply only where the file itself leaves a doubt.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Choices {
    pub(crate) date_order: Option<DateOrder>,
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) utc_offset: Option<i32>,
    pub(crate) units: BTreeMap<String, String>,
    columns: BTreeMap<String, Meaning>,
    #[serde(default)]
    only: BTreeMap<String, BTreeSet<String>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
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
    /// `name` is a [`crate::v2::Column`]'s name, or its LOINC code alone.
    Column {
        name: String,
        meaning: Meaning,
    },
    /// Only the rows with this value in the column `name` count. Several for one column add up.
    Only {
        name: String,
        value: String,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
    YearFirst,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// What a column holds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Meaning {
    Ignore,
    Date,
    Time,
    /// The patient's offset from the times in the file, which are in UTC.
    UtcOffset,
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
#[non_exhaustive]
pub struct Question {
    pub text: String,
    /// Each in words, with the choice that it stands for.
    pub options: Vec<(String, Choice)>,
}

impl Question {
    /// The one option that `given` picks, in whichever spelling.
    pub fn answer_among(&self, given: &[Choice]) -> Option<&(String, Choice)> {
        use Choice::{Column, Only, Unit};
        let is_same = |given: &Choice, option: &Choice| match (given, option) {
            (Unit { measurement, unit }, Unit { measurement: id, unit: other }) => {
                measurement == id && same_unit(unit, other)
            }
            (Column { name, meaning }, Column { name: column, meaning: other }) => {
                names_column(name, column) && meaning == other
            }
            (Only { name, value }, Only { name: column, value: other }) => {
                names_column(name, column) && key(value) == key(other)
            }
            _ => given == option,
        };
        let mut picked =
            self.options.iter().filter(|(_, option)| given.iter().any(|it| is_same(it, option)));
        picked.next().filter(|_| picked.next().is_none())
    }
}

impl Choices {
    pub fn choose(&mut self, choice: Choice) {
        match choice {
            Choice::DateOrder(order) => self.date_order = Some(order),
            Choice::DecimalMark(mark) => self.decimal_mark = Some(mark),
            Choice::UtcOffset(minutes) => self.utc_offset = Some(minutes),
            Choice::Unit { measurement, unit } => drop(self.units.insert(measurement, unit)),
            Choice::Column { name, meaning } => drop(self.columns.insert(name, meaning)),
            Choice::Only { name, value } => drop(self.only.entry(name).or_default().insert(value)),
        }
    }

    pub(crate) fn meaning_of(&self, column: &str) -> Option<&Meaning> {
        for_column(&self.columns, column)
    }

    pub(crate) fn only(&self, column: &str) -> Option<&BTreeSet<String>> {
        for_column(&self.only, column)
    }
}

fn for_column<'a, T>(by_name: &'a BTreeMap<String, T>, column: &str) -> Option<&'a T> {
    let by_key = || by_name.iter().find(|(name, _)| names_column(name, column));
    by_name.get(column).or_else(|| by_key().map(|(_, chosen)| chosen))
}

impl FromIterator<Choice> for Choices {
    fn from_iter<I: IntoIterator<Item = Choice>>(all: I) -> Self {
        let mut choices = Self::default();
        all.into_iter().for_each(|choice| choices.choose(choice));
        choices
    }
}

pub(crate) fn names_column(name: &str, column: &str) -> bool {
    let by_code = is_loinc(name) && column.split(' ').next() == Some(name);
    by_code || key(name) == key(column)
}

impl Meaning {
    /// Every meaning that a column can have under this form, each with its label.
    pub fn all(form: &Form) -> Vec<(Self, &str)> {
        let own = |meaning: Self| meaning.label().map(|label| (meaning, label));
        let mut all: Vec<_> = [Self::Ignore, Self::Date, Self::Time, Self::UtcOffset]
            .into_iter()
            .filter_map(own)
            .collect();
        let mut asked = form.measurements.iter().filter(|it| it.formula.is_none());
        all.extend(asked.clone().map(|it| (Self::Measurement(it.id.clone()), &*it.label)));
        if asked.any(|it| Vital::for_measurement(it).is_some_and(|vital| vital.id == "systolic")) {
            all.extend(own(Self::BloodPressure));
        }
        let daily = form.findings.iter().filter(|it| !it.once);
        all.extend(daily.clone().next().and(own(Self::Findings)));
        all.extend(daily.map(|it| (Self::Finding(it.id.clone()), &*it.label)));
        all
    }

    /// `None` for those that have the pathway's label.
    pub(crate) fn label(&self) -> Option<&'static str> {
        Some(match self {
            Self::Ignore => "Not used",
            Self::Date => "Date",
            Self::Time => "Time",
            Self::UtcOffset => "Offset from times in UTC",
            Self::BloodPressure => "Blood pressure, like 120/80",
            Self::Findings => "A list of findings",
            Self::Measurement(_) | Self::Finding(_) => return None,
        })
    }
}
