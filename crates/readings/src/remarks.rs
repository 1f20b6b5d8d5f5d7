//! What a patient should know about their days before sending them.

use chrono::NaiveDate;
use pmed_model::{Form, Reports};

use crate::Vital;
use crate::words::count;

/// Readings older than this many days may no longer say how the patient is.
const STALE_AFTER: i64 = 3;

/// Sentences on gaps, stale or future days, missing values and findings, and pressures that look swapped.
pub fn remarks(form: &Form, reports: &Reports, today: NaiveDate) -> Vec<String> {
    let reports = &reports.reports;
    let Some(last) = reports.last() else { return Vec::new() };
    let mut remarks = Vec::new();
    match (today - last.date).num_days() {
        ..0 => remarks.push(format!("{} is in the future. Check the date.", day(last.date))),
        0..=STALE_AFTER => {}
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
        let is_it = |m: &&pmed_model::Measurement| Vital::of(m).is_some_and(|it| it.id == vital);
        form.measurements.iter().find(is_it).map(|measurement| &measurement.id)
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
    if !form.findings.is_empty() && reports.iter().all(|report| report.findings.is_empty()) {
        remarks.push("No finding is marked on any day, so all of them count as absent.".into());
    }
    remarks
}

fn day(date: NaiveDate) -> String {
    date.format("%-d %B %Y").to_string()
}
