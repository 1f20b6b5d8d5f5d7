//! A patient's files and flags as changes to their diary, and the diary as a question.

use std::path::PathBuf;

use anyhow::Result;
use chrono::{Local, NaiveDate};
use pmed_client::diary::{Change, Diary, first_needed};
use pmed_model::v2::{Fact, Form, Question, Reading, Reports, limits};
use pmed_readings::v2::{DEFAULT_DAYS, FileReadings, Merged, merge};

use super::besides::{require_findings, unanswered_days};
use super::flags::ReadingFlags;
use crate::cli::bad_input;
use crate::cli::terminal::{one_line, warn};

impl ReadingFlags {
    /// The files' readings, and then the flags' facts and findings.
    pub(crate) fn changes(&self, paths: &[PathBuf], form: &Form) -> Result<Vec<Change>> {
        let (mut changes, mut day) = (Vec::new(), Local::now().date_naive());
        if !paths.is_empty() {
            let files = self.read_files(paths, form)?;
            let files: Vec<&FileReadings> = files.iter().collect();
            let merged = self.merge_files(form, &files, self.days.or(Some(usize::MAX)))?;
            if !self.besides.has_findings() {
                let newest = merged.reports.reports.last().map(|report| report.date);
                require_findings(form, merged.findings_until, newest, "the files say")?;
            }
            merged.warnings.iter().for_each(|text| warn(one_line(text)));
            day = day_of_findings(&merged.reports, day)?;
            let days_to_send = self.days.or_else(|| merge(form, &files, None).newest);
            let answered = answered(&merged, &files, form);
            let reports = self.confirmed(merged.reports, form);
            changes.push(Change::Import { reports, answered, days_to_send });
        }
        let facts = Reports::new(self.besides.facts(form)?, Vec::new());
        if !facts.profile.is_empty() {
            changes.push(Change::Facts(self.confirmed(facts, form)));
        }
        if self.besides.has_findings() {
            let present = self.besides.present(form)?.into_iter();
            changes.extend(present.map(|id| Change::Finding { date: day, id, is_present: true }));
            changes.push(Change::Answered(day));
        }
        Ok(changes)
    }

    /// The days of a diary that a query can use. Remarks on them go to standard error.
    pub(crate) fn question(&self, diary: &Diary, form: &Form, top: usize) -> Result<Question> {
        let view = diary.view(form);
        let first = first_needed(form, view.newest().unwrap_or(NaiveDate::MIN));
        diary.notes(form, first).iter().for_each(|note| warn(one_line(note)));
        let Some(newest) = view.newest() else {
            return Err(bad_input(
                "your diary has no readings for this form; name a file, or add some with `pmed \
                 patient record`",
            ));
        };
        let mut merged = Merged::default();
        merged.reports = view.reports;
        let (days, mut left_out) = (&mut merged.reports.reports, Vec::new());
        if form.is_format_2() {
            days.retain(|day| day.date >= first);
            left_out
                .extend(days.drain(..days.len().saturating_sub(self.days.unwrap_or(usize::MAX))));
        } else {
            days.drain(..days.len().saturating_sub(limits::REPORTS));
            let usual = diary.imported_days().unwrap_or(0).clamp(DEFAULT_DAYS, limits::REPORTS);
            merged.newest = self.days.or(Some(usual));
        }
        // A newest day after today is today in another time zone, and --findings answers for today.
        let newest = newest.min(Local::now().date_naive());
        require_findings(form, view.answered.last().copied(), Some(newest), "the diary says")?;
        let is_answered = |date| view.answered.contains(&date);
        unanswered_days(form, &merged.reports, is_answered).into_iter().for_each(warn);
        Ok(self.ask(merged, left_out, top))
    }

    pub(crate) fn confirms_extremes(&self) -> bool {
        self.accept_extreme
    }

    fn confirmed(&self, mut reports: Reports, form: &Form) -> Reports {
        let confirm = |id: &str, reading: &mut Reading| {
            let is_extreme = form.measurement(id).is_some_and(|it| {
                it.options.is_none() && !(it.min..=it.max).contains(&reading.value)
            });
            reading.confirmed |= is_extreme && self.accept_extreme && form.is_format_2();
        };
        for (id, readings) in reports.reports.iter_mut().flat_map(|day| &mut day.values) {
            readings.iter_mut().for_each(|reading| confirm(id, reading));
        }
        for (id, fact) in &mut reports.profile {
            if let Fact::Value(reading) = fact {
                confirm(id, reading);
            }
        }
        reports
    }
}

/// A day in the future would push the real days out of every query until it was erased.
fn day_of_findings(reports: &Reports, today: NaiveDate) -> Result<NaiveDate> {
    match reports.reports.last().map(|report| report.date) {
        Some(newest) if (newest - today).num_days() > 1 => Err(bad_input(format!(
            "the report of {newest} is in the future, since today is {today}; correct its date, \
             or this device's clock"
        ))),
        newest => Ok(today.max(newest.unwrap_or(today))),
    }
}

/// A file that speaks of findings speaks for its own days until then, and not for another file's.
/// Where a form asks for nothing else, a day in a file is an answer in itself.
fn answered(merged: &Merged, files: &[&FileReadings], form: &Form) -> Vec<NaiveDate> {
    let days = |merged: &Merged| Vec::from_iter(merged.reports.reports.iter().map(|it| it.date));
    if form.daily_measurements().next().is_none() {
        return days(merged);
    }
    let of_file = |file: &&FileReadings| {
        let alone = merge(form, &[file], Some(usize::MAX));
        let own = days(&alone).into_iter().chain(alone.findings_until);
        own.filter(move |&date| Some(date) <= alone.findings_until)
    };
    files.iter().flat_map(of_file).collect()
}
