//! The time of day within a text.

use chrono::NaiveTime;

use crate::words::{among, fold};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Zone {
    Unstated,
    Utc,
    /// The patient's own, as an offset such as `-05:00` shows.
    Local,
}

#[derive(Clone, Copy)]
pub(super) struct Clock {
    pub(super) time: NaiveTime,
    pub(super) zone: Zone,
}

/// A cell that holds a time and no date: "8:05 PM", "20h05", "8.05", "9.33.45", "8am", "930pm".
pub(crate) fn parse_time(text: &str) -> Option<NaiveTime> {
    let mut text = fold(text);
    if !text.contains(':') {
        let digits = text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len());
        text = text[..digits].replacen('.', ":", 2) + &text[digits..];
        if (3..=4).contains(&digits)
            && !text.contains(':')
            && among("am pm h hrs uhr", text[digits..].trim())
        {
            text.insert(digits - 2, ':');
        }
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
    let (zone, after) = take_zone(after.trim_start());
    Some((format!("{before} {after}"), Some(Clock { time, zone })))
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

/// The zone at the start of `text`, and what follows it.
fn take_zone(text: &str) -> (Zone, &str) {
    let named = ["utc", "gmt", "z"].iter().find_map(|name| text.strip_prefix(name));
    let text = named.unwrap_or(text);
    let offset = text.trim_start().strip_prefix(['+', '-']).and_then(|it| take_digits(it, 1..=4));
    let Some((hours, rest)) = offset else {
        return (named.map_or(Zone::Unstated, |_| Zone::Utc), text);
    };
    let minutes = rest.strip_prefix(':').and_then(|it| take_digits(it, 2..=2));
    let (minutes, rest) = minutes.unwrap_or((0, rest));
    (if hours == 0 && minutes == 0 { Zone::Utc } else { Zone::Local }, rest)
}

fn take_digits(text: &str, length: std::ops::RangeInclusive<usize>) -> Option<(u32, &str)> {
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    Some((digits.parse().ok().filter(|_| length.contains(&digits.len()))?, rest))
}

/// A date with a time such as `9.33.45` or `0930` after it, with colons put into the time.
pub(super) fn with_colons(text: &str, is_date: impl Fn(&str) -> bool) -> Option<String> {
    const SHORTEST_DATE: usize = 6;
    let is_compact = matches!(text.len(), 12 | 14) && text.bytes().all(|it| it.is_ascii_digit());
    let breaks = text.match_indices([' ', 't', '_']).map(|(at, _)| (at, at + 1));
    let mut breaks = breaks.chain(is_compact.then_some((8, 8)));
    breaks.find_map(|(end, start)| {
        let after = Some(&text[start..]).filter(|_| end >= SHORTEST_DATE)?;
        let time = match take_digits(after, 1..=6)?.1 {
            rest if after.len() - rest.len() <= 2 => {
                let mark = rest.chars().next().filter(|mark| matches!(mark, '.' | '-'))?;
                after.replacen(mark, ":", 2)
            }
            rest => {
                let mut digits = after[..after.len() - rest.len()].to_owned();
                let length = digits.len();
                digits.insert(length - 2, ':');
                (length > 4).then(|| digits.insert(length - 4, ':'));
                digits + rest
            }
        };
        is_date(&text[..end]).then(|| format!("{} {time}", &text[..end]))
    })
}

/// Minutes east of UTC: "UTC+0900", "-05:00", or a number of hours, minutes, seconds or milliseconds.
pub(crate) fn parse_offset(text: &str) -> Option<i32> {
    const MOST_MINUTES: f64 = 14.0 * 60.0;
    let text = fold(text).replace(' ', "");
    let named = ["utc", "gmt", "z"].iter().find_map(|name| text.strip_prefix(name));
    let signed = named.unwrap_or(&text);
    if signed.is_empty() {
        return named.map(|_| 0);
    }
    let size = signed.trim_start_matches(['+', '-']);
    let packed = || size.split_at_checked(2).filter(|(hours, _)| size.len() == 4 && *hours <= "14");
    let minutes = match size.split_once(':').or_else(packed) {
        Some((hours, minutes)) => {
            hours.parse::<f64>().ok()? * 60.0 + minutes.get(..2)?.parse::<f64>().ok()?
        }
        None => match size.parse::<f64>().ok()? {
            hours @ ..=14.0 => hours * 60.0,
            minutes @ ..=MOST_MINUTES => minutes,
            seconds @ ..=50_400.0 => seconds / 60.0,
            milliseconds => milliseconds / 60_000.0,
        },
    };
    let sign = if signed.starts_with('-') { -1 } else { 1 };
    (minutes <= MOST_MINUTES && minutes % 15.0 == 0.0).then_some(sign * minutes as i32)
}
