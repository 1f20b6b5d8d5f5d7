use std::collections::BTreeMap;

use pmed_model::v2::{Form, Measurement, Reading};

use crate::change::Tally;
use crate::meaning::Lens;
use crate::pages::{Diary, Entry, Page};

/// A converted reading loses its last digits on its way through JSON.
const EXACT_DECIMALS: u32 = 9;

/// A diary that is being written under one form.
pub(super) struct Pen<'a> {
    pub(super) diary: &'a mut Diary,
    pub(super) form: &'a Form,
    pub(super) lens: Lens<'a>,
    /// By the form's ids.
    pub(super) measurements: BTreeMap<&'a str, usize>,
    pub(super) findings: BTreeMap<&'a str, usize>,
    pub(super) tally: Tally,
}

impl<'a> Pen<'a> {
    pub(super) fn new(diary: &'a mut Diary, form: &'a Form) -> Self {
        let asked = form.measurements.iter().filter(|it| it.formula.is_none());
        let measurements =
            asked.map(|it| (&*it.id, column_of(&mut diary.measurements, it))).collect();
        let findings = form.findings.iter();
        let findings = findings.map(|it| (&*it.id, column_of(&mut diary.findings, it))).collect();
        diary.form = Some(form.clone());
        let lens = Lens::new(diary, form);
        Self { diary, form, lens, measurements, findings, tally: Tally::default() }
    }

    pub(super) fn daily(&self, id: &str) -> Option<(&'a Measurement, usize)> {
        let measurement = self.form.measurement(id).filter(|it| it.is_daily())?;
        Some((measurement, *self.measurements.get(id)?))
    }
}

fn column_of<T: Clone + PartialEq>(columns: &mut Vec<T>, wanted: &T) -> usize {
    columns.iter().position(|one| one == wanted).unwrap_or_else(|| {
        columns.push(wanted.clone());
        columns.len() - 1
    })
}

pub(super) fn is_same(one: Reading, other: Reading) -> bool {
    let exact = |it: Reading| (it.time, it.value.rounded(EXACT_DECIMALS));
    exact(one) == exact(other)
}

impl Page {
    /// In order of time where that is known, and otherwise last.
    pub(super) fn insert(&mut self, entry: Entry) {
        let is_later = |other: &Entry| other.reading.time > entry.reading.time;
        let at = entry.reading.time.and_then(|_| self.entries.iter().position(is_later));
        self.entries.insert(at.unwrap_or(self.entries.len()), entry);
    }
}
