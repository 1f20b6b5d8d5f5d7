use serde::{Deserialize, Serialize};

use super::measurement::Measurement;
use crate::json::is_false;
use crate::reports::{Day, Sent};
use crate::shape::{DayLayout, NO_REPORT};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Form {
    pub title: String,
    pub measurements: Vec<Measurement>,
    pub findings: Vec<Finding>,
    /// How many calendar days a query sends. Format 1 has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub days: Option<usize>,
    /// The hospital's words on when to get help at once.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub emergency: Option<String>,
    /// Whether each day's highest and lowest readings are sent too. It is all of them or none, so
    /// that nobody learns which measurements the alerts test.
    #[serde(default, skip_serializing_if = "is_false")]
    pub extremes: bool,
}

/// A yes/no fact: a symptom, a drug being taken.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Finding {
    pub id: String,
    pub label: String,
    /// Whether it is given in the profile, and holds on every day.
    #[serde(default, skip_serializing_if = "is_false")]
    pub once: bool,
}

impl Finding {
    pub fn new(id: impl Into<String>, label: impl Into<String>) -> Self {
        Self { id: id.into(), label: label.into(), once: false }
    }

    /// One bit for each of `findings`, set if it is `listed`.
    pub(crate) fn mask(findings: &[Self], listed: &[String]) -> u128 {
        findings.iter().rev().fold(0, |mask, f| mask << 1 | u128::from(listed.contains(&f.id)))
    }
}

impl Form {
    pub fn is_format_2(&self) -> bool {
        self.days.is_some()
    }

    pub fn measurement(&self, id: &str) -> Option<&Measurement> {
        self.measurements.iter().find(|measurement| measurement.id == id)
    }

    pub fn finding(&self, id: &str) -> Option<&Finding> {
        self.findings.iter().find(|finding| finding.id == id)
    }

    /// Those that a patient measures day by day.
    pub fn daily_measurements(&self) -> impl Iterator<Item = &Measurement> + Clone {
        self.measurements.iter().filter(|measurement| measurement.is_daily())
    }

    pub fn daily_findings(&self) -> impl Iterator<Item = &Finding> + Clone {
        self.findings.iter().filter(|finding| !finding.once)
    }

    /// The ids of the measurements and formulas that a day has no value for.
    pub fn missing(&self, day: &Day) -> Vec<String> {
        let ids = self.measurements.iter().map(|measurement| &measurement.id);
        ids.filter(|id| !day.values.contains_key(*id)).cloned().collect()
    }

    /// How many days a query has room for, the numbers that a patient encrypts, and their widths.
    pub(crate) fn slots(&self, sent: &Sent) -> (usize, Vec<u128>, Vec<u8>) {
        let layout = DayLayout {
            measurements: self.measurements.len(),
            findings: self.findings.len(),
            dated: self.is_format_2(),
            extremes: self.extremes,
        };
        let room = self.days.unwrap_or(sent.days.len());
        let (places, widths) = layout.lay_out(room);
        let mut slots = vec![0; widths.len()];
        places.iter().filter_map(|place| place.age).for_each(|age| slots[age] = NO_REPORT);
        for (day, place) in sent.days.iter().rev().zip(places.iter().rev()) {
            for (index, measurement) in self.measurements.iter().enumerate() {
                let Some(given) = day.values.get(&measurement.id) else { continue };
                let slot = |value| measurement.slot(measurement.steps(value)) as u128;
                slots[place.values[index]] = slot(given.value);
                if let Some(&(highest, lowest)) = place.extremes.get(index) {
                    (slots[highest], slots[lowest]) = (slot(given.highest), slot(given.lowest));
                }
            }
            if let Some(findings) = place.findings {
                slots[findings] = Finding::mask(&self.findings, &day.findings);
            }
            if let Some(age) = place.age {
                slots[age] = day.age(sent.newest()) as u128;
            }
        }
        (room, slots, widths)
    }
}
