//! What is typed and not yet in the diary, so that it outlasts the page and the form's version.

use std::collections::BTreeMap;

use pmed_diary::{converted, same_finding, same_measurement};
use pmed_model::v2::{Form, Measurement};
use serde::{Deserialize, Serialize};

use super::changes::edit_of;
use super::day::Day;
use super::draft::Draft;
use super::entry::Entry;
use crate::words::today;

#[derive(Serialize, Deserialize)]
struct Unsaved {
    /// The one that it was typed into.
    form: Form,
    days: Vec<Day>,
    removed: Vec<Day>,
    facts: BTreeMap<String, Entry>,
    answers: BTreeMap<String, bool>,
}

impl Draft {
    /// None if nothing is typed. Files are not kept: the patient still has them.
    pub(super) fn unsaved(&self) -> Option<String> {
        let mut facts = self.profile.entries.clone();
        facts.retain(|_, entry| entry.is_changed());
        let unsaved = Unsaved {
            form: (*self.form).clone(),
            days: self.days.iter().filter(|day| day.is_changed()).cloned().collect(),
            removed: self.removed.clone(),
            facts,
            answers: self.profile.answers.clone(),
        };
        let Unsaved { days, removed, facts, answers, .. } = &unsaved;
        let is_empty =
            days.is_empty() && removed.is_empty() && facts.is_empty() && answers.is_empty();
        serde_json::to_string(&unsaved).ok().filter(|_| !is_empty)
    }

    pub(super) fn restore(&mut self, unsaved: &str) {
        let Ok(Unsaved { form: then, days, removed, facts, answers }) =
            serde_json::from_str(unsaved)
        else {
            return self.misplaced.push("It was kept by another version of P-Med.".into());
        };
        self.days = days.into_iter().map(|day| self.carry_day(&then, day)).collect();
        // A day that only a file gave has gone with the file.
        let is_asked_alone = self.form.daily_measurements().next().is_none();
        self.days.retain(|day| {
            day.is_in_diary || day.is_touched() || is_asked_alone || day.date() == Some(today())
        });
        self.removed = removed.into_iter().map(|day| self.carry_day(&then, day)).collect();
        for (id, entry) in self.carry_entries(&then, facts, "About you") {
            let own = self.profile.entries.entry(id).or_default();
            (own.typed, own.confirmed) = (entry.typed, entry.confirmed);
            self.profile.is_open = true;
        }
        self.profile.answers = self.carry_findings(&then, answers, "About you");
        self.profile.is_open |= !self.profile.answers.is_empty();
    }

    fn carry_day(&mut self, then: &Form, mut day: Day) -> Day {
        let (title, date) = (day.title(), day.date());
        for sitting in day.edited.iter_mut().flatten() {
            // The page may have gone between saving this and forgetting it here.
            for (position, measurement) in then.daily_measurements().enumerate() {
                let edit = edit_of(sitting, position);
                let is_saved = date.is_some_and(|date| self.diary.has_edit(date, edit));
                if is_saved {
                    sitting.entries.remove(&measurement.id);
                }
            }
            sitting.entries =
                self.carry_entries(then, std::mem::take(&mut sitting.entries), &title);
        }
        day.ticked = self.carry_findings(then, day.ticked, &title);
        day.has_none &= self.form.daily_findings().all(|now| same_finding(now, then).is_some());
        Day { id: self.new_id(), ..day }
    }

    fn carry_entries(
        &mut self,
        then: &Form,
        entries: BTreeMap<String, Entry>,
        place: &str,
    ) -> BTreeMap<String, Entry> {
        let mut carried = BTreeMap::new();
        for (id, entry) in entries {
            let Some(then) = then.measurement(&id) else { continue };
            match (same_measurement(then, &self.form), &entry.typed) {
                (Some(now), _) => _ = carried.insert(now.id.clone(), convert(entry, then, now)),
                (None, Some(typed)) if entry.is_typed() => {
                    let choice = typed.text.parse().ok().and_then(|value| then.choice(value));
                    let unit = pmed_readings::v2::unit_label(&typed.unit);
                    let words =
                        choice.map_or(format!("{} {unit}", typed.text), |it| it.label.clone());
                    self.misplaced.push(format!("{place}, {}: {}.", then.label, words.trim()));
                }
                (None, _) => {}
            }
        }
        carried
    }

    fn carry_findings(
        &mut self,
        then: &Form,
        answers: BTreeMap<String, bool>,
        place: &str,
    ) -> BTreeMap<String, bool> {
        let mut carried = BTreeMap::new();
        for (then, &answer) in answers.iter().filter_map(|(id, it)| Some((then.finding(id)?, it))) {
            match same_finding(then, &self.form) {
                Some(now) => _ = carried.insert(now.id.clone(), answer),
                None if answer => self.misplaced.push(format!("{place}, {}: yes.", then.label)),
                None => {}
            }
        }
        carried
    }
}

/// What is typed keeps its own unit, and needs no converting.
fn convert(mut entry: Entry, then: &Measurement, now: &Measurement) -> Entry {
    entry.given = entry.given.and_then(|mut given| {
        given.value = converted(given.value, then, now)?;
        Some(given)
    });
    entry.confirmed = entry.confirmed.filter(|_| then.unit == now.unit);
    entry
}
