//! What a draft would send, and what keeps it from being sent.

use std::collections::{BTreeMap, BTreeSet};

use chrono::NaiveDate;
use pmed_diary::first_needed;
use pmed_model::v2::words::list;
use pmed_model::v2::{Extreme, Fact, Question, Report, Reports, Sent, limits};
use pmed_readings::v2::DEFAULT_DAYS;

use super::day::Day;
use super::draft::Draft;
use crate::patient::summary::with_unit;
use crate::ui::sentence;
use crate::words::{day, today};

const DEFAULT_PLANS: usize = 3;

#[derive(PartialEq, Eq)]
pub(super) struct Outlook {
    pub question: Question,
    /// As it would be once every open question is answered.
    pub sent: Option<Sent>,
    /// The readings that are yet to be corrected or confirmed.
    pub extremes: Vec<Extreme>,
    /// The ids of the days to be sent whose findings are yet to be answered.
    pub unanswered: Vec<u32>,
    /// What keeps it from being saved, and so from being sent too.
    pub errors: Vec<String>,
    /// All that keeps it from being sent.
    pub problems: Vec<String>,
    sent_from: Option<NaiveDate>,
}

impl Outlook {
    pub(super) fn of(draft: &Draft) -> Self {
        let (form, question) = (&draft.form, draft.question());
        let mut lenient = question.clone();
        lenient.accept_extreme = true;
        for finding in form.findings.iter().filter(|it| it.once) {
            lenient.reports.profile.entry(finding.id.clone()).or_insert(Fact::Answer(false));
        }
        let sent = form.prepare(&lenient);
        let sent_from = match &sent {
            Ok(sent) => Some(sent.days[0].date),
            Err(_) => question.reports.reports.iter().rev().nth(limits::REPORTS).map(|it| it.date),
        };
        let refusal = sent.as_ref().err().map(sentence);
        let mut outlook = Self {
            extremes: form.extremes(&question),
            question,
            sent: sent.ok(),
            unanswered: Vec::new(),
            errors: draft.errors(),
            problems: Vec::new(),
            sent_from,
        };
        let unanswered = draft.days.iter().filter(|it| outlook.sends(it) && !it.is_answered(form));
        outlook.unanswered = unanswered.map(|day| day.id).collect();
        outlook.problems = outlook.find_problems(draft);
        if outlook.problems.is_empty() {
            outlook.problems.extend(refusal);
        }
        outlook
    }

    /// Whether a day is recent enough to be sent.
    pub(super) fn sends(&self, day: &Day) -> bool {
        day.date().is_none_or(|date| Some(date) >= self.sent_from)
    }

    pub(super) fn has_extreme(&self, date: Option<NaiveDate>) -> bool {
        self.extremes.iter().any(|extreme| extreme.date == date)
    }

    fn find_problems(&self, draft: &Draft) -> Vec<String> {
        let form = &draft.form;
        let mut problems = draft.profile.problems(form);
        problems.retain(|problem| !self.errors.contains(problem));
        problems.extend(self.errors.iter().cloned());
        let is_sent =
            |day: &Day| self.question.reports.reports.iter().any(|it| Some(it.date) == day.date());
        let empty = draft.days.iter().filter(|day| {
            day.date().is_some() && self.sends(day) && !is_sent(day) && day.errors(form).is_empty()
        });
        problems.extend(
            empty.map(|day| format!("{} has no readings. Fill it in or remove it.", day.title())),
        );
        problems.extend(self.extremes.iter().filter_map(|extreme| {
            let measurement = form.measurement(&extreme.id)?;
            Some(format!(
                "{}, {}: {} is outside the expected range. Correct it, or confirm that it is right.",
                extreme.date.map_or("About you".into(), day),
                measurement.label,
                with_unit(extreme.value, measurement)
            ))
        }));
        let unanswered = draft.days.iter().filter(|day| self.unanswered.contains(&day.id));
        let unanswered: Vec<String> = unanswered.map(Day::title).collect();
        if !unanswered.is_empty() {
            problems
                .push(format!("Tick what applies, or “None of these”, on {}.", list(&unanswered)));
        }
        if draft.days.is_empty() {
            problems.push("Add at least one day.".into());
        }
        problems
    }
}

