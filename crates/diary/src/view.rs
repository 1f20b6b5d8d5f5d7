//! Reading a diary under one version of the form.

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroU32;

use chrono::{Days, NaiveDate};
use pmed_model::v2::{Fact, Form, Report, Reports};
use pmed_readings::v2::needed_days;

use crate::meaning::Lens;
use crate::pages::{Diary, Noted, Page, Standing};

/// A diary in a form's ids and units. [`Diary::notes`] says what that leaves out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct View {
    pub reports: Reports,
    /// The days on which every finding of the form was asked about.
    pub answered: BTreeSet<NaiveDate>,
    /// The days that can be restored, oldest first.
    pub deleted: Vec<NaiveDate>,
}

impl View {
    pub fn day(&self, date: NaiveDate) -> Option<&Report> {
        self.reports.reports.iter().rfind(|report| report.date == date)
    }

    pub fn newest(&self) -> Option<NaiveDate> {
        self.reports.reports.last().map(|report| report.date)
    }
}

/// The first day that a query or its formulas can use, if its newest day is `newest`.
pub fn first_needed(form: &Form, newest: NaiveDate) -> NaiveDate {
    let back = Days::new(needed_days(form).saturating_sub(1) as u64);
    newest.checked_sub_days(back).unwrap_or(NaiveDate::MIN)
}

impl Diary {
    pub fn view(&self, form: &Form) -> View {
        let (lens, mut view) = (Lens::new(self, form), View::default());
        view.reports.profile = self.facts(&lens);
        let needs_readings = form.daily_measurements().next().is_some();
        for (&date, page) in &self.days {
            let report = report(date, page, form, &lens);
            let noted = |wanted: &[Noted]| -> BTreeSet<&str> {
                let all = page.findings.iter().filter(|(_, noted)| wanted.contains(noted));
                all.filter_map(|(&column, _)| lens.finding(column)).collect()
            };
            let asked = noted(&[Noted::Yes, Noted::No, Noted::Struck]);
            let deleted = noted(&[Noted::DeletedYes]);
            if form.daily_findings().all(|it| asked.contains(&*it.id) || deleted.contains(&*it.id))
            {
                view.answered.insert(date);
            }
            if page.entries.iter().any(|entry| entry.standing == Standing::Deleted)
                || !deleted.is_empty()
                || !needs_readings && asked.is_empty() && !noted(&[Noted::DeletedNo]).is_empty()
            {
                view.deleted.push(date);
            }
            if !report.is_empty() || !needs_readings && !asked.is_empty() {
                view.reports.reports.push(report);
            }
        }
        view
    }

    pub(crate) fn facts(&self, lens: &Lens<'_>) -> BTreeMap<String, Fact> {
        let mut facts = BTreeMap::new();
        for lasting in &self.profile {
            let Some(id) = lens.id(lasting.column) else { continue };
            match lens.fact(lasting.column, lasting.fact) {
                Some(fact) => facts.insert(id.into(), fact),
                None => facts.remove(id),
            };
        }
        facts
    }

    /// Whether a change to a reading, with this `edit`, has been applied.
    pub fn has_edit(&self, date: NaiveDate, edit: NonZeroU32) -> bool {
        self.days.get(&date).is_some_and(|page| page.entries.iter().any(|it| it.edit == edit.get()))
    }
}

fn report(date: NaiveDate, page: &Page, form: &Form, lens: &Lens<'_>) -> Report {
    let mut report = Report::new(date);
    let kept = page.entries.iter().filter(|entry| entry.standing == Standing::Kept);
    for (id, reading) in kept.filter_map(|entry| lens.reading(entry)) {
        report.values.entry(id.into()).or_default().push(reading);
    }
    let is_present = |id: &str| {
        page.findings
            .iter()
            .any(|(&at, &noted)| noted == Noted::Yes && lens.finding(at) == Some(id))
    };
    let present = form.daily_findings().filter(|finding| is_present(&finding.id));
    report.findings = present.map(|finding| finding.id.clone()).collect();
    report
}
