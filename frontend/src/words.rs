//! Numbers and dates as people read them.

use chrono::{DateTime, Local, Utc};

/// "1 step", "2 steps", "2 queries".
pub(crate) fn count(number: usize, noun: &str) -> String {
    match (number, noun) {
        (1, _) => format!("1 {noun}"),
        (_, "query") => format!("{number} queries"),
        _ => format!("{number} {noun}s"),
    }
}

/// The month is a word, since the order of day and month differs between countries.
pub(crate) const DATE: &str = "%-d %b %Y";

pub(crate) fn date(time: DateTime<Utc>) -> String {
    time.with_timezone(&Local).format(DATE).to_string()
}

pub(crate) fn date_and_time(time: DateTime<Utc>) -> String {
    time.with_timezone(&Local).format("%-d %b %Y, %H:%M").to_string()
}
