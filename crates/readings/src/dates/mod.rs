//! Dates and times in any common spelling.

mod clock;

use chrono::{DateTime, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta};

pub(crate) use self::clock::{Zone, parse_offset, parse_time};
use crate::choices::DateOrder;
use crate::words::fold;

pub(crate) const ORDERS: [DateOrder; 3] =
    [DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst];

/// When a reading was taken, by the clock of its zone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stamp {
    pub(crate) date: NaiveDate,
    pub(crate) time: Option<NaiveTime>,
    pub(crate) zone: Zone,
}

/// A date as written, which may leave the order of day and month open.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Written {
    day: Day,
    time: Option<NaiveTime>,
    zone: Zone,
}

#[derive(Clone, Copy, Debug)]
enum Day {
    Known(NaiveDate),
    Numbers { numbers: [u32; 3], may_start_with_year: bool, dotted: bool },
}

/// Each month's names, folded. Any beginning of three letters or more counts.
const MONTHS: [&str; 12] = [
    "january januar janner janvier enero gennaio janeiro januari stycznia styczen ledna leden \
     tammikuuta ianuarie января январь ιανουαριου",
    "february februar fevrier febrero febbraio fevereiro februari lutego luty unora helmikuuta \
     februarie февраля февраль φεβρουαριου",
    "march marz maerz mrz mars marzo marco maart mrt marts marca marzec brezna brezen \
     maaliskuuta martie marcius марта μαρτιου",
    "april avril abril aprile kwietnia kwiecien dubna duben huhtikuuta aprilie aprilis апреля \
     апрель απριλιου",
    "may mai mayo maggio maio mei maja kvetna kveten toukokuuta majus мая маи μαιου",
    "june juni juin junio giugno junho czerwca czerwiec cervna cerven kesakuuta iunie junius \
     июня июнь ιουνιου",
    "july juli juillet julio luglio julho lipca lipiec cervence cervenec heinakuuta iulie julius \
     июля июль ιουλιου",
    "august aout agosto augustus augusti sierpnia sierpien srpna srpen elokuuta augusztus \
     августа αυγουστου",
    "september septembre septiembre settembre setembro wrzesnia wrzesien zari syyskuuta \
     septembrie szeptember сентября сентябрь σεπτεμβριου",
    "october oktober octobre octubre ottobre outubro pazdziernika rijna rijen lokakuuta \
     octombrie октября октябрь οκτωβριου",
    "november novembre noviembre novembro listopada listopadu marraskuuta noiembrie ноября \
     ноябрь νοεμβριου",
    "december dezember decembre diciembre dicembre dezembro desember grudnia grudzien prosince \
     prosinec joulukuuta decembrie декабря декабрь δεκεμβριου",
];

fn month(word: &str) -> Option<u32> {
    // These begin both June and July.
    if word.chars().count() < 3 || matches!(word, "jui" | "cer" | "cerv" | "ιου") {
        return None;
    }
    let position = MONTHS.iter().position(|all| all.split(' ').any(|name| name.starts_with(word)));
    position.map(|position| position as u32 + 1)
}

pub(crate) fn is_month(word: &str) -> bool {
    month(word).is_some()
}

fn date(year: u32, month: u32, day: u32) -> Option<NaiveDate> {
    let year = match year {
        0..70 => 2000 + year,
        70..100 => 1900 + year,
        1900..2200 => year,
        _ => return None,
    };
    NaiveDate::from_ymd_opt(year as i32, month, day)
}

