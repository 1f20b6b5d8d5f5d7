//! All that the patient has entered, and how it changes.

use std::collections::{BTreeMap, BTreeSet};
use std::iter::successors;
use std::rc::Rc;

use chrono::NaiveDate;
use pmed_diary::{Diary, View};
use pmed_model::v2::Form;
use pmed_readings::v2::Merged;
use web_sys::File;
use yew::{Callback, Reducible, UseReducerHandle};

use super::action::{Action, Place};
use super::day::Day;
use super::entry::Change;
use super::file_card::FileState;
use super::profile::Profile;
use super::sitting::Sitting;
use crate::words::today;

#[derive(Clone, PartialEq)]
pub(super) struct Draft {
    pub form: Rc<Form>,
    pub diary: Rc<Diary>,
    /// The diary under this form.
    pub stored: Rc<View>,
    pub profile: Profile,
    /// Today first, then those that the patient added, then the rest from the newest.
    pub days: Vec<Day>,
    pub removed: Vec<Day>,
    pub uploads: Vec<Upload>,
    pub merged: Rc<Merged>,
    /// How many of the files' entries stay out, since the patient took them out of the diary.
    pub taken_out: usize,
    /// In format 1, how many of the files' days are sent unless the patient says otherwise.
    pub file_days: usize,
    /// In format 1, how many days to send, once the patient has said.
    pub newest: Option<usize>,
    /// The unusable readings that the patient has agreed to go without.
    pub left_out: BTreeSet<String>,
    /// By measurement id: the unit last chosen.
    pub units: BTreeMap<String, String>,
    /// What was typed into an earlier version of the form, and has no place in this one.
    pub misplaced: Vec<String>,
    /// How many actions it has taken.
    pub actions: u32,
    next_id: u32,
}

#[derive(Clone, PartialEq)]
pub(super) struct Upload {
    pub id: u32,
    pub file: File,
    pub state: FileState,
}

pub(super) fn dispatch(draft: &UseReducerHandle<Draft>) -> Callback<Action> {
    let dispatcher = draft.dispatcher();
    Callback::from(move |action| dispatcher.dispatch(action))
}

impl Reducible for Draft {
    type Action = Action;

    fn reduce(self: Rc<Self>, action: Action) -> Rc<Self> {
        let mut draft = Rc::unwrap_or_clone(self);
        draft.apply(action);
        draft.actions += 1;
        if draft.days.is_empty() && draft.uploads.is_empty() {
            draft.add_blank_day();
        }
        Rc::new(draft)
    }
}

impl Draft {
    /// It has no days until it is [opened](Self::open).
    pub(super) fn new(form: Rc<Form>, diary: Rc<Diary>) -> Self {
        let stored = Rc::new(diary.view(&form));
        Self {
            profile: Profile::new(&form, stored.reports.profile.clone()),
            form,
            diary,
            stored,
            days: Vec::new(),
            removed: Vec::new(),
            uploads: Vec::new(),
            merged: Rc::default(),
            taken_out: 0,
            file_days: 0,
            newest: None,
            left_out: BTreeSet::new(),
            units: BTreeMap::new(),
            misplaced: Vec::new(),
            actions: 0,
            next_id: 0,
        }
    }

    /// Lays the diary's days under what is typed, and makes room for today's reading.
    pub(super) fn open(mut self) -> Self {
        self.take_given();
        let is_today = |day: &Day| day.date() == Some(today());
        if !self.days.iter().any(is_today) {
            let id = self.new_id();
            self.days.insert(0, Day::new(id, today()));
        }
        let is_timed = self.is_timed();
        if let Some(day) = self.days.iter_mut().find(|day| is_today(day)) {
            day.is_open = true;
            // This morning's reading is there to be added to, not typed over.
            if is_timed && day.sittings().iter().all(Sitting::is_given) {
                day.sittings_mut().push(Sitting::default());
            }
        }
        self
    }

    /// A questionnaire is answered once a day, and has no use for a clock.
    pub(super) fn is_timed(&self) -> bool {
        self.form.daily_measurements().any(|it| it.options.is_none())
    }

