//! A day's readings, or a profile, in a few words.

use std::collections::BTreeMap;

use pmed_model::v2::{Daily, Day, Fact, Form, Measurement, Number, Reading, Report};
use pmed_readings::v2::unit_label;
use yew::prelude::*;

use crate::words::TIME;

/// More readings than this are given as a range.
const LISTED: usize = 8;

/// A value with all of its measurement's decimals, or the choice that it stands for.
pub(super) fn shown(value: Number, measurement: &Measurement) -> String {
    match measurement.choice(value) {
        Some(choice) => choice.label.clone(),
        None => {
            format!("{:.1$}", value.rounded(measurement.decimals), measurement.decimals as usize)
        }
    }
}

pub(super) fn unit(measurement: &Measurement) -> &str {
    if measurement.options.is_some() { "" } else { unit_label(&measurement.unit) }
}

pub(super) fn with_unit(value: Number, measurement: &Measurement) -> String {
    format!("{} {}", shown(value, measurement), unit(measurement)).trim_end().into()
}

/// The labels of those of a day's findings that are present.
pub(super) fn noted<'a>(form: &'a Form, report: &Report) -> Vec<&'a str> {
    let present = form.daily_findings().filter(|finding| report.findings.contains(&finding.id));
    present.map(|finding| finding.label.as_str()).collect()
}

fn pair(label: &str, value: impl Into<Html>) -> Html {
    html! { <div><dt>{ label }</dt>{ " " }<dd>{ value.into() }</dd></div> }
}

fn missing(word: &'static str) -> Html {
    html! { <em>{ word }</em> }
}

fn readings(measurement: &Measurement, readings: &[Reading]) -> String {
    let values = readings.iter().map(|reading| reading.value);
    if let Some((low, high)) = values.clone().min().zip(values.max())
        && readings.len() > LISTED
    {
        let (low, high) = (shown(low, measurement), with_unit(high, measurement));
        return format!("{low} to {high} in {} readings", readings.len());
    }
    let one = |(at, reading): (usize, &Reading)| {
        let value = if at == 0 { with_unit } else { shown }(reading.value, measurement);
        match reading.time {
            Some(time) => format!("{value} at {}", time.format(TIME)),
            None => value,
        }
    };
    readings.iter().enumerate().map(one).collect::<Vec<_>>().join(", ")
}

/// With the day as it was `sent`, it also says what was missing and what several readings became.
pub(super) fn day_summary(form: &Form, report: &Report, sent: Option<&Day>) -> Html {
    let measured = form.daily_measurements().filter_map(|measurement| {
        let given = report.readings(&measurement.id);
        if given.is_empty() {
            return sent.map(|_| pair(&measurement.label, missing("Missing")));
        }
        let mut text = readings(measurement, given);
        if let Some(day) = sent.and_then(|day| day.values.get(&measurement.id)) {
            let how = match measurement.daily_rule() {
                _ if day.lowest == day.highest => "counted as",
                Daily::Mean => "mean",
                Daily::Min => "lowest",
                Daily::Max => "highest",
                Daily::Last => "last",
            };
            if day.held || day.lowest != day.highest {
                text += &format!(" ({how} {})", shown(day.value, measurement));
            }
        }
        Some(pair(&measurement.label, text))
    });
    let noted = noted(form, report);
    html! {
        <dl class="summary">
            { for measured }
            if !noted.is_empty() { { pair("Noted", html! { <mark>{ noted.join(", ") }</mark> }) } }
        </dl>
    }
}

/// For a day with too many readings to have been kept one by one.
pub(super) fn sent_summary(form: &Form, day: &Day) -> Html {
    let mut report = Report::new(day.date);
    report.findings.clone_from(&day.findings);
    for (id, value) in &day.values {
        let mut ends = vec![value.lowest.into(), value.highest.into()];
        ends.dedup();
        report.values.insert(id.clone(), ends);
    }
    html! { <div>{ day_summary(form, &report, Some(day)) }<p class="hint">{ "Only the lowest and highest readings were kept." }</p></div> }
}

pub(super) fn formula_summary(form: &Form, day: &Day) -> Option<Html> {
    let formulas = form.measurements.iter().filter(|it| it.formula.is_some());
    let pairs = formulas.map(|it| {
        pair(&it.label, day.value(&it.id).map_or(missing("Missing"), |n| with_unit(n, it).into()))
    });
    some_pairs(pairs.collect())
}

pub(super) fn profile_summary(form: &Form, profile: &BTreeMap<String, Fact>) -> Option<Html> {
    let values =
        form.measurements.iter().filter(|it| it.once).map(|it| match profile.get(&it.id) {
            Some(Fact::Value(reading)) => pair(&it.label, with_unit(reading.value, it)),
            _ => pair(&it.label, missing("Not given")),
        });
    let answers = form.findings.iter().filter(|it| it.once).map(|it| match profile.get(&it.id) {
        Some(Fact::Answer(true)) => pair(&it.label, html! { <mark>{ "Yes" }</mark> }),
        Some(Fact::Answer(false)) => pair(&it.label, "No"),
        _ => pair(&it.label, missing("Not answered")),
    });
    some_pairs(values.chain(answers).collect())
}

fn some_pairs(pairs: Vec<Html>) -> Option<Html> {
    (!pairs.is_empty()).then(|| html! { <dl class="summary">{ for pairs }</dl> })
}
