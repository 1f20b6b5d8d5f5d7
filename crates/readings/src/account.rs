//! What was read from one file, and what was not.

use std::collections::{BTreeMap, BTreeSet};

use chrono::{NaiveDate, NaiveTime};
use pmed_model::Number;
use serde::{Deserialize, Serialize};

use crate::{Meaning, Question};

/// One file's most recent days. [`crate::merge`] makes reports of them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct FileReadings {
    pub name: String,
    /// In words: "Dexcom Clarity export".
    pub format: String,
    /// While there is one, the file cannot be used.
    pub questions: Vec<Question>,
    /// Why the file holds nothing usable, and what was looked for.
    pub unusable: Option<String>,
    pub notes: Vec<Note>,
    /// A table's columns, and the kinds of observation in a long table or a FHIR file.
    pub columns: Vec<Column>,
    /// Whether days were taken from times in UTC, for want of a [`crate::Choice::UtcOffset`].
    pub needs_utc_offset: bool,
    pub(crate) days: BTreeMap<NaiveDate, Day>,
    pub(crate) faults: Vec<Fault>,
    pub(crate) is_reports_file: bool,
    pub(crate) patient: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Note {
    pub kind: NoteKind,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum NoteKind {
    Warning,
    Converted,
    /// Something that the file does not state, and that only one reading of it fits.
    Assumed,
    Skipped,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Column {
    pub name: String,
    pub meaning: Meaning,
    /// One of its cells, to know it by.
    pub example: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Day {
    pub(crate) readings: Vec<Reading>,
    /// By position in the form.
    pub(crate) findings: BTreeSet<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Reading {
    /// By position in the form.
    pub(crate) measurement: usize,
    pub(crate) time: Option<NaiveTime>,
    /// In the pathway's unit, not rounded.
    #[serde(with = "digits")]
    pub(crate) value: Number,
}

/// A reading that is there but cannot be used, so that leaving it out could change the answer.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Fault {
    pub(crate) date: Option<NaiveDate>,
    pub(crate) text: String,
}

impl FileReadings {
    /// Whether [`crate::merge`] takes it.
    pub fn is_ready(&self) -> bool {
        self.questions.is_empty() && self.unusable.is_none()
    }

    /// The first and last of the days that were kept.
    pub fn period(&self) -> Option<(NaiveDate, NaiveDate)> {
        Some((*self.days.keys().next()?, *self.days.keys().next_back()?))
    }
}

impl Column {
    /// Whether `name`, in a [`crate::Choice::Column`], means this column.
    pub fn is_called(&self, name: &str) -> bool {
        crate::choices::names_column(name, &self.name)
    }
}

impl NoteKind {
    pub fn label(self) -> &'static str {
        match self {
            Self::Warning => "Warning",
            Self::Converted => "Converted",
            Self::Assumed => "Assumed",
            Self::Skipped => "Skipped",
        }
    }
}

/// Keeps every digit on the way out of the browser's worker, which a JSON number would not.
mod digits {
    use pmed_model::Number;
    use serde::{Deserialize, Deserializer, Serializer, de};

    pub(super) fn serialize<S: Serializer>(value: &Number, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(value)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Number, D::Error> {
        String::deserialize(from)?.parse().map_err(de::Error::custom)
    }
}
