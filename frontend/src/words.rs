//! Numbers and dates as people read them.

use chrono::{DateTime, Local, NaiveDate, Utc};
pub(crate) use pmed_model::words::count;

/// The month is a word, since the order of day and month differs between countries.
pub(crate) const DATE: &str = "%-d %b %Y";
pub(crate) const TIME: &str = "%H:%M";

pub(crate) fn today() -> NaiveDate {
    Local::now().date_naive()
}

pub(crate) fn day(date: NaiveDate) -> String {
    date.format(DATE).to_string()
}

/// "3 Mar".
pub(crate) fn short_day(date: NaiveDate) -> String {
    date.format("%-d %b").to_string()
}

/// "3 Mar 2026 (yesterday)".
pub(crate) fn day_and_age(date: NaiveDate) -> String {
    let age = match (today() - date).num_days() {
        ..0 => return day(date),
        0 => "today".into(),
        1 => "yesterday".into(),
        days => format!("{days} days ago"),
    };
    format!("{} ({age})", day(date))
}

pub(crate) fn date(time: DateTime<Utc>) -> String {
    time.with_timezone(&Local).format(DATE).to_string()
}

pub(crate) fn date_and_time(time: DateTime<Utc>) -> String {
    time.with_timezone(&Local).format("%-d %b %Y, %H:%M").to_string()
}
