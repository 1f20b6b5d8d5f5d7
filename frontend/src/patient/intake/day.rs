//! One day: what the diary and the files give, and what the patient has added or corrected.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::rc::Rc;

use chrono::{Datelike, NaiveDate};
use pmed_model::v2::{Form, Report};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::sitting::{Sitting, give, readings};

/// Only the patient's own part is kept across a reload.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Day {
    #[serde(skip)]
    pub id: u32,
    /// As the date field has it.
    pub date: String,
    #[serde(skip)]
    pub given: Option<Rc<Report>>,
    #[serde(skip)]
    pub is_from_files: bool,
    pub is_in_diary: bool,
    /// Whether the diary has an answer for every finding.
    #[serde(skip)]
    pub was_answered: bool,
    /// None until a reading is edited, since a file can hold years of them.
    pub edited: Option<Vec<Sitting>>,
    pub ticked: BTreeMap<String, bool>,
    /// Whether the patient has said that none of the findings applies.
    pub has_none: bool,
    pub is_open: bool,
}

impl Day {
    pub(super) fn new(id: u32, date: NaiveDate) -> Self {
        Self { id, date: date.to_string(), ..Self::default() }
    }

    pub(super) fn date(&self) -> Option<NaiveDate> {
        // While its year is being typed, a date field passes through 0002 and 0020.
        self.date.parse().ok().filter(|date: &NaiveDate| (1900..2200).contains(&date.year()))
    }

    pub(super) fn title(&self) -> String {
        self.date()
            .map_or("Day with no date".into(), |date| date.format("%a %-d %b %Y").to_string())
    }

    pub(super) fn take_given(&mut self, given: Option<Report>) {
        self.given = given.map(Rc::new);
        if let Some(sittings) = &mut self.edited {
            give(sittings, self.given.as_deref());
        }
    }

    pub(super) fn is_given(&self) -> bool {
        self.given.is_some()
    }

    pub(super) fn is_touched(&self) -> bool {
        self.edited.iter().flatten().any(Sitting::is_typed) || self.ticked.values().any(|&it| it)
    }

    /// Whether the patient has done anything to it that a reload must not lose.
    pub(super) fn is_changed(&self) -> bool {
        self.has_none
            || !self.ticked.is_empty()
            || self.edited.iter().flatten().any(Sitting::is_changed)
    }

    /// Whether it is more than the diary has.
    pub(super) fn is_new(&self) -> bool {
        !self.is_in_diary || self.is_from_files || self.is_changed()
    }

    /// At least one, to type in.
    pub(super) fn sittings(&self) -> Cow<'_, [Sitting]> {
        if let Some(edited) = self.edited.as_deref().filter(|it| !it.is_empty()) {
            return edited.into();
        }
        let mut sittings = Vec::new();
        give(&mut sittings, self.given.as_deref());
        sittings.resize_with(sittings.len().max(1), Sitting::default);
        sittings.into()
    }

    pub(super) fn sittings_mut(&mut self) -> &mut Vec<Sitting> {
        let mut sittings = self.sittings().into_owned();
        for sitting in sittings.iter_mut().filter(|it| it.seed == 0) {
            sitting.seed = Uuid::new_v4().as_fields().0;
        }
        self.edited.insert(sittings)
    }

    fn gives(&self, finding: &str) -> bool {
        self.given.iter().any(|report| report.findings.iter().any(|it| it == finding))
    }

    pub(super) fn has(&self, finding: &str) -> bool {
        self.ticked.get(finding).copied().unwrap_or_else(|| self.gives(finding))
    }

    pub(super) fn tick(&mut self, finding: String, is_present: bool) {
        (self.has_none, self.was_answered) = (false, false);
        // A box that was ticked and unticked must not clear what a file brings later.
        if is_present || self.gives(&finding) {
            self.ticked.insert(finding, is_present);
        } else {
            self.ticked.remove(&finding);
        }
    }

    pub(super) fn findings(&self, form: &Form) -> Vec<String> {
        form.daily_findings().filter(|it| self.has(&it.id)).map(|it| it.id.clone()).collect()
    }

    /// A file that is silent about a symptom has not said that there was none.
    pub(super) fn is_answered(&self, form: &Form) -> bool {
        self.has_none
            || self.was_answered
            || form.daily_findings().next().is_none()
            || !self.findings(form).is_empty()
    }

    /// The day's valid readings and its findings, if it has a date.
    pub(super) fn report(&self, form: &Form) -> Option<Report> {
        let mut report = Report::new(self.date()?);
        report.findings = self.findings(form);
        if let Some(sittings) = &self.edited {
            let values =
                form.daily_measurements().map(|it| (it.id.clone(), readings(sittings, it)));
            report.values = values.filter(|(_, readings)| !readings.is_empty()).collect();
        } else if let Some(given) = &self.given {
            report.values.clone_from(&given.values);
        }
        Some(report)
    }

    /// What is wrong with the typed readings.
    pub(super) fn errors(&self, form: &Form) -> Vec<String> {
        let entries = self.edited.iter().flatten().flat_map(|sitting| &sitting.entries);
        let errors = entries.filter_map(|(id, entry)| {
            let measurement = form.measurement(id)?;
            let error = entry.reading(measurement).err()?;
            Some(format!("{}, {}: {error}", self.title(), measurement.label))
        });
        errors.collect()
    }
}
