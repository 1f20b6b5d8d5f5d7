//! What a patient can do to a draft.

use chrono::NaiveTime;
use web_sys::File;

use super::day::Day;
use super::entry::Change;
use super::file_card::FileState;
use super::sitting::Sitting;

pub(super) enum Action {
    AddDay,
    RemoveDay(u32),
    RestoreDays,
    Edit(u32, Edit),
    /// Says of these days that no finding applies.
    NoFindings(Vec<u32>),
    /// Ticks findings on days, and unticks none.
    Tick(Vec<u32>, Vec<String>),
    /// By measurement id.
    Value(Place, String, Change),
    /// By the id of a lasting finding.
    Answer(String, bool),
    OpenProfile(bool),
    SendNewest(usize),
    AddFiles(Vec<File>),
    RemoveFile(u32),
    FileRead(u32, FileState),
    LeaveOutFaults(bool),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Profile,
    /// A day's id, and a position among its sittings.
    Sitting(u32, usize),
}

pub(super) enum Edit {
    Date(String),
    AddSitting,
    RemoveSitting(usize),
    Time(usize, Option<NaiveTime>),
    Finding(String, bool),
    NoFindings(bool),
    Open(bool),
}

impl Edit {
    pub(super) fn apply(self, day: &mut Day) {
        match self {
            Self::Date(date) => day.date = date,
            Self::AddSitting => day.sittings_mut().push(Sitting::default()),
            Self::RemoveSitting(at) if at < day.sittings().len() => {
                _ = day.sittings_mut().remove(at)
            }
            Self::Time(at, time) if at < day.sittings().len() => day.sittings_mut()[at].time = time,
            Self::RemoveSitting(_) | Self::Time(..) => {}
            Self::Finding(finding, is_present) => day.tick(finding, is_present),
            Self::NoFindings(has_none) => (day.has_none, day.was_answered) = (has_none, false),
            Self::Open(is_open) => day.is_open = is_open,
        }
    }
}