impl Draft {
    pub(super) fn has_agreed_to_faults(&self) -> bool {
        self.merged.faults.iter().all(|fault| self.left_out.contains(fault))
    }

    fn errors(&self) -> Vec<String> {
        let mut errors = self.profile.errors(&self.form);
        errors.extend(self.uploads.iter().filter_map(|it| it.state.problem(&it.file.name())));
        if !self.has_agreed_to_faults() {
            let text = "Some readings in your files cannot be used. Agree to go on without them, \
                        or remove the file.";
            errors.push(text.into());
        }
        let mut dates = BTreeSet::new();
        for day in self.days.iter().filter(|day| day.is_new()) {
            let title = day.title();
            match day.date() {
                None => errors.push("A day has no date.".into()),
                // A device in another time zone can be a day ahead.
                Some(date) if (date - today()).num_days() > 1 => {
                    errors.push(format!("{title} is in the future. Correct it, or remove it."));
                }
                Some(date) if !day.is_given() && !dates.insert(date) => {
                    errors.push(format!("{title} is there twice. Change or remove one."));
                }
                Some(_) => {}
            }
            errors.extend(day.errors(&self.form));
        }
        errors
    }

    /// It holds every day that is new as well, so that the answer can show those that were not sent.
    fn question(&self) -> Question {
        let filled = self.days.iter().filter(|day| day.is_given() || day.is_touched());
        let first =
            filled.filter_map(Day::date).max().map(|newest| first_needed(&self.form, newest));
        let days = self.days.iter().filter(|day| day.is_new() || day.date() >= first);
        let reports = Reports::new(self.profile.facts(&self.form), self.reports(days));
        let mut question = Question::on(today(), reports, DEFAULT_PLANS);
        let removed = self.removed.iter().filter(|day| day.is_given());
        question.removed.reports =
            self.reports(removed.filter(|day| day.is_new() || day.date() >= first));
        if !self.form.is_format_2() {
            let newest = self.newest.unwrap_or_else(|| self.usual_days(&question.reports.reports));
            question.newest = Some(newest.min(limits::REPORTS));
        }
        question
    }

    /// A day that was added under a date that the diary has adds to that day.
    fn reports<'a>(&self, days: impl Iterator<Item = &'a Day>) -> Vec<Report> {
        let mut days: Vec<&Day> = days.collect();
        days.sort_by_key(|day| !day.is_given());
        let mut reports = BTreeMap::new();
        for report in days.into_iter().filter_map(|day| day.report(&self.form)) {
            let whole = reports.entry(report.date).or_insert_with(|| Report::new(report.date));
            for (id, readings) in report.values {
                whole.values.entry(id).or_default().extend(readings);
            }
            whole.findings.retain(|id| !report.findings.contains(id));
            whole.findings.extend(report.findings);
        }
        let needs_readings = self.form.daily_measurements().next().is_some();
        reports.into_values().filter(|report| !(needs_readings && report.is_empty())).collect()
    }

    /// The last few days of the files and of the diary, and as far back as any that was typed.
    fn usual_days(&self, reports: &[Report]) -> usize {
        let from_files = self.days.iter().filter(|day| day.is_from_files);
        let mut file_dates: Vec<_> = from_files.filter_map(Day::date).collect();
        file_dates.sort();
        let is_recent = |day: &Day| {
            let age = reports.last().zip(day.date()).map(|(newest, date)| newest.date - date);
            day.is_in_diary && age.is_some_and(|age| age.num_days() < DEFAULT_DAYS as i64)
        };
        let chosen =
            self.days.iter().filter(|day| !day.is_given() || day.is_touched() || is_recent(day));
        let taken = file_dates.into_iter().rev().take(self.file_days);
        let first = chosen.filter_map(Day::date).chain(taken).min();
        reports.iter().filter(|report| Some(report.date) >= first).count()
    }
}
