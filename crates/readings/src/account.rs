//! What was read from one file, and what was not.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use chrono::{NaiveDate, NaiveTime};
use pmed_model::Number;
use pmed_model::v2::Reports;
use pmed_model::words::count;
use serde::{Deserialize, Serialize};

use crate::choices::{Meaning, Question, names_column};

/// One file's most recent days. [`crate::v2::merge`] makes reports of them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FileReadings {
    pub name: String,
    /// In words: "Dexcom Clarity export".
    pub format: String,
    /// While there is one, the file cannot be used.
    pub questions: Vec<Question>,
    /// Why the file holds nothing usable, and what was looked for.
    pub unusable: Option<String>,
    /// What was read, and from where.
    pub sources: Vec<Source>,
    pub notes: Vec<Note>,
    /// A table's columns, and the kinds of observation in a long table or a FHIR file.
    pub columns: Vec<Column>,
    /// Whether days were taken from times in UTC, for want of a [`crate::v2::Choice::UtcOffset`].
    pub needs_utc_offset: bool,
    pub(crate) days: BTreeMap<NaiveDate, Day>,
    pub(crate) faults: Vec<Fault>,
    pub(crate) is_reports_file: bool,
    pub(crate) patient: Option<String>,
    /// The newest value of each lasting measurement by id, with its day.
    pub(crate) lasting: BTreeMap<String, (NaiveDate, Number)>,
    /// A reports file's profile, with no reports.
    pub(crate) profile: Reports,
    /// The newest day of which it says what findings there were.
    pub(crate) findings_until: Option<NaiveDate>,
    /// The ids of its FHIR observations, and of those that it takes back.
    pub(crate) records: Vec<String>,
    pub(crate) withdrawn: BTreeSet<String>,
    /// The same for all files of one format with the same headings.
    pub(crate) layout: String,
}

/// The readings of one measurement, or the days with one finding, that one column gave.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Source {
    /// The pathway's.
    pub label: String,
    pub column: String,
    pub readings: usize,
    pub first: NaiveDate,
    pub last: NaiveDate,
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { label, column, first, last, .. } = self;
        write!(f, "{label} from \"{column}\": {}, ", count(self.readings, "reading"))?;
        if first == last { write!(f, "on {last}") } else { write!(f, "{first} to {last}") }
    }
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
#[non_exhaustive]
pub struct Column {
    pub name: String,
    pub meaning: Meaning,
    /// One of its cells, to know it by.
    pub example: String,
    /// Why it gives no readings, or what it is used for instead.
    pub reason: Option<String>,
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
    pub(crate) measurement: u16,
    pub(crate) time: Option<NaiveTime>,
    /// In the pathway's unit, not rounded.
    #[serde(with = "digits")]
    pub(crate) value: Number,
    /// Its place among the file's `records`, from 1, or 0 if it has no id.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) record: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) revision: Revision,
    /// Whether a reports file says that it is real, however extreme.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) confirmed: bool,
}

/// A laboratory's result replaces those before it in this order.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub(crate) enum Revision {
    Preliminary,
    #[default]
    Final,
    Corrected,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// A reading that is there but cannot be used, so that leaving it out could change the answer.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Fault {
    pub(crate) date: Option<NaiveDate>,
    pub(crate) text: String,
}

impl FileReadings {
    /// Whether [`crate::v2::merge`] takes it.
    pub fn is_ready(&self) -> bool {
        self.questions.is_empty() && self.unusable.is_none()
    }

    pub(crate) fn record_of(&self, reading: &Reading) -> Option<&str> {
        self.records.get(reading.record.checked_sub(1)? as usize).map(String::as_str)
    }

    /// The first and last of the days that were kept.
    pub fn period(&self) -> Option<(NaiveDate, NaiveDate)> {
        Some((*self.days.keys().next()?, *self.days.keys().next_back()?))
    }
}

impl Column {
    /// Whether `name`, in a [`crate::v2::Choice::Column`], means this column.
    pub fn is_called(&self, name: &str) -> bool {
        names_column(name, &self.name)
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
