//! Laying the diary and the files under what is typed.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use pmed_diary::{Change, Changes};
use pmed_model::v2::{Reports, limits};
use pmed_readings::v2::{FileReadings, merge};

use super::day::Day;
use super::draft::Draft;
use crate::words::today;

impl Draft {
    pub(super) fn merge_files(&mut self) {
        let form = self.form.clone();
        let files = self.uploads.iter().filter_map(|it| it.state.readings());
        let files: Vec<&FileReadings> = files.collect();
        let mut merged = merge(&form, &files, None);
        if let Some(days) = merged.newest {
            // The patient may send more days than that, so all of those are vetted.
            (self.file_days, merged) = (days, merge(&form, &files, Some(limits::REPORTS)));
        }
        self.profile.take_files(&form, merged.reports.profile.clone());
        self.merged = Rc::new(merged);
        self.take_given();
    }

    /// The files' days. Their lasting facts go through the profile, which asks if they differ.
    pub(super) fn import(&self) -> Change {
        let reports = Reports::new(BTreeMap::new(), self.merged.reports.reports.clone());
        let is_questionnaire = self.form.daily_measurements().next().is_none();
        let answered = reports.reports.iter().map(|it| it.date).filter(|_| is_questionnaire);
        Change::Import { answered: answered.collect(), reports, days_to_send: None }
    }

    /// Gives each day what the diary would hold of it, once the files were added.
    pub(super) fn take_given(&mut self) {
        let mut diary = (*self.diary).clone();
        self.taken_out = diary.apply(&Changes::new(&self.form, vec![self.import()])).taken_out;
        let reports = diary.view(&self.form).reports.reports;
        let mut reports: BTreeMap<_, _> = reports.into_iter().map(|it| (it.date, it)).collect();
        let in_files: BTreeSet<_> = self.merged.reports.reports.iter().map(|it| it.date).collect();
        let was_given = |day: &Day| day.is_in_diary || day.is_from_files;
        let mut all: Vec<&mut Day> = self.days.iter_mut().chain(&mut self.removed).collect();
        // Corrections stay with their day, even if a day that was added has been given its date.
        all.sort_by_key(|day| !was_given(day));
        for day in all {
            day.take_given(day.date().and_then(|date| reports.remove(&date)));
        }
        self.days.retain(|day| {
            day.is_given() || day.is_touched() || !was_given(day) && in_files.is_empty()
        });
        self.removed.retain(|day| day.is_given() || day.is_touched());
        for (date, report) in reports {
            let mut day = Day::new(self.new_id(), date);
            day.take_given(Some(report));
            self.days.push(day);
        }
        for day in self.days.iter_mut().chain(&mut self.removed) {
            let date = day.given.as_ref().map(|it| it.date);
            day.is_from_files = date.is_some_and(|date| in_files.contains(&date));
            day.is_in_diary = date.is_some_and(|date| self.stored.day(date).is_some());
            // This morning's "none of these" does not answer for the rest of the day.
            day.was_answered =
                date.is_some_and(|it| it < today() && self.stored.answered.contains(&it));
        }
        self.sort_days();
    }

    pub(super) fn sort_days(&mut self) {
        self.days
            .sort_by_key(|day| (day.date() != Some(today()), day.is_given(), Reverse(day.date())));
    }
}
