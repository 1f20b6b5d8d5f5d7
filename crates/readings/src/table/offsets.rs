//! A column with the patient's offset from UTC.

use super::grid::Line;
use super::header::Header;
use crate::account::NoteKind;
use crate::choices::{Choice, Meaning, Question};
use crate::dates::{Stamp, Zone, parse_offset};
use crate::ledger::Ledger;
use crate::words::{key, quote};

/// The hours east of UTC that each region's zones have, in summer or winter.
const REGIONS: [(&str, &[f32]); 6] = [
    ("Europe", &[1.0, 2.0, 3.0, 4.0]),
    ("Africa", &[1.0, 2.0, 3.0]),
    ("America", &[-3.0, -4.0, -5.0, -6.0, -7.0, -8.0, -9.0]),
    ("Asia", &[2.0, 3.0, 3.5, 4.0, 5.0, 5.5, 6.0, 7.0, 8.0, 9.0]),
    ("Australia", &[8.0, 9.5, 10.0, 10.5, 11.0]),
    ("Pacific", &[-10.0, 10.0, 12.0, 13.0]),
];

/// The usual offsets in the region of a zone such as "Asia/Tokyo".
pub(super) fn offsets_of(zone: &str) -> Option<&'static [f32]> {
    let (region, _) = zone.split_once('/')?;
    REGIONS.iter().find(|(name, _)| *name == region).map(|(_, hours)| *hours)
}

/// We carry no database of zones, so the user has to say what a zone's name means.
pub(super) fn zone_question(zone: &str) -> Option<Question> {
    let option = |hours: &f32| {
        let minutes = (hours * 60.0) as i32;
        (format!("UTC{:+03}:{:02}", minutes / 60, minutes.abs() % 60), Choice::UtcOffset(minutes))
    };
    Some(Question {
        text: format!(
            "The times are in UTC, and the patient was in {}. Which offset is that?",
            quote(zone)
        ),
        options: offsets_of(zone)?.iter().chain(&[0.0]).map(option).collect(),
    })
}

pub(super) struct Offset {
    pub(super) at: usize,
    name: String,
    bare_times: BareTimes,
}

/// What the table's times are, where they name no zone.
#[derive(Clone, Copy, PartialEq, Eq)]
enum BareTimes {
    Utc,
    Local,
    Unknown,
}

impl Offset {
    pub(super) fn find(header: &Header, chosen: Option<usize>, free: &[usize]) -> Option<Self> {
        let is_zone =
            |at| header.says(at, "zone timezone tz zeitzone fuseau zona tijdzone tidszon");
        let holds_offsets = |&at: &usize| {
            (header.mentions(at, "offset utc gmt") || is_zone(at))
                && !header.says(at, "calibration sensor temperature")
                && header.mostly(at, |cell| parse_offset(cell).is_some())
        };
        let at = chosen.or_else(|| free.iter().copied().find(holds_offsets))?;
        // Samsung Health writes UTC beside "UTC+0900", and mySugr the local time beside "GMT+01:00".
        let is_samsungs = key(header.short_name(at)) == "timeoffset"
            && header.mostly(at, |cell| cell.starts_with("UTC") && !cell.contains(':'));
        let bare_times = match () {
            () if chosen.is_some() || is_samsungs => BareTimes::Utc,
            () if is_zone(at) && !header.mentions(at, "offset") => BareTimes::Local,
            () => BareTimes::Unknown,
        };
        Some(Self { at, name: header.names[at].clone(), bare_times })
    }

    pub(super) fn shifts_bare_times(&self) -> bool {
        self.bare_times == BareTimes::Utc
    }

    /// The patient's own day and time. If it matters whether to shift them, the ledger gets the question.
    pub(super) fn apply(&self, mut stamp: Stamp, line: &Line, ledger: &mut Ledger) -> Stamp {
        if stamp.zone == Zone::Unstated && self.shifts_bare_times() {
            stamp.zone = Zone::Utc;
        }
        let shifted = parse_offset(line.cell(self.at)).and_then(|minutes| stamp.shifted(minutes));
        match (stamp.zone, shifted) {
            (Zone::Utc, Some(shifted)) => {
                let text = format!("Times from UTC to the patient's own, by {}", quote(&self.name));
                ledger.note(NoteKind::Converted, text);
                ledger.explain(&self.name, "Gives the offset from UTC");
                shifted
            }
            (Zone::Unstated, Some(shifted)) => {
                if self.bare_times == BareTimes::Unknown && shifted.date != stamp.date {
                    ledger.ask(self.question());
                }
                stamp
            }
            _ => stamp,
        }
    }

    fn question(&self) -> Question {
        let choice = |meaning| Choice::Column { name: self.name.clone(), meaning };
        Question {
            text: format!(
                "Some readings fall on another day if {} is added to their times. Which times does \
                 the file give?",
                quote(&self.name)
            ),
            options: vec![
                ("UTC: add the offset".into(), choice(Meaning::UtcOffset)),
                ("The patient's own: leave them".into(), choice(Meaning::Ignore)),
            ],
        }
    }
}
