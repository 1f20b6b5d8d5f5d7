use std::collections::BTreeMap;

use chrono::{Local, NaiveDate, NaiveTime};
use serde::{Deserialize, Serialize};

use crate::error::InputError;
use crate::limits;
use crate::number::Number;

/// A patient's lasting facts, and their days, oldest first: the paper's Φ.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reports {
    /// By the id of a `once` measurement or finding.
    pub profile: BTreeMap<String, Fact>,
    pub reports: Vec<Report>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fact {
    Value(Reading),
    /// Whether a finding is present.
    Answer(bool),
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    pub date: NaiveDate,
    /// The day's readings in order, by measurement id.
    pub values: BTreeMap<String, Vec<Reading>>,
    /// The ids of the findings that are present.
    pub findings: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reading {
    pub value: Number,
    /// On the patient's clock. It is shown, and has no effect on an answer.
    pub time: Option<NaiveTime>,
    /// Whether it is known to be real, even if it is outside the plausible range.
    pub confirmed: bool,
}

/// Reports, and how they are to be sent.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Question {
    pub reports: Reports,
    /// How many plans are asked for.
    pub top: usize,
    /// The device's date.
    pub today: NaiveDate,
    /// Takes every reading as confirmed.
    pub accept_extreme: bool,
    /// For format 1, which has no `days` of its own: sends only so many of the newest reports.
    pub newest: Option<usize>,
    /// Days that the patient took out. Nothing judges them, and the answer's page shows them.
    #[serde(default)]
    pub removed: Reports,
}

impl Question {
    pub fn new(reports: Reports, top: usize) -> Self {
        Self::on(Local::now().date_naive(), reports, top)
    }

    pub fn on(today: NaiveDate, reports: Reports, top: usize) -> Self {
        Self {
            reports,
            top,
            today,
            accept_extreme: false,
            newest: None,
            removed: Reports::default(),
        }
    }
}

impl From<Number> for Reading {
    fn from(value: Number) -> Self {
        Self::new(value, None)
    }
}

impl Reading {
    pub fn new(value: Number, time: Option<NaiveTime>) -> Self {
        Self { value, time, confirmed: false }
    }
}

impl Report {
    pub fn new(date: NaiveDate) -> Self {
        Self { date, values: BTreeMap::new(), findings: Vec::new() }
    }

    pub fn readings(&self, id: &str) -> &[Reading] {
        self.values.get(id).map_or(&[], Vec::as_slice)
    }

    pub fn is_empty(&self) -> bool {
        self.findings.is_empty() && self.values.values().all(Vec::is_empty)
    }
}

impl Reports {
    pub fn new(profile: BTreeMap<String, Fact>, reports: Vec<Report>) -> Self {
        Self { profile, reports }
    }

    /// Moves every report by the same number of days, so that made-up readings are fresh.
    pub fn ending_on(mut self, date: NaiveDate) -> Self {
        if let Some(newest) = self.reports.last().map(|report| report.date) {
            self.reports.iter_mut().for_each(|report| report.date += date - newest);
        }
        self
    }

    pub(crate) fn check_order(&self) -> Result<(), InputError> {
        match self.reports.windows(2).find(|pair| pair[0].date >= pair[1].date) {
            Some([first, second]) if first.date == second.date => Err(InputError::Value(format!(
                "there are two reports for {}; give one report a day",
                first.date
            ))),
            Some([first, second]) => Err(InputError::Value(format!(
                "the report of {} comes after that of {}; list the oldest first",
                second.date, first.date
            ))),
            _ => Ok(()),
        }
    }
}

pub(crate) fn check_day_count(days: usize) -> Result<(), InputError> {
    match days {
        0 => Err(InputError::Value("there are no reports; give at least one day".into())),
        1..=limits::REPORTS => Ok(()),
        _ => Err(InputError::Limit(format!(
            "{days} reports are more than the limit of {}; keep the most recent days",
            limits::REPORTS
        ))),
    }
}
