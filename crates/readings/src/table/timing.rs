//! Which columns say when a row's readings were taken.

use std::borrow::Cow;

use chrono::NaiveTime;

use super::grid::Line;
use super::header::Header;
use super::offsets::{Offset, offsets_of};
use super::times::Times;
use crate::account::NoteKind;
use crate::choices::{Choice, Choices, Meaning, Question};
use crate::dates::{Stamp, Written, Zone};
use crate::ledger::Ledger;
use crate::vocabulary::lists::{BIRTH, CLERICAL, DATE, DAY, ENDS, MONTH, TAKEN, TIME, YEAR};
use crate::words::{among, key, quote};

pub(super) struct Timing {
    /// One column, or those of the year, the month and the day. Empty if there is none.
    pub(super) date: Vec<usize>,
    pub(super) times: Option<Times>,
    half_of_the_day: Option<usize>,
    pub(super) offset: Option<Offset>,
    /// A column of names such as "Asia/Tokyo".
    pub(super) zone_name: Option<usize>,
    /// Whether the heading says that the times are in UTC.
    pub(super) in_utc: bool,
    /// The columns with as good a claim to be the date, that one among them.
    rivals: Vec<usize>,
    claim: Claim,
}

/// What a heading says of its dates, the likeliest to be the reading's first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    Open,
    End,
    Clerical,
}

impl Timing {
    pub(super) fn of(
        header: &Header,
        holds_readings: impl Fn(usize) -> bool,
        choices: &Choices,
    ) -> Self {
        let names = &header.names;
        let chosen =
            |meaning| (0..names.len()).find(|&at| choices.meaning_of(&names[at]) == Some(&meaning));
        let free = || (0..names.len()).filter(|&at| choices.meaning_of(&names[at]).is_none());
        let rank = |at: usize| {
            let is_named =
                header.says(at, DATE) || header.says(at, TIME) || header.mentions(at, TAKEN);
            // "Dia" is diastolic in English and the day in Portuguese: only its cells can tell.
            let has_dates = match is_named && !holds_readings(at) {
                true if header.says(at, DATE) || header.says(at, TIME) => {
                    header.cells(at).any(|cell| Written::parse_or_count(cell).is_some())
                }
                true => {
                    header.mostly(at, |cell| Written::parse(cell).is_some() || is_unix_time(cell))
                }
                false => header.mostly(at, |cell| Written::parse(cell).is_some()),
            };
            let claim = match () {
                () if header.mentions(at, CLERICAL) => Claim::Clerical,
                () if header.says(at, ENDS) => Claim::End,
                () => Claim::Open,
            };
            let is_counted = || header.cells(at).all(|cell| Written::parse(cell).is_none());
            (has_dates
                && !header.mentions(at, BIRTH)
                && !header.says(at, "transmitter duration offset"))
            .then(|| {
                let is_bare = among(DATE, &key(header.short_name(at)));
                (claim, header.says(at, "utc gmt"), is_counted(), !is_named, !is_bare, at)
            })
        };
        let mut ranked: Vec<_> = free().filter_map(rank).collect();
        ranked.sort_unstable();
        let mut claim = ranked.first().map_or(Claim::Open, |best| best.0);
        let mut rivals: Vec<usize> =
            ranked.iter().filter(|it| it.0 == claim).map(|it| it.5).collect();
        let is_called = |at: usize, list| among(list, &key(header.short_name(at)));
        let parts = [YEAR, MONTH, DAY].map(|list| free().find(|&at| is_called(at, list)));
        let parts: Option<Vec<usize>> = parts.into_iter().collect();
        let date = match (chosen(Meaning::Date), parts) {
            (Some(at), _) => vec![at],
            (None, Some(parts)) if rivals.is_empty() || claim != Claim::Open => parts,
            (None, _) => rivals.first().copied().into_iter().collect(),
        };
        if chosen(Meaning::Date).is_some() || date.len() > 1 {
            (claim, rivals) = (Claim::Open, Vec::new());
        } else if claim == Claim::Clerical {
            // Under a name that says nothing, Unix time may yet be that of the reading.
            rivals
                .extend(free().filter(|&at| rank(at).is_none() && header.mostly(at, is_unix_time)));
        }
        let others: Vec<usize> =
            free().filter(|at| !date.contains(at) && !holds_readings(*at)).collect();
        let times = Times::find(header, chosen(Meaning::Time), &others, claim == Claim::Clerical);
        let has_time = |cell: &str| {
            Written::parse_or_count(cell)
                .and_then(|it| it.rough_stamp()?.time)
                .is_some_and(|time| time != NaiveTime::MIN)
        };
        let is_timed = date.iter().any(|&at| header.mostly(at, has_time));
        let times = times.or_else(|| Times::unnamed(header, &others).filter(|_| !is_timed));
        let half_of_the_day = times.as_ref().and_then(|times| times.half_of_the_day(header));
        let zone_name =
            others.iter().copied().find(|&at| header.mostly(at, |cell| offsets_of(cell).is_some()));
        // A time such as 21.05.10 looks like a date too.
        rivals.retain(|at| times.as_ref().is_none_or(|times| !times.columns.contains(at)));
        let offset = Offset::find(header, chosen(Meaning::UtcOffset), &others);
        let mut clocks = date.iter().chain(times.iter().flat_map(|times| &times.columns));
        let in_utc = clocks.any(|&at| header.says(at, "utc gmt"));
        Self { date, times, half_of_the_day, offset, zone_name, in_utc, rivals, claim }
    }

