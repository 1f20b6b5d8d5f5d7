//! A program written against what pmed-diary 0.2.0 adds.
#![allow(warnings, clippy::all)]

#[macro_use]
#[path = "checks.rs"]
mod checks;

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::num::NonZeroU32;
use chrono::NaiveDate;
use pmed_diary::{Change, Changes, Diary, Mark, Tally, View, converted, first_needed, marks,
    same_finding, same_measurement};
use pmed_model::v2::{Assessment, Finding, Form, Level, Measurement, Number, Reading, Report,
    Reports};
use serde::Serialize;
use serde::de::DeserializeOwned;

use self::checks::*;

fields! {
    Changes { form: Form, list: Vec<Change> }
    Tally { added: usize, known: usize, taken_out: usize, changed_facts: Vec<String> }
    Mark { date: NaiveDate, level: Option<Level>, label: String }
    View { reports: Reports, answered: BTreeSet<NaiveDate>, deleted: Vec<NaiveDate> }
}

variants! {
    Change { Import { reports: Reports, answered: Vec<NaiveDate>, days_to_send: Option<usize> },
        Reading { date: NaiveDate, id: String, edit: NonZeroU32, old: Option<Reading>,
        new: Option<Reading> }, Finding { date: NaiveDate, id: String, is_present: bool },
        Answered(NaiveDate), Facts(Reports), NoFact(String), DeleteDay(Reports),
        RestoreDay(NaiveDate), EraseBefore(NaiveDate), EraseAll }
}

calls! {
    Changes::new(&Form, Vec<Change>) -> Changes;
    Change::import(Reports) -> Change;
    Change::delete_day(Report) -> Change;
    marks(Vec<&Assessment>) -> Vec<Mark>;
    same_measurement(&Measurement, &Form) -> Option<&Measurement>;
    same_finding(&Finding, &Form) -> Option<&Finding>;
    converted(Number, &Measurement, &Measurement) -> Option<Number>;
    Diary::form(&Diary) -> Option<&Form>;
    Diary::imported_days(&Diary) -> Option<usize>;
    Diary::notes(&Diary, &Form, NaiveDate) -> Vec<String>;
    Diary::whole_form(&Diary, &Form) -> Form;
    Diary::view(&Diary, &Form) -> View;
    Diary::has_edit(&Diary, NaiveDate, NonZeroU32) -> bool;
    Diary::apply(&mut Diary, &Changes) -> Tally;
    View::day(&View, NaiveDate) -> Option<&Report>;
    View::newest(&View) -> Option<NaiveDate>;
    first_needed(&Form, NaiveDate) -> NaiveDate;
}

traits! {
    [Clone + Debug + Default + Eq] (View)
    [Clone + Debug + Default + Eq + Serialize + DeserializeOwned] (Tally, Diary)
    [Clone + Debug + Eq + Serialize + DeserializeOwned] (Changes, Change)
    [Clone + Debug + Ord + Serialize] (Mark)
}

#[test]
fn a_day_is_imported_once_deleted_and_restored() {
    let mut form = Form::default();
    form.findings.push(Finding::new("cough", "Cough"));
    let mut day = Report::new(NaiveDate::from_ymd_opt(2026, 3, 1).unwrap());
    day.findings.push("cough".into());
    let import = Change::import(Reports::new(Default::default(), vec![day.clone()]));
    let changes = |change: &Change| Changes::new(&form, vec![change.clone()]);

    let mut diary = Diary::default();
    assert_eq!(diary.apply(&changes(&import)).added, 1);
    assert_eq!(diary.apply(&changes(&import)).known, 1);
    diary.apply(&changes(&Change::delete_day(day.clone())));
    assert_eq!(diary.view(&form).deleted, [day.date]);
    diary.apply(&changes(&Change::RestoreDay(day.date)));
    assert_eq!(diary.view(&form).day(day.date), Some(&day));
}
