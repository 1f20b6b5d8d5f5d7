//! All that the patient has entered, and how it changes.

use std::collections::{BTreeMap, BTreeSet};
use std::iter::successors;
use std::rc::Rc;

use chrono::NaiveDate;
use pmed_model::v2::{Form, limits};
use pmed_readings::v2::{FileReadings, Merged, merge};
use web_sys::File;
use yew::{Callback, Reducible, UseReducerHandle};

use super::action::{Action, Place};
use super::day::Day;
use super::earlier::Earlier;
use super::entry::Change;
use super::file_card::FileState;
use super::profile::Profile;
use super::sitting::Sitting;
use crate::words::today;

#[derive(Clone, PartialEq)]
pub(super) struct Draft {
    pub form: Rc<Form>,
    pub earlier: Option<Rc<Earlier>>,
    pub profile: Profile,
    pub days: Vec<Day>,
    /// The days of the files or the last query that the patient has taken out.
    pub removed: Vec<Day>,
    pub uploads: Vec<Upload>,
    pub merged: Rc<Merged>,
    /// In format 1, how many of the files' days are sent unless the patient says otherwise.
    pub file_days: usize,
    /// In format 1, how many days to send, once the patient has said.
    pub newest: Option<usize>,
    /// The unusable readings that the patient has agreed to go without.
    pub left_out: BTreeSet<String>,
    /// By measurement id: the unit last chosen.
    pub units: BTreeMap<String, String>,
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
        if draft.days.is_empty() && draft.uploads.is_empty() {
            draft.add_blank_day();
        }
        Rc::new(draft)
    }
}

impl Draft {
    pub(super) fn new(form: Rc<Form>, earlier: Option<Rc<Earlier>>) -> Self {
        let mut draft = Self {
            profile: Profile::new(&form, earlier.as_ref().map(|it| &it.profile)),
            form,
            earlier,
            days: Vec::new(),
            removed: Vec::new(),
            uploads: Vec::new(),
            merged: Rc::default(),
            file_days: 0,
            newest: None,
            left_out: BTreeSet::new(),
            units: BTreeMap::new(),
            next_id: 0,
        };
        draft.add_blank_day();
        // Alerts and trends look back, and would miss what a patient forgot to carry forward.
        if draft.form.is_format_2() {
            draft.carry();
        }
        draft
    }

    fn apply(&mut self, action: Action) {
        match action {
            Action::AddDay => self.add_blank_day(),
            Action::RemoveDay(id) => {
                let gone = self.days.extract_if(.., |day| day.id == id);
                self.removed.extend(gone.filter(Day::is_given));
            }
            Action::RestoreDays => {
                self.days.append(&mut self.removed);
                self.days.sort_by_key(Day::date);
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
            Action::Carry => self.carry(),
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

    fn carry(&mut self) {
        let (form, Some(earlier)) = (self.form.clone(), self.earlier.clone()) else { return };
        for report in &earlier.days {
            let day = self.day_of(report.date);
            day.carried = Some(Rc::new(report.clone()));
            day.take_given(&form);
            if report.date < today() {
                day.has_none |= earlier.has_all_findings;
            } else if form.daily_measurements().any(|it| it.options.is_none()) {
                // This morning's reading is there to be added to, not typed over.
                day.sittings_mut().push(Sitting::default());
            }
        }
        self.days.sort_by_key(Day::date);
    }

    fn merge_files(&mut self) {
        let form = self.form.clone();
        let files = self.uploads.iter().filter_map(|it| it.state.readings());
        let files: Vec<&FileReadings> = files.collect();
        let mut merged = merge(&form, &files, None);
        if let Some(days) = merged.newest {
            // The patient may send more days than that, so all of those are vetted.
            (self.file_days, merged) = (days, merge(&form, &files, Some(limits::REPORTS)));
        }
        let reports = std::mem::take(&mut merged.reports.reports);
        let mut reports: BTreeMap<_, _> =
            reports.into_iter().map(|it| (it.date, Rc::new(it))).collect();
        let has_reports = !reports.is_empty();
        for days in [&mut self.days, &mut self.removed] {
            days.retain_mut(|day| {
                let was_given = day.is_given();
                day.from_files = day.date().and_then(|date| reports.remove(&date));
                day.take_given(&form);
                day.is_given() || day.is_touched() || !(was_given || has_reports)
            });
        }
        self.removed.retain(Day::is_given);
        for (date, report) in reports {
            let mut day = Day::new(self.new_id(), date);
            day.from_files = Some(report);
            day.take_given(&form);
            self.days.push(day);
        }
        self.days.sort_by_key(Day::date);
        self.profile.take_files(&form, merged.reports.profile.clone());
        self.merged = Rc::new(merged);
    }

    fn day_of(&mut self, date: NaiveDate) -> &mut Day {
        let at = self.days.iter().position(|day| day.date() == Some(date)).unwrap_or_else(|| {
            let id = self.new_id();
            self.days.push(Day::new(id, date));
            self.days.len() - 1
        });
        &mut self.days[at]
    }

    /// The day after the latest if that has come, else the latest free day up to today.
    fn add_blank_day(&mut self) {
        let taken: BTreeSet<NaiveDate> = self.days.iter().filter_map(Day::date).collect();
        let has_given = self.days.iter().any(Day::is_given);
        let next =
            taken.last().and_then(NaiveDate::succ_opt).filter(|&it| it <= today() && !has_given);
        let free = || successors(Some(today()), NaiveDate::pred_opt).find(|it| !taken.contains(it));
        if let Some(date) = next.or_else(free) {
            self.day_of(date).is_open = true;
        }
    }

    fn new_id(&mut self) -> u32 {
        self.next_id += 1;
        self.next_id
    }
}
