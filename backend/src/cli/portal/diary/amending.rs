//! Correcting a diary, and taking things out of it.

use std::num::NonZeroU32;

use anyhow::Result;
use chrono::NaiveDate;
use pmed_client::diary::Change;
use pmed_model::v2::{Form, Measurement, Number, Reading, Report};
use pmed_readings::v2::Scale;
use serde_json::json;
use uuid::Uuid;

use super::book::Book;
use super::recording::warn_of_extremes;
use crate::cli::bad_input;
use crate::cli::portal::output::Output;

pub(super) async fn correct(
    book: &Book<'_>,
    output: Output,
    date: NaiveDate,
    typed: &str,
    to: &str,
) -> Result<()> {
    let (measurement, old) = reading(&book.form, &day(book, date).await?, typed)?;
    let value = number(measurement, to)?;
    if measurement.options.is_some() && measurement.choice(value).is_none() {
        return Err(bad_input(format!(
            "{value} is not one of the choices; see `pmed patient form`"
        )));
    }
    let change = edit(date, measurement, old, Some(Reading::new(value, old.time)));
    warn_of_extremes(&book.write(vec![change]).await?.0, &book.form);
    let [from, to] = [old.value, value].map(|it| it.rounded(measurement.decimals));
    let id = &measurement.id;
    output.done(
        &json!({ "date": date, "id": id, "from": from, "to": to }),
        format_args!("Corrected {id} on {date} from {from} to {to}."),
    )
}

pub(super) async fn erase(
    book: &Book<'_>,
    output: Output,
    date: NaiveDate,
    entry: Option<&str>,
) -> Result<()> {
    let day = day(book, date).await?;
    let change = match entry {
        None => Change::delete_day(day),
        Some(id) if day.findings.iter().any(|one| one == id) => {
            Change::Finding { date, id: id.into(), is_present: false }
        }
        Some(typed) => {
            let (measurement, old) = reading(&book.form, &day, typed)?;
            edit(date, measurement, old, None)
        }
    };
    book.write(vec![change]).await?;
    let sentence = match entry {
        Some(entry) => format!("Erased {entry} on {date}."),
        None => format!("Erased {date}. `pmed patient restore` brings it back."),
    };
    output.done(&json!({ "erased": date, "entry": entry }), sentence)
}

pub(super) async fn erase_for_good(
    book: &Book<'_>,
    output: Output,
    before: Option<NaiveDate>,
) -> Result<()> {
    book.write(vec![before.map_or(Change::EraseAll, Change::EraseBefore)]).await?;
    let what = before.map_or("everything".into(), |date| format!("every day before {date}"));
    output.done(&json!({ "erased": "all", "before": before }), format_args!("Erased {what}."))?;
    output.hint("Your past results keep what they sent. `pmed patient delete` deletes those.");
    Ok(())
}

pub(super) async fn restore(book: &Book<'_>, output: Output, date: NaiveDate) -> Result<()> {
    let deleted = book.read().await?.view(&book.form).deleted;
    if !deleted.contains(&date) {
        let days: Vec<String> = deleted.iter().rev().take(10).map(ToString::to_string).collect();
        let days = if days.is_empty() { "none".into() } else { days.join(", ") };
        return Err(bad_input(format!("{date} cannot be restored; the days that can: {days}")));
    }
    book.write(vec![Change::RestoreDay(date)]).await?;
    output.done(&json!({ "restored": date }), format_args!("Restored {date}."))
}

async fn day(book: &Book<'_>, date: NaiveDate) -> Result<Report> {
    let day = book.read().await?.view(&book.form).day(date).cloned();
    day.ok_or_else(|| bad_input(format!("your diary has nothing on {date}")))
}

fn edit(date: NaiveDate, measurement: &Measurement, old: Reading, new: Option<Reading>) -> Change {
    let edit = NonZeroU32::new(Uuid::new_v4().as_fields().0).unwrap_or(NonZeroU32::MIN);
    Change::Reading { date, id: measurement.id.clone(), edit, old: Some(old), new }
}

fn number(measurement: &Measurement, text: &str) -> Result<Number> {
    let value = Scale::of(measurement).parse(text, &measurement.unit);
    value.map_err(|error| bad_input(format!("{}: {error}", measurement.id)))
}

/// The one reading that `ID`, `ID=VALUE` or `ID=VALUE@HH:MM` names.
fn reading<'a>(form: &'a Form, day: &Report, typed: &str) -> Result<(&'a Measurement, Reading)> {
    let (named, time) = typed.split_once('@').map_or((typed, None), |(it, at)| (it, Some(at)));
    let (id, value) = named.split_once('=').map_or((named, None), |(id, it)| (id, Some(it)));
    let clock = |reading: &Reading| reading.time.map(|time| time.format("%H:%M").to_string());
    if let Some(measurement) = form.measurement(id) {
        let round = |value: Number| value.rounded(measurement.decimals);
        let value = value.map(|text| number(measurement, text).map(round)).transpose()?;
        let mut fitting = day.readings(id).to_vec();
        fitting.retain(|it| value.is_none_or(|value| round(it.value) == value));
        fitting.retain(|it| time.is_none_or(|time| clock(it).as_deref() == Some(time)));
        fitting.dedup_by_key(|it| (round(it.value), clock(it)));
        if let [only] = fitting[..] {
            return Ok((measurement, only));
        }
    }
    let entries = form.daily_measurements().flat_map(|of| {
        day.readings(&of.id).iter().map(move |it| {
            let time = clock(it).map(|time| format!("@{time}")).unwrap_or_default();
            format!("{}={}{time}", of.id, it.value.rounded(of.decimals))
        })
    });
    let entries: Vec<String> = entries.chain(day.findings.clone()).collect();
    Err(bad_input(format!(
        "{typed:?} does not name one entry of {}; it has: {}",
        day.date,
        entries.join(", ")
    )))
}
