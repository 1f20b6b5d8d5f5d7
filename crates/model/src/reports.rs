use std::collections::BTreeMap;

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::json::unique_keys;
use crate::{InputError, Number, limits, parse_json};

/// A patient's days, oldest first: the paper's Φ.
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

/// A reports file, its values still digits, so that no float comes between them and rounding.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with a \"reports\" list")]
struct File {
    reports: Vec<FileReport>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a report: an object with a date and values")]
struct FileReport {
    date: String,
    #[serde(default, deserialize_with = "unique_keys")]
    values: BTreeMap<String, Option<Box<RawValue>>>,
    #[serde(default)]
    findings: Vec<String>,
}

impl Reports {
    /// Reads a reports file. [`crate::Form::accept`] checks it against a pathway.
    pub fn from_json(bytes: &[u8]) -> Result<Self, InputError> {
        let reports = parse_json::<File>(bytes)?.reports.into_iter().map(FileReport::parse);
        Ok(Self { reports: reports.collect::<Result<_, _>>()? })
    }

    pub(crate) fn check_days(&self) -> Result<(), InputError> {
        check_day_count(self.reports.len())?;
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

impl FileReport {
    fn parse(self) -> Result<Report, InputError> {
        let date = NaiveDate::parse_from_str(self.date.trim(), "%Y-%m-%d")
            .ok()
            // `%Y` would take the 01 of 01-03-26 for a year.
            .filter(|_| self.date.trim().find('-') == Some(4))
            .ok_or_else(|| {
                InputError::Value(format!(
                    "{:?} is not a date; write it like 2026-03-01",
                    self.date
                ))
            })?;
        let mut values = BTreeMap::new();
        for (id, digits) in self.values {
            let Some(digits) = digits else { continue };
            let value = digits.get().parse().map_err(|error| {
                InputError::Value(format!("report of {date}: {id}: {error}, without quotes"))
            })?;
            values.insert(id, value);
        }
        Ok(Report { date, values, findings: self.findings })
    }
}