impl Written {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        if !(6..=100).contains(&text.len()) {
            return None;
        }
        let text = fold(text);
        // 7.02E+01 has three runs of digits too.
        if text.contains('e') && text.replace(',', ".").parse::<f64>().is_ok() {
            return None;
        }
        Self::with_plain_time(&text).or_else(|| {
            let is_date = |date: &str| Self::with_plain_time(date).is_some();
            Self::with_plain_time(&clock::with_colons(&text, is_date)?)
        })
    }

    fn with_plain_time(text: &str) -> Option<Self> {
        let (rest, clock) = clock::take_time(text)?;
        let digits = rest.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty());
        let digits: Vec<&str> = digits.collect();
        let words = rest.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
        let words: Vec<&str> = words.collect();
        if words.len() > 5 {
            return None;
        }
        let number = |run: &str| run.parse::<u32>().ok();
        // A weekday such as the French "mar." comes before the month.
        let named = words.iter().rev().find_map(|word| month(word));
        let time = clock.map(|clock| clock.time);
        let day = match (digits.as_slice(), named) {
            (&[year, day], Some(month)) if year.len() == 4 => {
                Day::Known(date(number(year)?, month, number(day)?)?)
            }
            (&[day, year], Some(month)) if matches!(year.len(), 2 | 4) => {
                Day::Known(date(number(year)?, month, number(day)?)?)
            }
            (&[all], None) if all.len() == 8 && rest.trim_matches([' ', 't']) == all => {
                Day::Known(date(number(&all[..4])?, number(&all[4..6])?, number(&all[6..])?)?)
            }
            (&[a, b, c], _) => Day::of([a, b, c], &rest, named.is_some())?,
            _ => return None,
        };
        let written = Self { day, time, zone: clock.map_or(Zone::Unstated, |it| it.zone) };
        ORDERS.iter().any(|&order| written.stamp(order).is_some()).then_some(written)
    }

    /// Also takes the numbers that programs write for dates, for a column known to hold dates.
    pub(crate) fn parse_or_count(text: &str) -> Option<Self> {
        Self::parse(text).or_else(|| {
            let count: f64 = text.replace(',', ".").parse().ok()?;
            let (seconds, in_utc) = match count {
                // A spreadsheet's days since 1900, from 1982 to 2091.
                30_000.0..70_000.0 => (((count - 25_569.0) * 86_400.0).round(), false),
                6e8..4e9 => (count, true),
                6e11..4e12 => (count / 1e3, true),
                6e14..4e15 => (count / 1e6, true),
                6e17..4e18 => (count / 1e9, true),
                _ => return None,
            };
            let moment = DateTime::from_timestamp(seconds as i64, 0)?;
            let time = (in_utc || count.fract() != 0.0).then(|| moment.time());
            let zone = if in_utc { Zone::Utc } else { Zone::Unstated };
            Some(Self { day: Day::Known(moment.date_naive()), time, zone })
        })
    }

    /// Whether it is in numbers with something other than points between them.
    pub(crate) fn is_undotted(&self) -> bool {
        matches!(self.day, Day::Numbers { dotted: false, .. })
    }

    /// In the first order that it fits, for comparing the cells of a row.
    pub(crate) fn rough_stamp(&self) -> Option<Stamp> {
        ORDERS.into_iter().find_map(|order| self.stamp(order))
    }

    /// `None` if there is no such day in that order.
    pub(crate) fn stamp(&self, order: DateOrder) -> Option<Stamp> {
        let date = match (self.day, order) {
            (Day::Known(date), _) => date,
            (Day::Numbers { numbers: [d, m, y], .. }, DateOrder::DayFirst)
            | (Day::Numbers { numbers: [m, d, y], .. }, DateOrder::MonthFirst)
            | (Day::Numbers { numbers: [y, m, d], may_start_with_year: true, .. }, _) => {
                date(y, m, d)?
            }
            _ => return None,
        };
        Some(Stamp { date, time: self.time, zone: self.zone })
    }
}

impl Day {
    fn of(runs: [&str; 3], text: &str, has_month_name: bool) -> Option<Self> {
        let [a, b, c] = runs;
        if has_month_name && !text.contains(&format!("{b}/{c}")) {
            return None;
        }
        let numbers = [a.parse().ok()?, b.parse().ok()?, c.parse().ok()?];
        let dotted = text.contains(&format!("{a}.")) && text.contains(&format!("{b}."));
        match runs.map(str::len) {
            [4, 1 | 2, 1 | 2] => date(numbers[0], numbers[1], numbers[2]).map(Self::Known),
            lengths @ [1 | 2, 1 | 2, 2 | 4] => {
                Some(Self::Numbers { numbers, may_start_with_year: lengths == [2; 3], dotted })
            }
            _ => None,
        }
    }
}

impl Stamp {
    /// Reads `2026-03-13`, with any time after it, as FHIR and Apple Health write them.
    pub(crate) fn from_iso(text: &str) -> Option<Self> {
        let number = |at: usize, digits: usize| text.get(at..at + digits)?.parse::<u32>().ok();
        let date = date(number(0, 4)?, number(5, 2)?, number(8, 2)?)?;
        let time =
            || NaiveTime::from_hms_opt(number(11, 2)?, number(14, 2)?, number(17, 2).unwrap_or(0));
        let in_utc = text.ends_with('Z') || text.ends_with("+00:00");
        Some(Self { date, time: time(), zone: if in_utc { Zone::Utc } else { Zone::Local } })
    }

    pub(crate) fn shifted(self, minutes: i32) -> Option<Self> {
        let moment = NaiveDateTime::new(self.date, self.time?)
            .checked_add_signed(TimeDelta::minutes(minutes.into()))?;
        Some(Self { date: moment.date(), time: Some(moment.time()), zone: Zone::Local })
    }
}
