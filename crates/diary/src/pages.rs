//! A diary as it is stored.

use std::collections::BTreeMap;
use std::fmt;

use chrono::{NaiveDate, NaiveTime};
use pmed_model::v2::{Fact, Finding, Form, Measurement, Number, Reading};
use serde::{Deserialize, Serialize};

/// All that a patient has recorded for one service, under every version of its form.
///
/// Each entry keeps the question that it answered and the unit that it was given in.
#[derive(Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Diary {
    pub(crate) form: Option<Form>,
    /// Entries name these two by position, so they only grow.
    pub(crate) measurements: Vec<Measurement>,
    pub(crate) findings: Vec<Finding>,
    /// The latest given comes last.
    pub(crate) profile: Vec<Lasting>,
    pub(crate) days: BTreeMap<NaiveDate, Page>,
    /// In format 1, how many days the last import would have sent.
    pub(crate) imported_days: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Column {
    Measurement(usize),
    Finding(usize),
}

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Lasting {
    pub(crate) column: Column,
    pub(crate) fact: Option<StoredFact>,
    /// What a file last said. A file that only repeats it does not undo the patient's correction.
    pub(crate) imported: Option<StoredFact>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum StoredFact {
    Value(Digits, bool),
    Answer(bool),
}

#[derive(Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Page {
    #[serde(rename = "r")]
    pub(crate) entries: Vec<Entry>,
    /// By column. A finding that is not here was not asked about.
    #[serde(rename = "f")]
    pub(crate) findings: BTreeMap<usize, Noted>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Row", into = "Row")]
pub(crate) struct Entry {
    pub(crate) column: usize,
    pub(crate) reading: Reading,
    pub(crate) standing: Standing,
    /// Of the edit that made it or struck it out; 0 if none did.
    pub(crate) edit: u32,
}

/// What is taken out stays here, so that importing its file again does not bring it back.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Standing {
    #[serde(rename = "k")]
    Kept,
    #[serde(rename = "s")]
    Struck,
    /// With its whole day, which can be restored.
    #[serde(rename = "d")]
    Deleted,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Noted {
    #[serde(rename = "y")]
    Yes,
    #[serde(rename = "n")]
    No,
    #[serde(rename = "s")]
    Struck,
    #[serde(rename = "dy")]
    DeletedYes,
    #[serde(rename = "dn")]
    DeletedNo,
}

/// A number as text, since a JSON float would cut a converted reading short.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Digits(Number);

/// A sensor gives hundreds of these a day, so their fields go unnamed.
#[derive(Serialize, Deserialize)]
struct Row(usize, Digits, Option<NaiveTime>, u8, Standing, u32);

impl Diary {
    /// The form that it was last written under, for when the service's own is refused.
    pub fn form(&self) -> Option<&Form> {
        self.form.as_ref()
    }

    /// In format 1, how many days a query from the last imported files would have sent.
    pub fn imported_days(&self) -> Option<usize> {
        self.imported_days
    }
}

impl fmt::Debug for Diary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Diary").finish_non_exhaustive()
    }
}

fn reading(Digits(value): Digits, time: Option<NaiveTime>, confirmed: bool) -> Reading {
    let mut reading = Reading::new(value, time);
    reading.confirmed = confirmed;
    reading
}

impl From<Row> for Entry {
    fn from(Row(column, value, time, confirmed, standing, edit): Row) -> Self {
        Self { column, reading: reading(value, time, confirmed != 0), standing, edit }
    }
}

impl From<Entry> for Row {
    fn from(Entry { column, reading, standing, edit }: Entry) -> Self {
        Self(column, Digits(reading.value), reading.time, reading.confirmed.into(), standing, edit)
    }
}

impl TryFrom<String> for Digits {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse().map(Self).map_err(|_| "a reading is not a number")
    }
}

impl From<Digits> for String {
    fn from(Digits(number): Digits) -> Self {
        number.to_string()
    }
}

impl StoredFact {
    pub(crate) fn of(fact: Fact) -> Option<Self> {
        match fact {
            Fact::Value(reading) => Some(Self::Value(Digits(reading.value), reading.confirmed)),
            Fact::Answer(answer) => Some(Self::Answer(answer)),
            _ => None,
        }
    }

    pub(crate) fn fact(self) -> Fact {
        match self {
            Self::Value(value, confirmed) => Fact::Value(reading(value, None, confirmed)),
            Self::Answer(answer) => Fact::Answer(answer),
        }
    }
}
