//! A patient's diary.

use chrono::{NaiveDate, TimeDelta};
use futures_util::future::join_all;
use pmed_client::api::Search;
use pmed_client::api::{Code, Terms};
use pmed_client::diary::{Change, Changes};
use pmed_model::v2::{Form, Number, Report, Reports};
use serde_json::json;
use uuid::Uuid;

use crate::doors::{Call, Calls, Door};
use crate::world::{Care, World, bad_input, refused};

pub(crate) const DOORS: &[(&str, Door)] = &[
    ("GET /diaries", Door::Patients),
    ("GET /diaries/{id}", Door::Patients),
    ("PUT /diaries/{id}", Door::Patients),
];

pub(crate) async fn calls(_world: &World, care: &Care) -> Calls {
    let call = |method, body, others_get| Call {
        route: format!("{method} /diaries/{}", care.model.model),
        body,
        others_get,
    };
    let update = json!({ "replaces": 0, "content": "AA" });
    Calls::from([
        // Each patient has their own diary for a model, so others get an empty one.
        ("GET /diaries/{id}", call("GET", json!(null), None)),
        ("PUT /diaries/{id}", call("PUT", update, Some(Code::NotFound))),
    ])
}

async fn form(care: &Care) -> Form {
    let opened = care.patient.v2().open_form(care.certificate.number).await.unwrap();
    opened.intake.form().unwrap().clone()
}

/// One reading on each of these days.
fn pulses(form: &Form, days: std::ops::Range<i64>) -> [Changes; 1] {
    let report = |day| {
        let mut report =
            Report::new(NaiveDate::from_ymd_opt(2020, 1, 1).unwrap() + TimeDelta::days(day));
        let id = &form.measurements[0].id;
        report.values.insert(id.clone(), vec![Number::from(37).into()]);
        report
    };
    let reports = Reports::new(Default::default(), days.map(report).collect());
    [Changes::new(form, vec![Change::import(reports)])]
}

#[tokio::test]
async fn devices_that_write_at_once_lose_nothing() {
    let world = World::new().await;
    let care = world.care(1).await;
    let (form, model) = (form(&care).await, care.model.model);
    let writes: Vec<_> = (0..8).map(|day| pulses(&form, day..day + 1)).collect();
    let written = join_all(writes.iter().map(|it| care.patient.write_diary(model, 0, it))).await;
    assert!(written.into_iter().all(|outcome| outcome.unwrap().1.added == 1));
    let opened = care.patient.diary(model, 8).await.unwrap();
    assert_eq!((opened.revision, opened.diary.view(&form).reports.reports.len()), (8, 8));
}

#[tokio::test]
async fn an_older_or_a_relabelled_revision_is_refused() {
    let world = World::new().await;
    let care = world.care(1).await;
    let (form, model, patient) = (form(&care).await, care.model.model, &care.patient);
    patient.write_diary(model, 0, &pulses(&form, 0..1)).await.unwrap();
    world.execute("create table backup as select * from diaries").await;
    let seen = patient.write_diary(model, 1, &pulses(&form, 1..2)).await.unwrap().0.revision;

    world
        .execute("update diaries set (revision, content) = (select revision, content from backup)")
        .await;
    assert!(refused(patient.diary(model, seen).await, Code::Stale).contains("seen revision 2"));
    refused(patient.write_diary(model, seen, &pulses(&form, 2..3)).await, Code::Stale);
    world.execute("update diaries set revision = 2").await;
    assert!(patient.diary(model, seen).await.unwrap_err().to_string().contains("not usable"));
    world.execute("delete from diaries").await;
    refused(patient.diary(model, seen).await, Code::Stale);
}

#[tokio::test]
async fn a_save_is_safe_to_repeat_and_its_size_hides_months_of_readings() {
    let world = World::with(|settings| settings.limits.draft_kib = 128).await;
    let care = world.care(1).await;
    let (form, model, patient) = (form(&care).await, care.model.model, &care.patient);
    let send = async |method: &str, body| {
        world.send(Some(patient), &format!("{method} /diaries/{model}"), Uuid::nil(), &body).await
    };
    let mut sizes = Vec::new();
    for days in [0, 1, 365] {
        patient.write_diary(model, 0, &pulses(&form, 0..days)).await.unwrap();
        sizes.push(send("GET", json!(null)).await.body["content"].as_str().unwrap().len());
    }
    assert_eq!(sizes, [sizes[0]; 3]);
    bad_input(patient.write_diary(model, 0, &pulses(&form, 0..3_000)).await, "diary is full");

    for _ in 0..2 {
        assert_eq!(send("PUT", json!({ "replaces": 3, "content": "AA" })).await.status, 204);
    }
    send("PUT", json!({ "replaces": 3, "content": "AQ" })).await.is(Code::Stale);
    assert_eq!(send("GET", json!(null)).await.body["revision"], 4);
}

#[tokio::test]
async fn a_diary_outlives_its_certificate_and_its_model_but_not_its_patient() {
    let world = World::new().await;
    let care = world.care(1).await;
    let (form, model, patient) = (form(&care).await, care.model.model, &care.patient);
    patient.write_diary(model, 0, &pulses(&form, 0..2)).await.unwrap();
    patient.end_service(care.certificate.request).await.unwrap();
    world.certify(&care.hospital, care.model, patient, Terms::for_days(3, 1)).await;
    patient.delete_queries().await.unwrap();
    world.execute("delete from accounts where role = 'hospital'").await;
    let (opened, _) = patient.write_diary(model, 1, &pulses(&form, 2..3)).await.unwrap();
    assert_eq!(opened.diary.view(opened.diary.form().unwrap()).reports.reports.len(), 3);

    let found = async |text: &str, offset| {
        let search = Search::page(Some(text.into()), 9, offset);
        patient.diaries(&search).await.unwrap().len()
    };
    assert_eq!([found("LISTED", 0).await, found("", 1).await, found("%", 0).await], [1, 0, 0]);
    world.execute("delete from accounts where role = 'patient'").await;
    assert_eq!(world.count("diaries").await, 0);
}
