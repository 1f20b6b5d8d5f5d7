//! The pathway that uses all of format 2, and patients on it.

use chrono::NaiveDate;
use pmed_model::testing::read;
use pmed_model::v2::{Pathway, Question, Reports};
use serde_json::{Value, json};

pub(crate) fn pathway() -> Pathway {
    changed(|_| ())
}

pub(crate) fn changed(change: impl FnOnce(&mut Value)) -> Pathway {
    let mut file = serde_json::from_slice(&read("vectors/pressure.pathway.json")).unwrap();
    change(&mut file);
    Pathway::from_json(file.to_string().as_bytes()).unwrap()
}

pub(crate) fn march(day: u32) -> NaiveDate {
    NaiveDate::from_ymd_opt(2026, 3, day).unwrap()
}

pub(crate) fn day(day: u32, systolic: Value) -> Value {
    json!({ "date": march(day), "values": { "systolic": systolic, "diastolic": 80 } })
}

/// Asked on 20 March.
pub(crate) fn ask_with(profile: Value, reports: &[Value]) -> Question {
    let file = json!({ "profile": profile, "reports": reports }).to_string();
    Question::on(march(20), Reports::from_json(file.as_bytes()).unwrap(), 3)
}

pub(crate) fn ask(reports: &[Value]) -> Question {
    ask_with(json!({ "age": 48, "pregnant": false, "adherence": 2 }), reports)
}
