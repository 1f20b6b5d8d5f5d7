//! All that the patient has entered, and how it changes.

use std::collections::{BTreeMap, BTreeSet};
use std::iter::successors;
use std::rc::Rc;

use chrono::{Local, NaiveDate};
use pmed_model::{Form, Report, Reports, v2};
use pmed_readings::Merged;
use pmed_readings::v2::merge;
use web_sys::File;
use yew::Reducible;

use super::day::{Day, Typed};
use super::file_card::FileState;

#[derive(Clone, PartialEq)]
pub(super) struct Draft {
    pub form: Rc<Form>,
    pub days: Vec<Day>,
    pub uploads: Vec<Upload>,
    /// How many days to take from the files, once the patient has said.
    pub file_days: Option<usize>,
    pub merged: Rc<Merged>,
    /// The unusable readings that the patient has agreed to go without.
    pub left_out: BTreeSet<String>,
    /// By measurement id: the unit last chosen.
    pub units: BTreeMap<String, String>,
    /// The files' days that the patient has removed.
    pub removed: BTreeSet<NaiveDate>,
    next_id: u32,
}

#[derive(Clone, PartialEq)]
pub(super) struct Upload {
    pub id: u32,
    pub file: File,
    pub state: FileState,
}

pub(super) enum Action {
    AddDay,
    RemoveDay(u32),
    Edit(u32, Edit),
    Carry(Rc<Reports>),
    AddFiles(Vec<File>),
    RemoveFile(u32),
    FileRead(u32, FileState),
    TakeDays(usize),
    RestoreDays,
    LeaveOutFaults(bool),
}

pub(super) enum Edit {
    Date(String),
    /// By measurement id. `None` brings back the value from the files.
    Value(String, Option<Typed>),
    Unit(String, String),
    Finding(String, bool),
    Open(bool),
    /// Gives every day this day's findings.
    SpreadFindings,
}

pub(super) fn today() -> NaiveDate {
    Local::now().date_naive()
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
    pub(super) fn new(form: Rc<Form>) -> Self {
        let mut draft = Self {
            form,
            days: Vec::new(),
            uploads: Vec::new(),
            file_days: None,
            merged: Rc::default(),
            left_out: BTreeSet::new(),
            units: BTreeMap::new(),
            removed: BTreeSet::new(),
            next_id: 0,
        };
        draft.add_blank_day();
        draft
    }

    fn apply(&mut self, action: Action) {
        match action {
            Action::AddDay => self.add_blank_day(),
            Action::RemoveDay(id) => {
                let gone = self.days.extract_if(.., |day| day.id == id);
                self.removed.extend(gone.filter_map(|day| Some(day.from_files?.date)));
            }
            Action::Edit(id, edit) => self.edit(id, edit),
            Action::Carry(earlier) => {
                for report in &earlier.reports {
                    self.day_of(report.date).carried = Some(report.clone());
                }
                self.days.sort_by_key(Day::date);
            }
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
                if let Some(upload) = self.uploads.iter_mut().find(|upload| upload.id == id) {
                    upload.state = state;
                }
                self.merge_files();
            }
            Action::TakeDays(days) => {
                self.file_days = Some(days);
                self.merge_files();
            }
            Action::RestoreDays => {
                self.removed.clear();
                self.merge_files();
            }
            Action::LeaveOutFaults(agreed) => {
                self.left_out = self.merged.faults.iter().filter(|_| agreed).cloned().collect();
            }
        }
    }

    fn edit(&mut self, id: u32, edit: Edit) {
        let Some(day) = self.days.iter_mut().find(|day| day.id == id) else { return };
        match edit {
            Edit::Date(date) => day.date = date,
            Edit::Value(measurement, typed) => {
                // An emptied field with nothing below it must not hide what a file brings later.
                let hides = day.given_value(&measurement).is_some();
                day.is_open = true;
                match typed.filter(|typed| hides || !typed.text.is_empty()) {
                    Some(typed) => day.typed.insert(measurement, typed),
                    None => day.typed.remove(&measurement),
                };
            }
            Edit::Finding(finding, present) => drop(day.ticked.insert(finding, present)),
            Edit::Open(is_open) => day.is_open = is_open,
            Edit::SpreadFindings => {
                let findings = self.form.findings.iter().map(|it| (it.id.clone(), day.has(&it.id)));
                let ticked: BTreeMap<String, bool> = findings.collect();
                self.days.iter_mut().for_each(|day| day.ticked.clone_from(&ticked));
            }
            Edit::Unit(measurement, unit) => {
                let Some(of) = self.form.measurements.iter().find(|it| it.id == measurement) else {
                    return;
                };
                // Other days' values keep their unit, unless they made no sense in it.
                for day in &mut self.days {
                    let follows = |typed: &&mut Typed| {
                        day.id == id || !matches!(typed.value(of), Ok(Some(_)))
                    };
                    if let Some(typed) = day.typed.get_mut(&measurement).filter(follows) {
                        typed.unit.clone_from(&unit);
                    }
                }
                self.units.insert(measurement, unit);
            }
        }
    }

    fn merge_files(&mut self) {
        let files: Vec<_> = self.uploads.iter().filter_map(|it| it.state.readings()).collect();
        let form = v2::Form::from((*self.form).clone());
        let merged = Rc::new(Merged::of(&form, merge(&form, &files, self.file_days)));
        let mut reports: Vec<&Report> = merged.reports.reports.iter().collect();
        if reports.is_empty() {
            self.removed.clear();
        }
        reports.retain(|report| !self.removed.contains(&report.date));
        self.days.retain_mut(|day| {
            let was_given = day.from_files.take().is_some();
            let stays = reports.iter().any(|report| Some(report.date) == day.date());
            stays || day.is_touched() || day.carried.is_some() || (!was_given && reports.is_empty())
        });
        for report in reports {
            self.day_of(report.date).from_files = Some(report.clone());
        }
        self.days.sort_by_key(Day::date);
        self.merged = merged;
    }

    fn day_of(&mut self, date: NaiveDate) -> &mut Day {
        let at = self.days.iter().position(|day| day.date() == Some(date)).unwrap_or_else(|| {
            let id = self.new_id();
            self.days.push(Day { id, date: date.to_string(), ..Day::default() });
            self.days.len() - 1
        });
        &mut self.days[at]
    }

    /// The day after the latest if that has come, else the latest free day before today.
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

    /// The days that have a date, oldest first, with their valid values.
    pub(super) fn reports(&self) -> Reports {
        let mut reports: Vec<Report> =
            self.days.iter().filter_map(|day| day.report(&self.form)).collect();
        reports.sort_by_key(|report| report.date);
        Reports { reports }
    }
}
