//! What a patient should know about their days before sending them.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use pmed_model::v2::{Day, Form, Measurement, Number, Sent};
use pmed_model::words::count;

use crate::catalogue::Vital;

/// In format 1, readings older than this many days draw a remark. In format 2, any before yesterday.
const STALE_AFTER: i64 = 3;

/// Sentences on gaps, stale or future days, and pressures that look swapped.
pub fn remarks(form: &Form, sent: &Sent, today: NaiveDate) -> Vec<String> {
    on_days(form, &given(sent), today)
}

/// Sentences on missing values, and on findings if none is marked.
pub fn omissions(form: &Form, sent: &Sent) -> Vec<String> {
    on_omissions(form, &given(sent))
}

fn given(sent: &Sent) -> Vec<Given> {
    let given = |day: &Day| Given {
        date: day.date,
        values: day.values.iter().map(|(id, it)| (id.clone(), it.value)).collect(),
        findings: day.findings.clone(),
    };
    sent.days.iter().map(given).collect()
}

/// A day's values, however they came about.
pub(crate) struct Given {
    pub(crate) date: NaiveDate,
    pub(crate) values: BTreeMap<String, Number>,
    pub(crate) findings: Vec<String>,
}

pub(crate) fn on_days(form: &Form, reports: &[Given], today: NaiveDate) -> Vec<String> {
    let Some(last) = reports.last() else { return Vec::new() };
    let mut remarks = Vec::new();
    match (today - last.date).num_days() {
        -1 if form.is_format_2() => {}
        ..0 => remarks.push(format!("{} is in the future. Check the date.", day(last.date))),
        0..=1 => {}
        2..=STALE_AFTER if !form.is_format_2() => {}
        age => remarks.push(format!(
            "The latest day, {}, was {age} days ago. The plans will be for that day, not for \
             today.",
            day(last.date)
        )),
    }
    for pair in reports.windows(2) {
        if let Ok(gap @ 1..) = usize::try_from((pair[1].date - pair[0].date).num_days() - 1) {
            remarks.push(format!(
                "There is a gap of {} between {} and {}. They will count as days in a row.",
                count(gap, "day"),
                day(pair[0].date),
                day(pair[1].date)
            ));
        }
    }
    let id_of = |vital: &str| {
        let is_it = |m: &&Measurement| Vital::for_measurement(m).is_some_and(|it| it.id == vital);
        form.daily_measurements().find(is_it).map(|measurement| &measurement.id)
    };
    let pressures = id_of("systolic").zip(id_of("diastolic"));
    for report in reports {
        let values = pressures.and_then(|(s, d)| report.values.get(s).zip(report.values.get(d)));
        if values.is_some_and(|(systolic, diastolic)| systolic <= diastolic) {
            remarks.push(format!(
                "On {} the systolic pressure is not above the diastolic. Are they swapped?",
                day(report.date)
            ));
        }
    }
    remarks
}

pub(crate) fn on_omissions(form: &Form, reports: &[Given]) -> Vec<String> {
    let mut remarks = Vec::new();
    let missing = form.measurements.iter().filter_map(|measurement| {
        match reports.iter().filter(|report| !report.values.contains_key(&measurement.id)).count() {
            0 => None,
            days if days == reports.len() => Some(measurement.label.clone()),
            days => Some(format!("{} ({})", measurement.label, count(days, "day"))),
        }
    });
    let missing: Vec<String> = missing.collect();
    if !missing.is_empty() {
        remarks.push(format!(
            "Missing: {}. A missing value fails every test on it, so fewer plans may match.",
            missing.join(", ")
        ));
    }
    let is_marked = |id: &String| reports.iter().any(|report| report.findings.contains(id));
    if !reports.is_empty()
        && form.daily_findings().next().is_some()
        && !form.daily_findings().any(|it| is_marked(&it.id))
    {
        remarks.push("No finding is marked on any day, so all of them count as absent.".into());
    }
    remarks
}

fn day(date: NaiveDate) -> String {
    date.format("%-d %B %Y").to_string()
}
