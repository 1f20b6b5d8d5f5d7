//! One day: what files or the last query gave, under what the patient typed.

use std::collections::BTreeMap;

use chrono::{Datelike, NaiveDate};
use pmed_model::{Form, Measurement, Number, Report};
use pmed_readings::Scale;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Day {
    pub id: u32,
    /// As the date field has it.
    pub date: String,
    pub from_files: Option<Report>,
    pub carried: Option<Report>,
    /// By measurement id. Empty text removes the value below it.
    pub typed: BTreeMap<String, Typed>,
    pub ticked: BTreeMap<String, bool>,
    pub is_open: bool,
}

#[derive(Clone, PartialEq)]
pub(super) struct Typed {
    pub text: String,
    pub unit: String,
}

impl Typed {
    pub(super) fn value(&self, measurement: &Measurement) -> Result<Option<Number>, String> {
        if self.text.trim().is_empty() {
            return Ok(None);
        }
        Scale::of(measurement).read(&self.text, &self.unit).map(Some).map_err(|it| it.to_string())
    }
}

impl Day {
    pub(super) fn date(&self) -> Option<NaiveDate> {
        // While its year is being typed, a date field passes through 0002 and 0020.
        self.date.parse().ok().filter(|date: &NaiveDate| (1900..2200).contains(&date.year()))
    }

    pub(super) fn title(&self) -> String {
        self.date()
            .map_or("Day with no date".into(), |date| date.format("%a %-d %b %Y").to_string())
    }

    fn given(&self) -> impl Iterator<Item = &Report> {
        self.from_files.iter().chain(&self.carried)
    }

    pub(super) fn is_given(&self) -> bool {
        self.given().next().is_some()
    }

    pub(super) fn is_touched(&self) -> bool {
        self.typed.values().any(|it| !it.text.trim().is_empty())
            || self.ticked.values().any(|&it| it)
    }

    pub(super) fn given_value(&self, id: &str) -> Option<Number> {
        self.given().find_map(|report| report.values.get(id).copied())
    }

    pub(super) fn value(&self, measurement: &Measurement) -> Result<Option<Number>, String> {
        match self.typed.get(&measurement.id) {
            Some(typed) => typed.value(measurement),
            // The last query may have been for a version of the pathway with other ranges.
            None => {
                let given = self.given_value(&measurement.id);
                given.map(|it| measurement.accept(it)).transpose().map_err(|it| it.to_string())
            }
        }
    }

    pub(super) fn has(&self, finding: &str) -> bool {
        let is_given = || self.given().any(|report| report.findings.iter().any(|it| it == finding));
        self.ticked.get(finding).copied().unwrap_or_else(is_given)
    }

    /// The day's valid values, if it has a date.
    pub(super) fn report(&self, form: &Form) -> Option<Report> {
        let values =
            form.measurements.iter().filter_map(|it| Some((it.id.clone(), self.value(it).ok()??)));
        let findings = form.findings.iter().filter(|it| self.has(&it.id)).map(|it| it.id.clone());
        Some(Report { date: self.date()?, values: values.collect(), findings: findings.collect() })
    }

    /// What keeps the day from being sent.
    pub(super) fn problems(&self, form: &Form) -> Vec<String> {
        let Some(report) = self.report(form) else { return vec!["A day has no date.".into()] };
        let title = self.title();
        let errors = form.measurements.iter().filter_map(|measurement| {
            Some(format!("{title}, {}: {}", measurement.label, self.value(measurement).err()?))
        });
        let errors: Vec<String> = errors.collect();
        let is_blank = report.values.is_empty() && report.findings.is_empty();
        if errors.is_empty() && is_blank && !form.measurements.is_empty() {
            return vec![format!("{title} has no readings. Fill it in or remove it.")];
        }
        errors
    }
}
