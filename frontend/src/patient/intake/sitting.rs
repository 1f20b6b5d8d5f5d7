//! The readings that were taken together, at one time of a day.

use std::collections::BTreeMap;

use chrono::NaiveTime;
use pmed_model::v2::{Measurement, Reading, Report};
use serde::{Deserialize, Serialize};

use super::entry::Entry;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Sitting {
    /// Random once it is edited. By this the diary knows an edit that it has had already.
    pub seed: u32,
    pub time: Option<NaiveTime>,
    /// By measurement id.
    pub entries: BTreeMap<String, Entry>,
}

impl Sitting {
    pub(super) fn is_given(&self) -> bool {
        self.entries.values().any(|entry| entry.given.is_some())
    }

    pub(super) fn is_typed(&self) -> bool {
        self.entries.values().any(Entry::is_typed)
    }

    pub(super) fn is_changed(&self) -> bool {
        let is_moved = |entry: &Entry| entry.given.is_some_and(|given| given.time != self.time);
        self.entries.values().any(|entry| entry.is_changed() || is_moved(entry))
    }
}

/// Makes `sittings` hold just the readings of `given`, beside what is typed.
///
/// A correction stays with the reading that it was made to, and so never hides a new one.
pub(super) fn give(sittings: &mut Vec<Sitting>, given: Option<&Report>) {
    let values = given.into_iter().flat_map(|report| &report.values);
    let mut new: Vec<(&String, usize, Reading)> = values
        .flat_map(|(id, all)| all.iter().enumerate().map(move |(at, &one)| (id, at, one)))
        .collect();
    for (id, entry) in sittings.iter_mut().flat_map(|sitting| &mut sitting.entries) {
        // Across a reload a converted reading loses its last digits.
        let likeness = |reading: Reading| (reading.time, reading.value.rounded(9));
        let wanted = entry.given.map(likeness);
        let same = new.iter().position(|&(of, _, one)| of == id && Some(likeness(one)) == wanted);
        (entry.position, entry.given) =
            same.map(|at| new.remove(at)).map(|it| (it.1, it.2)).unzip();
    }
    sittings.retain(|sitting| sitting.is_given() || sitting.is_typed());
    let kept = sittings.len();
    for (id, position, reading) in new {
        let has_room = |it: &Sitting| it.time == reading.time && !it.entries.contains_key(id);
        let at = (kept..sittings.len()).find(|&at| has_room(&sittings[at])).unwrap_or_else(|| {
            sittings.push(Sitting { time: reading.time, ..Sitting::default() });
            sittings.len() - 1
        });
        let entry = Entry { given: Some(reading), position: Some(position), ..Entry::default() };
        sittings[at].entries.insert(id.clone(), entry);
    }
    sittings[kept..].sort_by_key(|sitting| sitting.time);
}

/// The valid readings of one measurement, in the order in which they were taken.
pub(super) fn readings(sittings: &[Sitting], measurement: &Measurement) -> Vec<Reading> {
    let placed = sittings.iter().filter_map(|sitting| {
        let entry = sitting.entries.get(&measurement.id)?;
        let mut reading = entry.reading(measurement).ok()??;
        reading.time = sitting.time;
        Some((entry.position.unwrap_or(usize::MAX), reading))
    });
    let mut placed: Vec<_> = placed.collect();
    placed.sort_by_key(|(position, _)| *position);
    in_time_order(placed.into_iter().map(|(_, reading)| reading).collect())
}

/// The order given stands unless every reading has a time.
fn in_time_order(mut readings: Vec<Reading>) -> Vec<Reading> {
    if readings.iter().all(|reading| reading.time.is_some()) {
        readings.sort_by_key(|reading| reading.time);
    }
    readings
}
