//! What a draft would send, and what keeps it from being sent.

use std::collections::BTreeSet;

use chrono::NaiveDate;
use pmed_model::v2::words::list;
use pmed_model::v2::{Extreme, Fact, Question, Report, Reports, Sent, limits};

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
        problems.extend(draft.uploads.iter().filter_map(|it| it.state.problem(&it.file.name())));
        if !draft.has_agreed_to_faults() {
            let text = "Some readings in your files cannot be used. Agree to go on without them, \
                        or remove the file.";
            problems.push(text.into());
        }
        let mut dates = BTreeSet::new();
        for day in &draft.days {
            let (title, errors) = (day.title(), day.errors(form));
            let is_sent =
                || self.question.reports.reports.iter().any(|it| Some(it.date) == day.date());
            match day.date() {
                None => problems.push("A day has no date.".into()),
                Some(date) if !dates.insert(date) => {
                    problems.push(format!("{title} is there twice. Change or remove one."));
                }
                Some(_) if errors.is_empty() && self.sends(day) && !is_sent() => {
                    problems.push(format!("{title} has no readings. Fill it in or remove it."));
                }
                Some(_) => {}
            }
            problems.extend(errors);
        }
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

    /// It holds every day, so that the answer can show those that were not sent.
    fn question(&self) -> Question {
        let reports = Reports::new(self.profile.facts(&self.form), self.reports(&self.days));
        let mut question = Question::on(today(), reports, DEFAULT_PLANS);
        question.removed.reports = self.reports(&self.removed);
        if !self.form.is_format_2() {
            let newest = self.newest.unwrap_or_else(|| self.usual_days(&question.reports.reports));
            question.newest = Some(newest.min(limits::REPORTS));
        }
        question
    }

    fn reports(&self, days: &[Day]) -> Vec<Report> {
        let needs_readings = self.form.daily_measurements().next().is_some();
        let mut reports: Vec<Report> =
            days.iter().filter_map(|day| day.report(&self.form)).collect();
        reports.retain(|report| !(needs_readings && report.is_empty()));
        reports.sort_by_key(|report| report.date);
        reports
    }

    /// The files' last few days, and as far back as any day that the patient chose to give.
    fn usual_days(&self, reports: &[Report]) -> usize {
        let from_files = self.days.iter().filter(|day| day.from_files.is_some());
        let mut file_dates: Vec<_> = from_files.filter_map(Day::date).collect();
        file_dates.sort();
        let chosen = self
            .days
            .iter()
            .filter(|day| day.from_files.is_none() || day.carried.is_some() || day.is_touched());
        let taken = file_dates.into_iter().rev().take(self.file_days);
        let first = chosen.filter_map(Day::date).chain(taken).min();
        reports.iter().filter(|report| Some(report.date) >= first).count()
    }
}
