use std::collections::BTreeMap;
use std::io::{Read, Seek};

use chrono::NaiveDate;
use pmed_model::{Form, InputError, Reports, v2};
use serde::{Deserialize, Serialize};

use super::choices::{Choices, Meaning, Question};
use crate::account::{self, Note};
use crate::choices::{SEVERAL_PATIENTS, names_column};
use crate::remarks::{Given, on_days, on_omissions};
use crate::sample::{self, SampleFile};

/// One file's most recent days. [`merge`] makes reports of them.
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
    whole: account::FileReadings,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Column {
    pub name: String,
    pub meaning: Meaning,
    /// One of its cells, to know it by.
    pub example: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Merged {
    pub reports: Reports,
    /// How many readings each value stands for, by day and measurement id.
    pub counts: BTreeMap<(NaiveDate, String), usize>,
    /// Readings of these days that cannot be used. The reports lack them, which the user has to accept.
    pub faults: Vec<String>,
    pub warnings: Vec<String>,
}

/// What a web page asks of a worker that reads files.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ReadRequest {
    /// For [`read_file`].
    Readings { form: Form, choices: Choices },
    /// For [`read_sample`].
    Sample { max_bases: usize, record: Option<String> },
}

impl FileReadings {
    /// Whether [`merge`] takes it.
    pub fn is_ready(&self) -> bool {
        self.questions.is_empty() && self.unusable.is_none()
    }

    /// The first and last of the days that were kept.
    pub fn period(&self) -> Option<(NaiveDate, NaiveDate)> {
        self.whole.period()
    }
}

impl Column {
    /// Whether `name`, in a [`crate::Choice::Column`], means this column.
    pub fn is_called(&self, name: &str) -> bool {
        names_column(name, &self.name)
    }
}

/// Reads the most recent days of a table, a device's export, FHIR, Apple Health or a reports file.
///
/// `Err` means that no choice could help. Otherwise see [`FileReadings::is_ready`].
pub fn read_file(
    name: &str,
    source: impl Read + Seek,
    form: &Form,
    choices: &Choices,
) -> Result<FileReadings, InputError> {
    let whole = crate::file::read_file(name, source, &form.clone().into(), &choices.0)?;
    // These types have no way to pick one patient's rows.
    let mut texts = whole.questions.iter().filter_map(|it| it.text.strip_prefix(SEVERAL_PATIENTS));
    if let Some((who, _)) = texts.find_map(|text| text.rsplit_once(". ")) {
        return Err(InputError::Value(format!(
            "the file is about several patients{who}; give a file with one patient's readings"
        )));
    }
    let column = |it: &account::Column| Column {
        name: it.name.clone(),
        meaning: Meaning::of(it.meaning.clone()).unwrap_or(Meaning::Ignore),
        example: it.example.clone(),
    };
    Ok(FileReadings {
        name: whole.name.clone(),
        format: whole.format.clone(),
        questions: whole.questions.iter().map(Question::of).collect(),
        unusable: whole.unusable.clone(),
        notes: whole.notes.clone(),
        columns: whole.columns.iter().map(column).collect(),
        needs_utc_offset: whole.needs_utc_offset,
        whole,
    })
}

/// The last `days` days with data in those of `files` that are ready, all read under `form`.
///
/// By default that is [`crate::DEFAULT_DAYS`], or the whole of a reports file.
pub fn merge(form: &Form, files: &[&FileReadings], days: Option<usize>) -> Merged {
    let form: v2::Form = form.clone().into();
    let files: Vec<_> =
        files.iter().filter(|file| file.is_ready()).map(|file| &file.whole).collect();
    let whole = crate::merge::merge(&form, &files, days);
    Merged::of(&form, whole)
}

impl Merged {
    /// The day's values of `whole`, for a form in format 1.
    pub fn of(form: &v2::Form, whole: crate::merge::Merged) -> Self {
        let mut merged = Self { faults: whole.faults, warnings: whole.warnings, ..Self::default() };
        for report in whole.reports.reports {
            let counts =
                report.values.iter().map(|(id, all)| ((report.date, id.clone()), all.len()));
            merged.counts.extend(counts);
            // Day by day, since there may be more days than one query takes.
            let question =
                v2::Question::on(report.date, v2::Reports::new(BTreeMap::new(), vec![report]), 1);
            match form.prepare(&question) {
                Ok(sent) => merged.reports.reports.extend(Reports::from(&sent).reports),
                Err(error) => merged.faults.push(error.to_string()),
            }
        }
        merged
    }
}

/// Sentences on gaps, stale or future days, missing values and findings, and pressures that look swapped.
pub fn remarks(form: &Form, reports: &Reports, today: NaiveDate) -> Vec<String> {
    let days = reports.reports.iter().cloned();
    let days = days.map(|it| Given { date: it.date, values: it.values, findings: it.findings });
    let (form, days): (v2::Form, Vec<Given>) = (form.clone().into(), days.collect());
    [on_days(&form, &days, today), on_omissions(&form, &days)].concat()
}

/// Reads a sample of at most `max_bases`. `record` picks one of several, by number or else by id.
pub fn read_sample(
    source: impl Read,
    max_bases: usize,
    record: Option<&str>,
) -> Result<SampleFile, InputError> {
    sample::read(source, max_bases, None, record)
}
