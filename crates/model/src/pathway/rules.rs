//! Scores and alerts, which depend on no path.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::case::{Case, Range};
use crate::answer::Level;
use crate::json::is_false;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Score {
    pub id: String,
    pub label: String,
    pub items: Vec<Item>,
    /// How many calendar days it sums. By default 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub days: Option<usize>,
    /// The measurements that a full report has. By default all that the items test.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub needs: Option<Vec<String>>,
    /// How many full reports make it complete. By default `days`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min_days: Option<usize>,
    /// Whether the patient sees it.
    #[serde(default, skip_serializing_if = "is_false")]
    pub show: bool,
}

/// Adds its points once a day, if any case holds.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Item {
    pub points: u32,
    pub when: Vec<Case>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Alert {
    pub id: String,
    pub level: Level,
    pub label: String,
    pub advice: String,
    pub when: Vec<Case>,
    /// How many of the newest calendar days it looks at. By default the pathway's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub days: Option<usize>,
}

impl Item {
    pub fn new(points: u32, when: Vec<Case>) -> Self {
        Self { points, when }
    }
}

impl Score {
    pub fn days_summed(&self) -> usize {
        self.days.unwrap_or(1)
    }

    pub fn full_days_needed(&self) -> usize {
        self.min_days.unwrap_or(self.days_summed())
    }

    /// The ids that the items' ranges name, some perhaps many times.
    pub fn tested(&self) -> impl Iterator<Item = &String> {
        self.items.iter().flat_map(|item| &item.when).flat_map(|case| case.ranges.keys())
    }

    /// Whether a full report has a value for this measurement.
    pub fn is_needed(&self, id: &str) -> bool {
        match &self.needs {
            Some(needs) => needs.iter().any(|needed| needed == id),
            None => self.tested().any(|tested| tested == id),
        }
    }

    /// No day's value is above it. Of bands on one measurement, only those that overlap add up.
    pub fn ceiling(&self) -> u64 {
        let mut bands = BTreeMap::<_, Vec<(u64, Range)>>::new();
        for item in &self.items {
            let band = match &item.when[..] {
                [only] => only.ranges.first_key_value(),
                _ => None,
            };
            let (id, range) = band.map(|(id, range)| (id, *range)).unzip();
            bands.entry(id).or_default().push((item.points.into(), range.unwrap_or_default()));
        }
        // The most bands overlap where one of them starts.
        let most = |bands: &Vec<(u64, Range)>| {
            let at_start_of = |(_, one): &(u64, Range)| -> u64 {
                let there = bands.iter().filter(|(_, other)| other.holds_start_of(one));
                there.map(|(points, _)| points).sum()
            };
            bands.iter().map(at_start_of).max()
        };
        bands.values().filter_map(most).sum::<u64>().saturating_mul(self.days_summed() as u64)
    }
}
