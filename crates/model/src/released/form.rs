use std::collections::BTreeMap;

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use crate::error::InputError;
use crate::form::{self, Daily};
use crate::number::Number;
use crate::reports::{self, Question, Sent};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Form {
    pub title: String,
    pub measurements: Vec<Measurement>,
    pub findings: Vec<Finding>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Measurement {
    pub id: String,
    pub label: String,
    /// A UCUM code.
    pub unit: String,
    pub decimals: u32,
    /// The least plausible value.
    pub min: Number,
    /// The greatest plausible value.
    pub max: Number,
    #[serde(default)]
    pub loinc: Vec<String>,
    #[serde(default)]
    pub daily: Daily,
}

/// A yes/no fact: a symptom, a drug being taken.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Finding {
    pub id: String,
    pub label: String,
}

/// A patient's days, oldest first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reports {
    pub reports: Vec<Report>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Report {
    pub date: NaiveDate,
    /// By measurement id. A missing value fails every test on it.
    pub values: BTreeMap<String, Number>,
    /// The ids of the findings that are present.
    #[serde(default)]
    pub findings: Vec<String>,
}

impl Measurement {
    /// Rounds `value` to this measurement's decimals, and refuses it if it is not plausible.
    pub fn accept(&self, value: Number) -> Result<Number, InputError> {
        form::Measurement::from(self.clone()).accept(value)
    }
}

impl Form {
    /// Checks reports against this form and returns them rounded, as a query sends them.
    pub fn accept(&self, reports: &Reports) -> Result<Reports, InputError> {
        Ok((&form::Form::from(self.clone()).prepare(&reports.question(1))?).into())
    }
}

impl Reports {
    /// Reads a reports file. [`Form::accept`] checks it against a pathway.
    pub fn from_json(bytes: &[u8]) -> Result<Self, InputError> {
        reports::Reports::from_json(bytes)?.try_into()
    }

    /// Format 1 does not look at the date, so the clock is not read.
    pub(super) fn question(&self, top: usize) -> Question {
        Question::on(NaiveDate::MAX, self.clone().into(), top)
    }
}

pub(super) fn each<T, U: From<T>>(items: Vec<T>) -> Vec<U> {
    items.into_iter().map(U::from).collect()
}

pub(super) fn try_each<T, U: TryFrom<T>>(items: Vec<T>) -> Result<Vec<U>, U::Error> {
    items.into_iter().map(U::try_from).collect()
}

impl From<Measurement> for form::Measurement {
    fn from(old: Measurement) -> Self {
        let Measurement { id, label, unit, decimals, min, max, loinc, daily } = old;
        Self { id, label, unit, decimals, min, max, loinc, daily: Some(daily), ..Self::default() }
    }
}

impl TryFrom<form::Measurement> for Measurement {
    type Error = InputError;

    fn try_from(new: form::Measurement) -> Result<Self, InputError> {
        if !new.is_daily() || new.options.is_some() {
            return Err(InputError::Upgrade);
        }
        let daily = new.daily_rule();
        let form::Measurement { id, label, unit, decimals, min, max, loinc, .. } = new;
        Ok(Self { id, label, unit, decimals, min, max, loinc, daily })
    }
}

impl From<Finding> for form::Finding {
    fn from(Finding { id, label }: Finding) -> Self {
        Self::new(id, label)
    }
}

impl TryFrom<form::Finding> for Finding {
    type Error = InputError;

    fn try_from(form::Finding { id, label, once }: form::Finding) -> Result<Self, InputError> {
        if once { Err(InputError::Upgrade) } else { Ok(Self { id, label }) }
    }
}

impl From<Form> for form::Form {
    fn from(Form { title, measurements, findings }: Form) -> Self {
        let (measurements, findings) = (each(measurements), each(findings));
        Self { title, measurements, findings, ..Self::default() }
    }
}

impl TryFrom<form::Form> for Form {
    type Error = InputError;

    fn try_from(new: form::Form) -> Result<Self, InputError> {
        if new.is_format_2() {
            return Err(InputError::Upgrade);
        }
        let (measurements, findings) = (try_each(new.measurements)?, try_each(new.findings)?);
        Ok(Self { title: new.title, measurements, findings })
    }
}

impl From<Report> for reports::Report {
    fn from(Report { date, values, findings }: Report) -> Self {
        let values = values.into_iter().map(|(id, value)| (id, vec![value.into()]));
        Self { date, values: values.collect(), findings }
    }
}

impl From<Reports> for reports::Reports {
    fn from(old: Reports) -> Self {
        Self::new(BTreeMap::new(), each(old.reports))
    }
}

impl TryFrom<reports::Report> for Report {
    type Error = InputError;

    fn try_from(new: reports::Report) -> Result<Self, InputError> {
        let reports::Report { date, values: readings, findings } = new;
        let mut values = BTreeMap::new();
        for (id, readings) in readings {
            if readings.len() > 1 {
                return Err(InputError::Value(format!(
                    "report of {date}: {id}: this program takes one value a day, not a list"
                )));
            }
            values.extend(readings.first().map(|only| (id, only.value)));
        }
        Ok(Self { date, values, findings })
    }
}

impl TryFrom<reports::Reports> for Reports {
    type Error = InputError;

    fn try_from(new: reports::Reports) -> Result<Self, InputError> {
        if !new.profile.is_empty() {
            return Err(InputError::Syntax("this program takes reports with no profile".into()));
        }
        Ok(Self { reports: try_each(new.reports)? })
    }
}

/// The days' values, without their extremes.
impl From<&Sent> for Reports {
    fn from(sent: &Sent) -> Self {
        let report = |day: &reports::Day| Report {
            date: day.date,
            values: day.values.iter().map(|(id, given)| (id.clone(), given.value)).collect(),
            findings: day.findings.clone(),
        };
        Self { reports: sent.days.iter().map(report).collect() }
    }
}
