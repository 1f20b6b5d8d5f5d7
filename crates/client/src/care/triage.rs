//! How soon someone should look at a result.

use chrono::NaiveDate;
use pmed_model::v2::Level;
use serde::{Deserialize, Serialize};

/// The most urgent is the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Urgency {
    Emergency,
    Urgent,
    /// It has not arrived or cannot be opened, so it may hold any alert.
    NeedsAttention,
    /// No plan fits, or one is withheld. The patient was sent to the care team.
    Referred,
    Notice,
    /// No alert was raised. A format 1 pathway has none to raise.
    Routine,
}

/// A raised alert, without its advice.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Flag {
    pub level: Level,
    pub label: String,
    pub date: NaiveDate,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Triage {
    pub urgency: Urgency,
    /// The gravest first.
    pub flags: Vec<Flag>,
    /// The best plan's state, or why there is none. None under an emergency or an urgent alert.
    pub standing: Option<String>,
    /// The date of the newest report, on the patient's own word.
    pub as_of: Option<NaiveDate>,
}

pub(super) const NOT_ARRIVED: &str = "The patient's device has not sent this result";

impl Urgency {
    /// What each [`Self::letter`] stands for.
    pub const LEGEND: &str = "Trends run from the oldest result to the newest. E emergency, U urgent, \
        ? needs attention, S sent to you (no plan fits, or one is withheld), n notice, · no alert.";

    /// Its mark in a trend.
    pub fn letter(self) -> char {
        match self {
            Self::Emergency => 'E',
            Self::Urgent => 'U',
            Self::NeedsAttention => '?',
            Self::Referred => 'S',
            Self::Notice => 'n',
            Self::Routine => '·',
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Emergency => "Emergency",
            Self::Urgent => "Urgent",
            Self::NeedsAttention => "Needs attention",
            Self::Referred => "Sent to you",
            Self::Notice => "Notice",
            Self::Routine => "No alert",
        }
    }

    /// Whether it holds, or may hold, an alert that cannot wait.
    pub fn is_pressing(self) -> bool {
        self <= Self::NeedsAttention
    }
}

impl Triage {
    pub(super) fn unknown(why: &str) -> Self {
        let standing = Some(format!("{why}. It may hold an alert."));
        Self { urgency: Urgency::NeedsAttention, flags: Vec::new(), standing, as_of: None }
    }

    pub(super) fn of(
        mut flags: Vec<Flag>,
        state: Option<String>,
        withheld: bool,
        as_of: NaiveDate,
    ) -> Self {
        flags.sort_by_key(|flag| flag.level);
        let urgency = match flags.first().map(|flag| flag.level) {
            Some(Level::Emergency) => Urgency::Emergency,
            Some(level) if level.is_pressing() => Urgency::Urgent,
            _ if withheld || state.is_none() => Urgency::Referred,
            Some(_) => Urgency::Notice,
            None => Urgency::Routine,
        };
        let standing = (!urgency.is_pressing()).then(|| match state {
            _ if withheld => "A treatment was withheld as unsafe".into(),
            Some(state) => state,
            None => "No plan fits the readings".into(),
        });
        Self { urgency, flags, standing, as_of: Some(as_of) }
    }
}
