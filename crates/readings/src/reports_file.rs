//! A reports file among a patient's other files.

use chrono::NaiveDate;
use pmed_model::InputError;
use pmed_model::v2::{Fact, Form, Question, Report, Reports};

use crate::account::{Day, FileReadings, Reading};

/// `None` if it has nothing that the form asks for.
pub(crate) fn read(mut reports: Reports, form: &Form) -> Result<Option<FileReadings>, InputError> {
    let has_measurements = form.daily_measurements().next().is_some();
    let is_blank = has_measurements && reports.reports.iter().all(Report::is_empty);
    let findings_until = reports.reports.last().map(|report| report.date);
    if !(is_blank && form.is_format_2()) {
        check(&reports, form)?;
    }
    if is_blank && reports.profile.is_empty() {
        return Ok(None);
    }
    if form.is_format_2() && has_measurements {
        reports.reports.retain(|report| !report.is_empty());
    }
    Ok(Some(FileReadings {
        format: "Reports file".into(),
        days: reports.reports.iter().map(|report| (report.date, day(report, form))).collect(),
        profile: Reports::new(reports.profile, Vec::new()),
        findings_until,
        is_reports_file: true,
        ..FileReadings::default()
    }))
}

/// Its order and its ids. The answers, confirmations and the date that a query needs come later.
fn check(reports: &Reports, form: &Form) -> Result<(), InputError> {
    let mut question = Question::on(NaiveDate::MAX, reports.clone(), 1);
    question.accept_extreme = form.is_format_2();
    for finding in form.findings.iter().filter(|finding| finding.once) {
        question.reports.profile.entry(finding.id.clone()).or_insert(Fact::Answer(false));
    }
    form.prepare(&question).map(drop)
}

fn day(report: &Report, form: &Form) -> Day {
    let readings = (0..).zip(&form.measurements).flat_map(|(at, measurement)| {
        let given = report.readings(&measurement.id);
        let is_rounded = !form.is_format_2() && given.len() == 1;
        given.iter().map(move |reading| Reading {
            measurement: at,
            time: reading.time,
            value: if is_rounded {
                reading.value.rounded(measurement.decimals)
            } else {
                reading.value
            },
            record: 0,
            revision: Default::default(),
            confirmed: reading.confirmed,
        })
    });
    let findings =
        (0..form.findings.len()).filter(|&at| report.findings.contains(&form.findings[at].id));
    Day { readings: readings.collect(), findings: findings.collect() }
}