    fn apply(&mut self, action: Action) {
        match action {
            Action::AddDay => self.add_blank_day(),
            Action::RemoveDay(id) => {
                let gone = self.days.extract_if(.., |day| day.id == id);
                self.removed.extend(gone.filter(|day| day.is_given() || day.is_touched()));
            }
            Action::RestoreDays => {
                self.days.append(&mut self.removed);
                self.sort_days();
            }
            Action::Edit(id, edit) => {
                if let Some(day) = self.days.iter_mut().find(|day| day.id == id) {
                    edit.apply(day);
                }
            }
            Action::NoFindings(ids) => {
                let days = self.days.iter_mut().filter(|day| ids.contains(&day.id));
                days.for_each(|day| day.has_none = true);
            }
            Action::Tick(ids, findings) => {
                for day in self.days.iter_mut().filter(|day| ids.contains(&day.id)) {
                    findings.iter().for_each(|finding| day.tick(finding.clone(), true));
                }
            }
            Action::Value(place, id, change) => self.change(place, id, change),
            Action::Answer(id, answer) => _ = self.profile.answers.insert(id, answer),
            Action::OpenProfile(is_open) => self.profile.is_open = is_open,
            Action::SendNewest(days) => self.newest = Some(days),
            Action::AddFiles(files) => {
                for file in files {
                    let id = self.new_id();
                    self.uploads.push(Upload { id, file, state: FileState::Reading });
                }
            }
            Action::RemoveFile(id) => {
                self.uploads.retain(|upload| upload.id != id);
                self.merge_files();
            }
            Action::FileRead(id, state) => {
                let Some(upload) = self.uploads.iter_mut().find(|it| it.id == id) else { return };
                upload.state = state;
                // A file's days, with their corrections, stay while it is read again.
                if upload.state != FileState::Reading {
                    self.merge_files();
                }
            }
            Action::LeaveOutFaults(agreed) => {
                self.left_out = self.merged.faults.iter().filter(|_| agreed).cloned().collect();
            }
        }
    }

    fn change(&mut self, place: Place, id: String, change: Change) {
        let Some(measurement) = self.form.measurement(&id) else { return };
        if let Change::Unit(unit) = &change {
            for day in self.days.iter_mut().filter(|day| day.is_touched()) {
                let entries =
                    day.sittings_mut().iter_mut().filter_map(|it| it.entries.get_mut(&id));
                entries.for_each(|entry| entry.follow_unit(measurement, unit));
            }
            self.units.insert(id.clone(), unit.clone());
        }
        // What was open because of a problem must not close under the hand that mends it.
        let entries = match place {
            Place::Profile => {
                self.profile.is_open = true;
                Some(&mut self.profile.entries)
            }
            Place::Sitting(day, at) => {
                self.days.iter_mut().find(|it| it.id == day).and_then(|day| {
                    day.is_open = true;
                    Some(&mut day.sittings_mut().get_mut(at)?.entries)
                })
            }
        };
        if let Some(entries) = entries {
            entries.entry(id).or_default().change(measurement, change);
        }
    }

    /// The day after the latest if that has come, else the latest free day up to today.
    fn add_blank_day(&mut self) {
        let taken: BTreeSet<NaiveDate> = self.days.iter().filter_map(Day::date).collect();
        let has_given = self.days.iter().any(Day::is_given);
        let next =
            taken.last().and_then(NaiveDate::succ_opt).filter(|&it| it <= today() && !has_given);
        let free = || successors(Some(today()), NaiveDate::pred_opt).find(|it| !taken.contains(it));
        let Some(date) = next.or_else(free) else { return };
        let is_above = |day: &&Day| !day.is_given() || day.date() == Some(today());
        let (at, id) = (self.days.iter().take_while(is_above).count(), self.new_id());
        self.days.insert(at, Day { is_open: true, ..Day::new(id, date) });
    }

    pub(super) fn new_id(&mut self) -> u32 {
        self.next_id += 1;
        self.next_id
    }
}