    pub(super) fn uses(&self, at: usize) -> bool {
        self.meaning(at).is_some()
    }

    pub(super) fn meaning(&self, at: usize) -> Option<Meaning> {
        if self.date.contains(&at) {
            Some(Meaning::Date)
        } else if self.half_of_the_day == Some(at)
            || self.times.as_ref().is_some_and(|times| times.columns.contains(&at))
        {
            Some(Meaning::Time)
        } else {
            self.offset
                .as_ref()
                .filter(|it| it.at == at && it.shifts_bare_times())
                .map(|_| Meaning::UtcOffset)
        }
    }

    pub(super) fn date_text<'a>(&self, line: &'a Line) -> Cow<'a, str> {
        match self.date.as_slice() {
            [only] => line.cell(*only).into(),
            parts => {
                let cells: Vec<&str> = parts.iter().map(|&at| line.cell(at)).collect();
                cells.join(" ").trim().to_owned().into()
            }
        }
    }

    pub(super) fn warn_if_clerical(&self, names: &[String], ledger: &mut Ledger) {
        if let (Claim::Clerical, [only]) = (self.claim, self.date.as_slice()) {
            let text = format!(
                "The days are those under {}, which may be later than the readings",
                quote(&names[*only])
            );
            ledger.note(NoteKind::Warning, text);
        }
    }

    /// Which column is the date, if its rivals disagree with it.
    pub(super) fn question(&self, rows: &[Line], names: &[String]) -> Option<Question> {
        let differs = |line: &Line| {
            let stamp = |&at: &usize| {
                let stamp = Written::parse_or_count(line.cell(at))?.rough_stamp()?;
                let says_utc = key(&names[at]).contains("utc") || key(&names[at]).contains("gmt");
                Some((stamp, says_utc || stamp.zone == Zone::Utc))
            };
            let stamps: Vec<_> = self.rivals.iter().filter_map(stamp).collect();
            stamps.iter().skip(1).any(|other| !is_same_day(stamps[0], *other))
        };
        let option = |&at: &usize| {
            (quote(&names[at]), Choice::Column { name: names[at].clone(), meaning: Meaning::Date })
        };
        (self.rivals.len() > 1 && rows.iter().any(differs)).then(|| Question {
            text: "Several columns hold dates. Which has the day on which the readings were taken?"
                .into(),
            options: self.rivals.iter().map(option).collect(),
        })
    }
}

/// Each with whether it is in UTC, where one moment can be on another day than at home.
fn is_same_day((one, one_in_utc): (Stamp, bool), (other, other_in_utc): (Stamp, bool)) -> bool {
    let leeway = i64::from(one_in_utc != other_in_utc);
    (one.date - other.date).num_days().abs() <= leeway
}

/// Seconds or milliseconds of this century.
fn is_unix_time(cell: &str) -> bool {
    cell.parse().is_ok_and(|count: f64| matches!(count, 1e9..4e9 | 1e12..4e12))
}
