//! The time of day, where it has columns of its own.

use chrono::NaiveTime;

use super::grid::Line;
use super::header::Header;
use crate::dates::parse_time;
use crate::fields::Bearing;
use crate::vocabulary::lists::{CLERICAL, HARMLESS, TAKEN, TIME};
use crate::words::{among, key, words};

const HOUR: &str = "hour hours hh hr h stunde std heure hora ora uur godzina timme time tunti час";
const MINUTE: &str =
    "minute minutes min mm minuten minuto minutos minuti minuut minuta minut minuutti";
const SECOND: &str = "second seconds sec ss sekunde seconde segundo";

/// Parts of the day, with an hour that keeps them in order.
const PARTS_OF_THE_DAY: [(&str, u32); 5] = [
    ("morning am morgens fruh matin manana manha mattina mattino ochtend rano morgon утро", 8),
    ("noon midday mittags mittag midi mediodia", 12),
    ("afternoon nachmittags nachmittag tarde pomeriggio middag", 15),
    ("evening pm abends abend soir sera avond wieczor kvall вечер", 19),
    ("night bedtime nachts noche noite notte", 22),
];

pub(super) struct Times {
    pub(super) columns: Vec<usize>,
    style: Style,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    /// "8:05 PM" or "evening". A bare number among them is an hour up to 24, and 930 above that.
    Written,
    /// Hours and minutes run together, so that 30 is half past midnight.
    Digits,
    DigitsWithSeconds,
    /// A spreadsheet's share of the day.
    Fraction,
    /// A column each for the hour, the minute and perhaps the second.
    Apart,
}

impl Times {
    /// Among `free` columns. A time of upload serves only beside a date of upload.
    pub(super) fn find(
        header: &Header,
        chosen: Option<usize>,
        free: &[usize],
        is_clerical: bool,
    ) -> Option<Self> {
        let part = |list, most: u32| {
            let fits = |cell: &str| whole(cell).is_some_and(|number| number <= most);
            let mut columns = chosen.iter().chain(free).copied();
            columns.find(|&at| among(list, &key(header.short_name(at))) && header.mostly(at, fits))
        };
        let apart = part(HOUR, 24).zip(part(MINUTE, 59));
        if let Some((hour, minute)) = apart.filter(|(hour, _)| chosen.is_none_or(|at| at == *hour))
        {
            let columns = [hour, minute].into_iter().chain(part(SECOND, 59)).collect();
            return Some(Self { columns, style: Style::Apart });
        }
        let of = |at: usize| Self { columns: vec![at], style: Style::of(header, at) };
        if let Some(at) = chosen {
            return Some(of(at));
        }
        let is_another_time = |at: usize| {
            header.says(at, "duration transmitter sleep zone offset new")
                || (header.mentions(at, CLERICAL) && !is_clerical)
        };
        // "Exercise time" holds minutes, so a bare number is a time only under a bare heading.
        let is_bare = |at: usize| {
            let is_plain = |word: &String| {
                [TIME, TAKEN, HARMLESS, "local day hhmm hhmmss hh mm ss 24"]
                    .iter()
                    .any(|it| among(it, word))
            };
            header.says(at, TIME) && words(header.short_name(at)).iter().all(is_plain)
        };
        let has_clocks = |at: usize| {
            let is_named = header.mentions(at, TIME);
            (is_named || key(&header.names[at]).starts_with("column"))
                && header.mostly(at, |cell| {
                    parse_time(cell).is_some() && (is_named || cell.contains(':'))
                })
        };
        let candidates = || free.iter().copied().filter(|&at| !is_another_time(at));
        let reads =
            |times: &Self| header.mostly(times.columns[0], |cell| times.style.read(cell).is_some());
        let with_clocks = candidates().filter(|&at| has_clocks(at)).min_by_key(|&at| !is_bare(at));
        let with_digits = || candidates().filter(|&at| is_bare(at)).map(of).find(reads);
        with_clocks.map(of).or_else(with_digits)
    }

