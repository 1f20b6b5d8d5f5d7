//! Format 2 through the platform, and what a client that predates it is told.

use pmed_client::api::{Code, ModelVersion, PATHWAY_FORMAT, Problem, Role, Terms};
use pmed_client::v2::{Draft, OpenedForm};
use pmed_client::{ClientError, Session};
use pmed_model::InputError;
use pmed_model::testing::v2::{ask, pressure, saved_patient};
use pmed_model::v2::{Input, Level, Model, Reading};
use serde_json::{Value, json};
use uuid::Uuid;

use crate::world::{Raw, World, paper, refused};

const CALM: &str = "On target";
const EMERGENCY: &str = "Chest pain yesterday";

struct Service {
    hospital: Session,
    model: ModelVersion,
    patient: Session,
    form: OpenedForm,
}

async fn service(world: &World, quota: u32) -> Service {
    world.work();
    let (hospital, patient) = (world.hospital().await, world.account(Role::Patient, "P").await);
    let pathway = Model::Pathway(pressure());
    let published = hospital.v2().publish("Pressure", &pathway, None, |_| {}).await.unwrap();
    let model = ModelVersion { model: published.id, version: 1 };
    let certificate = world.certify(&hospital, model, &patient, Terms::for_days(3, quota)).await;
    let form = patient.v2().open_form(certificate.number).await.unwrap();
    Service { hospital, model, patient, form }
}

/// The length of each string, in place of the string.
fn sizes(value: &Value) -> Value {
    match value {
        Value::String(text) => text.len().into(),
        Value::Array(items) => items.iter().map(sizes).collect(),
        Value::Object(fields) => {
            fields.iter().map(|(name, one)| (name.clone(), sizes(one))).collect()
        }
        other => other.clone(),
    }
}

/// A reading every minute of every day: far more than there is room to keep.
fn sensor() -> Input {
    let Input::Reports(mut question) = saved_patient(CALM) else { unreachable!() };
    for readings in question.reports.reports.iter_mut().flat_map(|day| day.values.values_mut()) {
        *readings = vec![Reading::new(readings[0].value, Some(Default::default())); 300];
    }
    ask(question.reports, 3)
}

#[tokio::test]
async fn an_emergency_is_answered_and_the_cp_sees_the_sizes_of_a_calm_day() {
    let world = World::new().await;
    let Service { patient, form, .. } = service(&world, 9).await;
    assert!(!json!(form.intake).to_string().contains(EMERGENCY), "a saved test reached a patient");
    let mut seen = Vec::new();
    for (input, level) in [
        (saved_patient(CALM), None),
        (saved_patient(EMERGENCY), Some(Level::Emergency)),
        (sensor(), None),
    ] {
        let opened = patient.v2().run_query(&form, &input, |_| {}).await.unwrap();
        assert_eq!(opened.answer, Some(Model::Pathway(pressure()).answer(&input).unwrap()));
        assert_eq!(opened.assessment().unwrap().level(), level);
        let (Input::Reports(kept), Input::Reports(entered)) = (&opened.input, &input) else {
            panic!()
        };
        assert!(
            !kept.reports.reports.is_empty()
                && entered.reports.reports.ends_with(&kept.reports.reports)
        );
        assert_eq!(opened.sent.unwrap().days.len(), entered.reports.reports.len());

        let sent = patient.v2().seal_submission(Uuid::new_v4(), &form, &input, |_| {}).unwrap();
        let route = format!("GET /queries/{}/result", opened.query.id);
        let stored = Raw::of(world.request(Some(&patient), &route).await.header(PATHWAY_FORMAT, 2));
        let stored = stored.await.body;
        let stats = opened.query.stats.unwrap();
        let stored = json!([stored["input"], stored["result"], stored["cards"]]);
        seen.push((sizes(&json!(sent)), sizes(&stored), stats.bytes, stats.rounds));
    }
    assert!(seen.iter().all(|one| *one == seen[0]), "{seen:?}");
    assert_eq!(seen[0].3, 2);
}

#[tokio::test]
async fn a_client_that_predates_format_2_is_told_to_upgrade_and_gets_no_plan() {
    let world = World::new().await;
    let Service { hospital, model, patient, form } = service(&world, 9).await;
    let input = saved_patient(EMERGENCY);
    let query = patient.v2().run_query(&form, &input, |_| {}).await.unwrap().query.id;
    let (id, number) = (Uuid::new_v4(), form.certificate.number);
    let submission = json!(patient.v2().seal_submission(id, &form, &input, |_| {}).unwrap());
    for (who, route, body) in [
        (&patient, format!("GET /certificates/{number}/form"), Value::Null),
        (&patient, format!("GET /queries/{query}/result"), Value::Null),
        (&patient, "POST /queries".into(), submission),
        (&hospital, format!("GET /models/{}", model.model), Value::Null),
    ] {
        let refusal = world.send(Some(who), &route, id, &body).await.body;
        assert_eq!(refusal, json!(Problem::upgrade_required()), "{route}");
    }

    let draft = hospital.v2().save_draft(&Draft::new(Model::Pathway(pressure()))).await.unwrap();
    for error in [
        patient.open_form(number).await.unwrap_err(),
        patient.open_query(query).await.unwrap_err(),
        patient.wait(query, |_| {}).await.unwrap_err(),
        patient.last_input(model.model).await.unwrap_err(),
        hospital.open_model(model.model).await.unwrap_err(),
        hospital.draft(draft.id).await.unwrap_err(),
    ] {
        assert_eq!(error, ClientError::Input(InputError::Upgrade));
    }
}

#[tokio::test]
async fn the_emergency_words_outlast_the_quota() {
    let world = World::new().await;
    let Service { model, patient, form, .. } = service(&world, 1).await;
    patient.v2().run_query(&form, &saved_patient(CALM), |_| {}).await.unwrap();
    refused(patient.v2().open_form(form.certificate.number).await, Code::QuotaUsedUp);
    assert_eq!(patient.v2().emergency_words(model.model).await.unwrap(), pressure().emergency);
}

#[tokio::test]
async fn the_last_twenty_replaced_versions_can_be_opened() {
    let world = World::new().await;
    let hospital = world.hospital().await;
    let titled = |version: u32| {
        let Model::Pathway(mut pathway) = paper().into() else { unreachable!() };
        pathway.title = format!("Version {version}");
        Model::Pathway(pathway)
    };
    let mut newest = None;
    for version in 1..=23 {
        let published = hospital.v2().publish("Listed", &titled(version), newest, |_| {}).await;
        newest = Some(ModelVersion { model: published.unwrap().id, version });
    }
    let model = newest.unwrap().model;
    let listed = hospital.v2().versions(model).await.unwrap();
    assert!(listed.iter().map(|one| one.version).eq((3..=23).rev()));
    for version in [3, 22, 23] {
        let opened = hospital.v2().open_version(ModelVersion { model, version }).await.unwrap();
        assert_eq!((opened.model, opened.published.version), (titled(version), 23));
    }
    for version in [2, 24] {
        refused(hospital.v2().open_version(ModelVersion { model, version }).await, Code::NotFound);
    }
}
