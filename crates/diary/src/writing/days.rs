//! The patient's own changes to a day.

use chrono::NaiveDate;
use pmed_model::v2::{Reading, Report};

use super::pen::{Pen, is_same};
use crate::meaning::Lens;
use crate::pages::{Entry, Noted, Page, Standing};

impl Pen<'_> {
    pub(super) fn edit(
        &mut self,
        date: NaiveDate,
        id: &str,
        edit: u32,
        old: Option<Reading>,
        new: Option<Reading>,
    ) {
        let Some((_, column)) = self.daily(id) else { return };
        let page = self.diary.days.entry(date).or_default();
        // An earlier try at this edit is undone first, since its value may have changed.
        page.entries.retain(|entry| entry.edit != edit || entry.standing != Standing::Kept);
        let struck = page.entries.iter().position(|entry| entry.edit == edit);
        let struck = struck.or_else(|| find(page, &self.lens, id, old?));
        let is_confirmation = old.zip(new).is_some_and(|(old, new)| is_same(old, new));
        if let Some(entry) = struck.map(|at| &mut page.entries[at]) {
            if is_confirmation {
                entry.reading.confirmed |= new.is_some_and(|new| new.confirmed);
                return;
            }
            (entry.standing, entry.edit) = (Standing::Struck, edit);
        }
        let Some(reading) = new.filter(|_| !is_confirmation) else { return };
        let entry = Entry { column, reading, standing: Standing::Kept, edit };
        match struck.filter(|&at| page.entries[at].reading.time == reading.time) {
            Some(at) => page.entries.insert(at, entry),
            None => page.insert(entry),
        }
    }

    /// All that a day says of a finding, under any version of the form.
    pub(super) fn noted(&mut self, date: NaiveDate, id: &str) -> impl Iterator<Item = &mut Noted> {
        let (lens, page) = (&self.lens, self.diary.days.entry(date).or_default());
        let own = page.findings.iter_mut().filter(move |(at, _)| lens.finding(**at) == Some(id));
        own.map(|(_, noted)| noted)
    }

    pub(super) fn note(&mut self, date: NaiveDate, id: &str, is_present: bool) {
        let is_daily = self.form.daily_findings().any(|finding| finding.id == id);
        let Some(&column) = self.findings.get(id).filter(|_| is_daily) else { return };
        if is_present {
            self.diary.days.entry(date).or_default().findings.insert(column, Noted::Yes);
        } else {
            self.noted(date, id).filter(|it| **it == Noted::Yes).for_each(|it| *it = Noted::Struck);
        }
    }

    /// A file's word does not bring a deleted day back, and the patient's own does.
    pub(super) fn answer(&mut self, date: NaiveDate, is_own_word: bool) {
        for finding in self.form.daily_findings() {
            let is_open = |noted: &mut Noted| is_own_word && *noted == Noted::DeletedNo;
            if self.noted(date, &finding.id).all(is_open) {
                let page = self.diary.days.entry(date).or_default();
                page.findings.insert(self.findings[finding.id.as_str()], Noted::No);
            }
        }
    }

    pub(super) fn delete(&mut self, seen: &Report) {
        let page = self.diary.days.entry(seen.date).or_default();
        for (id, readings) in &seen.values {
            for &reading in readings {
                if let Some(at) = find(page, &self.lens, id, reading) {
                    page.entries[at].standing = Standing::Deleted;
                }
            }
        }
        for (&column, noted) in &mut page.findings {
            let is_seen = |id: &str| seen.findings.iter().any(|one| one == id);
            match noted {
                Noted::Yes if self.lens.finding(column).is_some_and(is_seen) => {
                    *noted = Noted::DeletedYes;
                }
                Noted::No => *noted = Noted::DeletedNo,
                _ => {}
            }
        }
    }

    pub(super) fn restore(&mut self, date: NaiveDate) {
        let page = self.diary.days.entry(date).or_default();
        let deleted = page.entries.iter_mut().filter(|it| it.standing == Standing::Deleted);
        deleted.for_each(|entry| entry.standing = Standing::Kept);
        for noted in page.findings.values_mut() {
            match noted {
                Noted::DeletedYes => *noted = Noted::Yes,
                Noted::DeletedNo => *noted = Noted::No,
                _ => {}
            }
        }
    }
}

/// Where a page has this reading, if it still stands.
fn find(page: &Page, lens: &Lens<'_>, id: &str, reading: Reading) -> Option<usize> {
    page.entries.iter().position(|entry| {
        entry.standing == Standing::Kept
            && lens.reading(entry).is_some_and(|(of, held)| of == id && is_same(held, reading))
    })
}
