//! Which questions of an earlier form a later one still asks.
//!
//! A patient answers a label, so an id alone proves nothing: a hospital can reuse one.

use pmed_model::v2::{Fact, Finding, Form, Measurement, Number, Reading};
use pmed_readings::v2::Scale;

use crate::pages::{Column, Diary, Entry, StoredFact};

/// The measurement of `form` that asks the same as `then`, in a unit that converts.
pub fn same_measurement<'a>(then: &Measurement, form: &'a Form) -> Option<&'a Measurement> {
    let shares_code = |now: &Measurement| now.loinc.iter().any(|code| then.loinc.contains(code));
    let fits = |now: &&Measurement| {
        let is_same_id = now.id == then.id;
        let codes_differ = !now.loinc.is_empty() && !then.loinc.is_empty() && !shares_code(now);
        (same_words(&now.label, &then.label) || is_same_id && shares_code(now))
            && !codes_differ
            && now.formula.is_none()
            && (now.once, &now.options) == (then.once, &then.options)
            && converted(1.into(), then, now).is_some()
    };
    only(form.measurements.iter().filter(fits).collect(), |now| now.id == then.id)
}

/// The finding of `form` that asks the same as `then`.
pub fn same_finding<'a>(then: &Finding, form: &'a Form) -> Option<&'a Finding> {
    let fits = |now: &&Finding| now.once == then.once && same_words(&now.label, &then.label);
    only(form.findings.iter().filter(fits).collect(), |now| now.id == then.id)
}

/// From the unit of `then` to that of `now`.
pub fn converted(value: Number, then: &Measurement, now: &Measurement) -> Option<Number> {
    if then.unit == now.unit {
        return Some(value);
    }
    Scale::of(now).convert(value, &then.unit).filter(|_| now.options.is_none())
}

fn same_words(one: &str, other: &str) -> bool {
    one.to_lowercase().split_whitespace().eq(other.to_lowercase().split_whitespace())
}

fn only<T>(fitting: Vec<&T>, has_id: impl Fn(&T) -> bool) -> Option<&T> {
    match fitting[..] {
        [one] => Some(one),
        _ => fitting.into_iter().find(|one| has_id(one)),
    }
}

/// A diary's columns as a form sees them.
pub(crate) struct Lens<'a> {
    /// By column: what it was, and what it is in the form.
    measurements: Vec<Option<(Measurement, &'a Measurement)>>,
    findings: Vec<Option<&'a Finding>>,
}

impl<'a> Lens<'a> {
    pub(crate) fn new(diary: &Diary, form: &'a Form) -> Self {
        let measurement = |then: &Measurement| Some((then.clone(), same_measurement(then, form)?));
        Self {
            measurements: diary.measurements.iter().map(measurement).collect(),
            findings: diary.findings.iter().map(|then| same_finding(then, form)).collect(),
        }
    }

    pub(crate) fn measurement(&self, column: usize) -> Option<&'a Measurement> {
        self.measurements.get(column)?.as_ref().map(|(_, now)| *now)
    }

    pub(crate) fn finding(&self, column: usize) -> Option<&'a str> {
        self.findings.get(column)?.map(|finding| finding.id.as_str())
    }

    pub(crate) fn id(&self, column: Column) -> Option<&'a str> {
        match column {
            Column::Measurement(at) => self.measurement(at).map(|it| it.id.as_str()),
            Column::Finding(at) => self.finding(at),
        }
    }

    /// In the form's unit, with the id that it has there.
    pub(crate) fn reading(&self, entry: &Entry) -> Option<(&'a str, Reading)> {
        let id = self.id(Column::Measurement(entry.column))?;
        Some((id, self.convert(entry.column, entry.reading)?))
    }

    pub(crate) fn fact(&self, column: Column, stored: Option<StoredFact>) -> Option<Fact> {
        match (column, stored?.fact()) {
            (Column::Measurement(at), Fact::Value(reading)) => {
                self.convert(at, reading).map(Fact::Value)
            }
            (_, fact) => Some(fact),
        }
    }

    fn convert(&self, column: usize, mut reading: Reading) -> Option<Reading> {
        let (then, now) = self.measurements.get(column)?.as_ref()?;
        reading.value = converted(reading.value, then, now)?;
        Some(reading)
    }
}
