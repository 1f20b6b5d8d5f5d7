//! What a file cannot tell, and the user's answers.

use std::collections::BTreeMap;

use pmed_model::Form;
use serde::{Deserialize, Serialize};

use crate::words::key;

/// The answers so far. Each but `columns` applies only where the file itself leaves a doubt.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Choices {
    pub(crate) date_order: Option<DateOrder>,
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) utc_offset: Option<i32>,
    pub(crate) units: BTreeMap<String, String>,
    columns: BTreeMap<String, Meaning>,
}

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
        match choice {
            Choice::DateOrder(order) => self.date_order = Some(order),
            Choice::DecimalMark(mark) => self.decimal_mark = Some(mark),
            Choice::UtcOffset(minutes) => self.utc_offset = Some(minutes),
            Choice::Unit { measurement, unit } => drop(self.units.insert(measurement, unit)),
            Choice::Column { name, meaning } => drop(self.columns.insert(name, meaning)),
        }
    }

    pub(crate) fn meaning_of(&self, column: &str) -> Option<&Meaning> {
        let by_key = || self.columns.iter().find(|(name, _)| names_column(name, column));
        self.columns.get(column).or_else(|| by_key().map(|(_, meaning)| meaning))
    }
}

impl FromIterator<Choice> for Choices {
    fn from_iter<I: IntoIterator<Item = Choice>>(all: I) -> Self {
        let mut choices = Self::default();
        all.into_iter().for_each(|choice| choices.choose(choice));
        choices
    }
}

pub(crate) fn names_column(name: &str, column: &str) -> bool {
    let by_code = crate::vocabulary::is_loinc(name) && column.split(' ').next() == Some(name);
    by_code || key(name) == key(column)
}

impl Meaning {
    /// Every meaning that a column can have under this form, each with its label.
    pub fn all(form: &Form) -> Vec<(Self, &str)> {
        let mut all = vec![(Self::Ignore, "Not used"), (Self::Date, "Date"), (Self::Time, "Time")];
        all.extend(form.measurements.iter().map(|m| (Self::Measurement(m.id.clone()), &*m.label)));
        if form.measurements.iter().any(|m| crate::Vital::of(m).is_some_and(|v| v.id == "systolic"))
        {
            all.push((Self::BloodPressure, "Blood pressure, like 120/80"));
        }
        if !form.findings.is_empty() {
            all.push((Self::Findings, "A list of findings"));
        }
        all.extend(form.findings.iter().map(|f| (Self::Finding(f.id.clone()), &*f.label)));
        all
    }
}
