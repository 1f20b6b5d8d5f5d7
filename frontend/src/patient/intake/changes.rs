//! What a draft does to the diary.

use std::num::NonZeroU32;

use chrono::NaiveDate;
use pmed_diary::Change;
use pmed_model::v2::{Form, Reports};

use super::day::Day;
use super::draft::Draft;
use super::sitting::Sitting;

impl Draft {
    pub(super) fn changes(&self) -> Vec<Change> {
        // Corrections and deletions may be of what the files bring, so those come first.
        let mut changes = vec![self.import()];
        let removed = self.removed.iter().filter_map(|day| day.given.as_deref());
        changes.extend(removed.cloned().map(Change::delete_day));
        for day in self.days.iter().filter(|day| day.is_new()) {
            changes.extend(day.date().into_iter().flat_map(|date| of_day(&self.form, day, date)));
        }
        let (earlier, mut facts) = (&self.profile.earlier, self.profile.facts(&self.form));
        let is_cleared =
            |id: &&String| !facts.contains_key(*id) && self.profile.conflict(id).is_none();
        changes.extend(earlier.keys().filter(is_cleared).cloned().map(Change::NoFact));
        // Another device may have changed a fact since, so one that is as it was is left alone.
        facts.retain(|id, fact| earlier.get(id) != Some(fact));
        changes.push(Change::Facts(Reports::new(facts, Vec::new())));
        changes
    }
}

/// `position` is the measurement's among the form's daily ones.
pub(super) fn edit_of(sitting: &Sitting, position: usize) -> NonZeroU32 {
    NonZeroU32::new(sitting.seed.wrapping_add(position as u32)).unwrap_or(NonZeroU32::MAX)
}

fn of_day(form: &Form, day: &Day, date: NaiveDate) -> Vec<Change> {
    let mut changes = Vec::new();
    for sitting in day.edited.iter().flatten() {
        for (position, measurement) in form.daily_measurements().enumerate() {
            let Some(entry) = sitting.entries.get(&measurement.id) else { continue };
            let Ok(mut new) = entry.reading(measurement) else { continue };
            new.iter_mut().for_each(|reading| reading.time = sitting.time);
            if new != entry.given {
                let (id, edit) = (measurement.id.clone(), edit_of(sitting, position));
                changes.push(Change::Reading { date, id, edit, old: entry.given, new });
            }
        }
    }
    let ticked = day.ticked.clone().into_iter();
    changes.extend(ticked.map(|(id, is_present)| Change::Finding { date, id, is_present }));
    changes.extend(day.is_answered(form).then_some(Change::Answered(date)));
    changes
}
