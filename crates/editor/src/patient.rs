//! Changes to a test patient's profile and days.

use chrono::NaiveDate;
use pmed_model::v2::{Fact, Form, InputError, Pathway, Question, Reading, Report, Reports};

use crate::{name, parse_number};

/// One empty day.
pub fn blank(date: NaiveDate) -> Reports {
    Reports::new(Default::default(), vec![Report::new(date)])
}

pub fn is_blank(reports: &Reports) -> bool {
    reports.reports.iter().all(Report::is_empty)
        && reports.profile.values().all(|fact| *fact == Fact::Answer(false))
}

pub(crate) fn has_value(reports: &Reports, id: &str) -> bool {
    reports.profile.contains_key(id) || reports.reports.iter().any(|r| !r.readings(id).is_empty())
}

/// No date is too late for a test patient.
pub(crate) fn question(reports: &Reports, top: usize) -> Question {
    Question::on(NaiveDate::MAX, reports.clone(), top)
}

/// A reports file, if this pathway can take it.
pub fn read(bytes: &[u8], pathway: &Pathway) -> Result<Reports, InputError> {
    let mut question = question(&Reports::from_json(bytes)?, 1);
    question.accept_extreme = true;
    pathway.form().prepare(&question)?;
    Ok(question.reports)
}

/// Follows a change of the form: facts move between the profile and the days, and what is no longer
/// asked goes. A lasting finding that the patient never had is answered "no".
pub fn fit(Reports { profile, reports, .. }: &mut Reports, form: &Form) {
    for measurement in &form.measurements {
        let id = &measurement.id;
        if measurement.once {
            let last = reports.iter().rev().find_map(|report| report.readings(id).last());
            if let Some(&last) = last {
                profile.entry(id.clone()).or_insert(Fact::Value(last));
            }
        } else if let Some(&Fact::Value(reading)) = profile.get(id) {
            reports.iter_mut().for_each(|day| _ = day.values.insert(id.clone(), vec![reading]));
        }
    }
    for finding in &form.findings {
        let id = &finding.id;
        if finding.once {
            let ever = reports.iter().any(|report| report.findings.contains(id));
            profile.entry(id.clone()).or_insert(Fact::Answer(ever));
        } else if profile.get(id) == Some(&Fact::Answer(true)) {
            reports.iter_mut().for_each(|report| tick(&mut report.findings, id, true));
        }
    }
    profile.retain(|id, fact| match fact {
        Fact::Answer(_) => form.finding(id).is_some_and(|finding| finding.once),
        _ => form.measurement(id).is_some_and(|measurement| measurement.once),
    });
    for report in reports {
        report.values.retain(|id, _| form.daily_measurements().any(|daily| daily.id == *id));
        report.findings.retain(|id| form.daily_findings().any(|daily| daily.id == *id));
    }
}

/// Puts an id in a list, or takes it out.
pub fn tick(ids: &mut Vec<String>, id: &str, is_in: bool) {
    ids.retain(|other| other != id);
    ids.extend(is_in.then(|| id.to_owned()));
}

/// Repeats the newest day on the next date.
pub fn add_day(reports: &mut Reports) {
    let mut day = reports.reports.last().cloned().unwrap_or(Report::new(NaiveDate::default()));
    if let Some(next) = day.date.succ_opt() {
        day.date = next;
        reports.reports.push(day);
    }
}

/// The only day is emptied instead.
pub fn remove_day(Reports { reports, .. }: &mut Reports, index: usize) {
    match reports.as_mut_slice() {
        [only] => *only = Report::new(only.date),
        days if index < days.len() => _ = reports.remove(index),
        _ => {}
    }
}

/// A date for a day that keeps the days in order.
pub fn parse_date(typed: &str, reports: &Reports, index: usize) -> Result<NaiveDate, String> {
    let date = typed.trim().parse().ok().filter(|_| typed.trim().find('-') == Some(4));
    let date: NaiveDate = date.ok_or("Write it like 2026-03-01.")?;
    let before = index.checked_sub(1).and_then(|before| reports.reports.get(before));
    match (before, reports.reports.get(index + 1)) {
        (Some(before), _) if date <= before.date => {
            Err(format!("It must be after {}.", before.date))
        }
        (_, Some(after)) if date >= after.date => Err(format!("It must be before {}.", after.date)),
        _ => Ok(date),
    }
}

/// A day's readings, with semicolons between them. A space will not do: "1 200" is one number.
pub fn parse_readings(typed: &str) -> Result<Vec<Reading>, String> {
    let parts = typed.split(';').filter(|part| !part.trim().is_empty());
    let readings = parts.map(|part| parse_number(part).map(Reading::from));
    readings.collect::<Result<_, _>>().map_err(|_| "Enter a number, or several: 128; 186.".into())
}

pub fn write_readings(readings: &[Reading]) -> String {
    readings.iter().map(|reading| reading.value.to_string()).collect::<Vec<_>>().join("; ")
}

/// A day in a line: its readings in the form's order, then its findings.
pub fn summary(report: &Report, pathway: &Pathway) -> String {
    let daily = pathway.measurements.iter().filter(|m| m.is_daily() && !report.is_empty());
    let values = daily.map(|measurement| match report.readings(&measurement.id) {
        [] => "–".to_owned(),
        readings => write_readings(readings),
    });
    let findings = pathway.findings.iter().filter(|finding| report.findings.contains(&finding.id));
    line(values.chain(findings.map(|finding| name(&finding.label).to_owned())))
}

/// A profile in a line: its values, then what is answered "yes".
pub fn profile_summary(Reports { profile, .. }: &Reports, pathway: &Pathway) -> String {
    let values = pathway.measurements.iter().filter_map(|m| match profile.get(&m.id)? {
        Fact::Value(reading) => Some(format!("{} {}", name(&m.label), reading.value)),
        _ => None,
    });
    let findings =
        pathway.findings.iter().filter(|f| profile.get(&f.id) == Some(&Fact::Answer(true)));
    line(values.chain(findings.map(|finding| name(&finding.label).to_owned())))
}

fn line(parts: impl Iterator<Item = String>) -> String {
    let parts: Vec<String> = parts.collect();
    if parts.is_empty() { "Nothing entered".to_owned() } else { parts.join(" · ") }
}

/// Whether a reading outside its plausible range stops this patient, as it would a real one.
pub fn has_extremes(reports: &Reports, pathway: &Pathway) -> bool {
    !pathway.form().extremes(&question(reports, 1)).is_empty()
}

/// Says that those readings are real.
pub fn confirm_extremes(reports: &mut Reports, form: &Form) {
    for extreme in form.extremes(&question(reports, 1)) {
        let days = reports.reports.iter_mut().filter(|day| Some(day.date) == extreme.date);
        let daily = days.filter_map(|day| day.values.get_mut(&extreme.id)).flatten();
        let lasting = match reports.profile.get_mut(&extreme.id) {
            Some(Fact::Value(reading)) => Some(reading),
            _ => None,
        };
        for reading in daily.chain(lasting).filter(|reading| reading.value == extreme.value) {
            reading.confirmed = true;
        }
    }
}
