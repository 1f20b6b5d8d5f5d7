//! The time of day within a text.

use chrono::NaiveTime;

use crate::words::{among, fold};

#[derive(Clone, Copy)]
pub(super) struct Clock {
    pub(super) time: NaiveTime,
    pub(super) in_utc: bool,
}

/// A cell that holds a time and no date: "8:05 PM", "20h05", "8.05", "8am".
pub(crate) fn parse_time(text: &str) -> Option<NaiveTime> {
    let mut text = fold(text);
    if !text.contains(':') {
        text = text.replacen('.', ":", usize::from(!text.contains(".m")));
    }
    let (rest, clock) = take_time(&text)?;
    clock.filter(|_| !rest.contains(|c: char| c.is_ascii_digit())).map(|clock| clock.time)
}

/// Parts a folded text into its time, if it has one, and the rest. `None` if the time is impossible.
pub(super) fn take_time(text: &str) -> Option<(String, Option<Clock>)> {
    let text = text.replace("a. m", "am").replace("p. m", "pm");
    let text = text.replace("a.m", "am").replace("p.m", "pm");
    let starts = text.char_indices().filter(|&(at, c)| {
        c.is_ascii_digit() && !text[..at].ends_with(|c: char| c.is_ascii_digit())
    });
    let found = starts.into_iter().find_map(|(at, _)| Some((at, numbers(&text[at..])?)));
    let Some((start, ([hour, minute, second], after))) = found else { return Some((text, None)) };
    let before = &text[..start];
    let marks = |list: &str| {
        let mut words = before.split(|c: char| !c.is_alphabetic());
        words.any(|word| among(list, word))
            || list.split(' ').any(|m| after.trim_start().starts_with(m))
    };
    // Before a time, "am" is more likely the German word.
    let is_morning = after.trim_start().starts_with("am") || marks("vorm 上午 午前");
    let time = match (hour, minute, second) {
        (24, 0, 0) => NaiveTime::from_hms_opt(23, 59, 59),
        (12, ..) if is_morning => NaiveTime::from_hms_opt(0, minute, second),
        (1..12, ..) if marks("pm nachm 下午 午後") => {
            NaiveTime::from_hms_opt(hour + 12, minute, second)
        }
        _ => NaiveTime::from_hms_opt(hour, minute, second),
    }?;
    let after = after.trim_start();
    let after = after.strip_prefix("am").or(after.strip_prefix("pm")).unwrap_or(after);
    let (in_utc, after) = take_zone(after.trim_start());
    Some((format!("{before} {after}"), Some(Clock { time, in_utc })))
}

/// Hours, minutes and seconds at the start of `text`, and what follows.
fn numbers(text: &str) -> Option<([u32; 3], &str)> {
    let (hour, rest) = take_digits(text, 1..=2)?;
    let Some((minute, rest)) = rest.strip_prefix([':', 'h']).and_then(|it| take_digits(it, 2..=2))
    else {
        let word = rest.trim_start().split(|c: char| !c.is_alphabetic()).next()?;
        return (among("am pm h uhr", word) && hour <= 24).then_some(([hour, 0, 0], rest));
    };
    let Some((second, rest)) = rest.strip_prefix(':').and_then(|it| take_digits(it, 2..=2)) else {
        return Some(([hour, minute, 0], rest));
    };
    let fraction = rest.strip_prefix(['.', ',']).and_then(|it| take_digits(it, 1..=9));
    Some(([hour, minute, second], fraction.map_or(rest, |(_, rest)| rest)))
}

/// Whether the zone at the start of `text` is UTC, and what follows it.
fn take_zone(text: &str) -> (bool, &str) {
    let named = ["utc", "gmt", "z"].iter().find_map(|name| text.strip_prefix(name));
    let text = named.unwrap_or(text);
    let offset = text.trim_start().strip_prefix(['+', '-']).and_then(|it| take_digits(it, 1..=4));
    let Some((hours, rest)) = offset else { return (named.is_some(), text) };
    let minutes = rest.strip_prefix(':').and_then(|it| take_digits(it, 2..=2));
    let (minutes, rest) = minutes.unwrap_or((0, rest));
    (hours == 0 && minutes == 0, rest)
}

fn take_digits(text: &str, length: std::ops::RangeInclusive<usize>) -> Option<(u32, &str)> {
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    Some((digits.parse().ok().filter(|_| length.contains(&digits.len()))?, rest))
}
