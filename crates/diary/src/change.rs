//! What a device does to a diary.

use std::num::NonZeroU32;

use chrono::NaiveDate;
use pmed_model::v2::{Form, Reading, Report, Reports};
use serde::{Deserialize, Serialize};

/// Changes, in the ids and units of `form`.
///
/// They say what to do, not what the diary is to become. So a device that finds a newer diary
/// applies them to that, and applying them twice does no more than once.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Changes {
    pub form: Form,
    pub list: Vec<Change>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Change {
    /// Adds what the diary has never held. `answered` are the days whose findings are all listed.
    Import {
        reports: Reports,
        answered: Vec<NaiveDate>,
        days_to_send: Option<usize>,
    },
    /// Adds, corrects or takes out one reading. `edit` is random, and tells a repeat of
    /// this change from a second reading of the same value.
    Reading {
        date: NaiveDate,
        id: String,
        edit: NonZeroU32,
        old: Option<Reading>,
        new: Option<Reading>,
    },
    /// Says whether a finding was present on a day.
    Finding {
        date: NaiveDate,
        id: String,
        is_present: bool,
    },
    /// Says that a day had no findings but those that are noted.
    Answered(NaiveDate),
    /// Sets the lasting facts of these reports' profile.
    Facts(Reports),
    /// Takes a lasting fact out.
    NoFact(String),
    /// Deletes a day as this device saw it. What another has added since stays.
    DeleteDay(Reports),
    RestoreDay(NaiveDate),
    /// Drops the earlier days for good.
    EraseBefore(NaiveDate),
    /// Drops everything for good.
    EraseAll,
}

/// What imports came to.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tally {
    /// Readings and findings.
    pub added: usize,
    /// Those that were there already.
    pub known: usize,
    /// Those that stay out, because the patient has corrected or deleted them.
    pub taken_out: usize,
    /// The ids of the lasting facts that had another value before.
    pub changed_facts: Vec<String>,
}

impl Changes {
    pub fn new(form: &Form, list: Vec<Change>) -> Self {
        Self { form: form.clone(), list }
    }
}

impl Change {
    pub fn import(reports: Reports) -> Self {
        Self::Import { reports, answered: Vec::new(), days_to_send: None }
    }

    pub fn delete_day(seen: Report) -> Self {
        Self::DeleteDay(Reports::new(Default::default(), vec![seen]))
    }
}