    /// For a table with no other times: "Evening" under any heading, or "21:05" under an unknown one.
    pub(super) fn unnamed(header: &Header, free: &[usize]) -> Option<Self> {
        let holds = |at: usize, test: fn(&str) -> bool| {
            header.cells(at).next().is_some() && header.cells(at).all(test)
        };
        let has_clocks = |&at: &usize| {
            holds(at, |cell| cell.contains(':') && parse_time(cell).is_some())
                && Bearing::of(header.short_name(at)) == Bearing::Unknown
                && !header.mentions(at, CLERICAL)
        };
        let is_rough = |&at: &usize| holds(at, |cell| part_of_the_day(cell).is_some());
        let at = free
            .iter()
            .copied()
            .find(has_clocks)
            .or_else(|| free.iter().copied().find(is_rough))?;
        Some(Self { columns: vec![at], style: Style::Written })
    }

    /// The column after the times, if it says AM or PM.
    pub(super) fn half_of_the_day(&self, header: &Header) -> Option<usize> {
        let next = self.columns.iter().max()? + 1;
        header.mostly(next, |cell| among("am pm", &key(cell))).then_some(next)
    }

    /// Whether the row's time is only a part of the day, which says less than a time beside the date.
    pub(super) fn is_rough(&self, line: &Line) -> bool {
        !self.text(line).contains(|c: char| c.is_ascii_digit())
    }

    pub(super) fn text<'a>(&self, line: &'a Line) -> &'a str {
        line.cell(self.columns[0])
    }

    pub(super) fn of(&self, line: &Line) -> Option<NaiveTime> {
        let time = match self.style {
            Style::Apart => {
                let part = |at: usize| self.columns.get(at).and_then(|&at| whole(line.cell(at)));
                clock(part(0)?, part(1).unwrap_or(0), part(2).unwrap_or(0))?
            }
            style => style.read(self.text(line))?,
        };
        let next = line.cell(self.columns.iter().max()? + 1);
        match among("am pm", &key(next)) && !self.text(line).contains(char::is_alphabetic) {
            true => parse_time(&format!("{time} {next}")),
            false => Some(time),
        }
    }
}

impl Style {
    fn of(header: &Header, at: usize) -> Self {
        let is_share = |cell: &str| cell == "0" || cell.starts_with("0.") || cell.starts_with("0,");
        let greatest = header.cells(at).filter_map(whole).max().unwrap_or(0);
        if header.cells(at).all(is_share) {
            Self::Fraction
        } else if greatest >= 10_000 {
            Self::DigitsWithSeconds
        } else if greatest > 24
            && header.mostly(at, |cell| cell.len() != 2 && whole(cell).is_some())
        {
            Self::Digits
        } else {
            Self::Written
        }
    }

    fn read(self, cell: &str) -> Option<NaiveTime> {
        // Among times with a point, a spreadsheet writes 8.30 as 8.3.
        let with_point = || {
            let (hour, minute) = cell.split_once(['.', ',']).filter(|(_, it)| it.len() <= 2)?;
            clock(hour.parse().ok()?, format!("{minute:0<2}").parse().ok()?, 0)
        };
        match (self, whole(cell)) {
            (Self::Fraction, _) => {
                let share: f64 = cell.replace(',', ".").parse().ok()?;
                NaiveTime::from_num_seconds_from_midnight_opt((share * 86_400.0).round() as u32, 0)
            }
            (Self::DigitsWithSeconds, Some(all)) => clock(all / 10_000, all / 100 % 100, all % 100),
            (Self::Written, Some(hour @ ..=24)) if !cell.starts_with("00") => clock(hour, 0, 0),
            (_, Some(all)) => clock(all / 100, all % 100, 0),
            (_, None) => parse_time(cell).or_else(with_point).or_else(|| part_of_the_day(cell)),
        }
    }
}

fn part_of_the_day(cell: &str) -> Option<NaiveTime> {
    let (_, hour) = PARTS_OF_THE_DAY.iter().find(|(list, _)| among(list, &key(cell)))?;
    clock(*hour, 0, 0)
}

/// "930", or a data frame's "930.0".
fn whole(cell: &str) -> Option<u32> {
    cell.strip_suffix(".0").unwrap_or(cell).parse().ok()
}

fn clock(hour: u32, minute: u32, second: u32) -> Option<NaiveTime> {
    match (hour, minute, second) {
        (24, 0, 0) => NaiveTime::from_hms_opt(23, 59, 59),
        _ => NaiveTime::from_hms_opt(hour, minute, second),
    }
}
