//! The intake form: what a pathway asks of a patient.

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use serde::{Deserialize, Serialize};

use crate::{InputError, Number, Report, Reports, limits};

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

/// How several readings of one day become one value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Daily {
    #[default]
    Mean,
    Min,
    Max,
    Last,
}

/// A yes/no fact: a symptom, a drug being taken.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Finding {
    pub id: String,
    pub label: String,
}

impl Measurement {
    /// Rounds `value` to this measurement's decimals, and refuses it if it is not plausible.
    pub fn accept(&self, value: Number) -> Result<Number, InputError> {
        let rounded = value.rounded(self.decimals);
        if (self.min..=self.max).contains(&rounded) {
            return Ok(rounded);
        }
        Err(InputError::Value(format!(
            "{} {value} is outside the plausible range of {} to {} {}; check the value and its unit",
            self.id, self.min, self.max, self.unit
        )))
    }

    /// `value` counted in steps of the last decimal, saturating far beyond any plausible range.
    pub(crate) fn steps(&self, value: Number) -> Decimal {
        let far = Decimal::from(10_i64.pow(12));
        value.0.clamp(-far, far) * Decimal::from(10_i64.pow(self.decimals.min(limits::DECIMALS)))
    }

    /// The slot of a whole number of steps: 1 for `min`, because 0 means "missing".
    pub(crate) fn slot(&self, steps: Decimal) -> i64 {
        let slot = steps - self.steps(self.min).ceil() + Decimal::ONE;
        slot.to_i64().expect("steps are clamped")
    }
}

impl Form {
    /// Checks reports against this form and returns them rounded, as a query sends them.
    pub fn accept(&self, reports: &Reports) -> Result<Reports, InputError> {
        reports.check_days()?;
        let reports = reports.reports.iter().map(|report| {
            self.accept_day(report)
                .map_err(|error| InputError::Value(format!("report of {}: {error}", report.date)))
        });
        Ok(Reports { reports: reports.collect::<Result<_, _>>()? })
    }

    fn accept_day(&self, report: &Report) -> Result<Report, InputError> {
        let mut accepted = report.clone();
        for (id, value) in &mut accepted.values {
            let Some(measurement) = self.measurements.iter().find(|m| m.id == *id) else {
                return Err(unknown("measurement", id, self.measurements.iter().map(|m| &m.id)));
            };
            *value = measurement.accept(*value)?;
        }
        match report.findings.iter().find(|id| self.findings.iter().all(|f| f.id != **id)) {
            Some(id) => Err(unknown("finding", id, self.findings.iter().map(|f| &f.id))),
            None => Ok(accepted),
        }
    }

    /// The numbers that a patient encrypts, laid out as [`crate::ModelShape::query_widths`] says.
    pub(crate) fn slots(&self, reports: &Reports) -> Result<Vec<u128>, InputError> {
        let mut slots = Vec::new();
        for report in self.accept(reports)?.reports {
            for measurement in &self.measurements {
                let value = report.values.get(&measurement.id);
                slots.push(value.map_or(0, |&v| measurement.slot(measurement.steps(v))) as u128);
            }
            if !self.findings.is_empty() {
                slots.push(finding_mask(&self.findings, &report.findings));
            }
        }
        Ok(slots)
    }
}

/// One bit for each of `findings`, set if it is `listed`.
pub(crate) fn finding_mask(findings: &[Finding], listed: &[String]) -> u128 {
    findings.iter().rev().fold(0, |mask, f| mask << 1 | u128::from(listed.contains(&f.id)))
}

fn unknown<'a>(kind: &str, id: &str, known: impl Iterator<Item = &'a String>) -> InputError {
    let known: Vec<&str> = known.map(String::as_str).collect();
    let known = if known.is_empty() { "none".to_owned() } else { known.join(", ") };
    InputError::Value(format!("the pathway has no {kind} {id:?}; it has: {known}"))
}
