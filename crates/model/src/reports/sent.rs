use std::collections::BTreeMap;

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use crate::number::Number;

/// What a query sends, and so all that its answer judges.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Sent {
    /// Oldest first. There is at least one.
    pub days: Vec<Day>,
    pub not_sent: Option<NotSent>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Day {
    pub date: NaiveDate,
    /// By id, lasting facts and formulas too. A missing value fails every test on it.
    pub values: BTreeMap<String, DayValue>,
    /// The ids of those that are present, lasting ones too.
    pub findings: Vec<String>,
}

/// Each is rounded, and within the plausible range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DayValue {
    pub value: Number,
    pub lowest: Number,
    pub highest: Number,
    /// Whether a confirmed reading was outside the plausible range, and was held at its limit.
    pub held: bool,
}

/// The reports that were too old to be sent. Only a formula can have looked at them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NotSent {
    pub count: usize,
    pub first: NaiveDate,
    pub last: NaiveDate,
}

impl From<Number> for DayValue {
    fn from(value: Number) -> Self {
        Self { value, lowest: value, highest: value, held: false }
    }
}

impl Day {
    pub fn value(&self, id: &str) -> Option<Number> {
        self.values.get(id).map(|day| day.value)
    }

    /// How many calendar days earlier than `later` it is.
    pub(crate) fn age(&self, later: &Self) -> usize {
        (later.date - self.date).num_days() as usize
    }
}

impl Sent {
    pub fn newest(&self) -> &Day {
        self.days.last().expect("a query sends at least one report")
    }
}
