use pmed_client::api::{
    CertificateStatus, Code, ModelKind, ModelVersion, Publication, Role, Terms,
};
use pmed_client::{Draft, sealing};
use pmed_crypto::SecretKey;
use pmed_model::{Model, ModelShape};
use pmed_testing::checkout;
use uuid::Uuid;

use crate::world::{KEYS, Mode, World, paper, paper_input, refused, weights};

pub(crate) fn probe() -> Model {
    Model::from_json(&std::fs::read(checkout("examples/n1-probe.pattern.json")).unwrap()).unwrap()
}

/// The paper's pathway with every weight doubled and every treatment renamed.
pub(crate) fn revised() -> Model {
    let Model::Pathway(mut pathway) = paper() else { unreachable!() };
    for transition in &mut pathway.transitions {
        transition.weight *= 2;
        transition.treatment = Some("Revised".into());
    }
    Model::Pathway(pathway)
}

pub(crate) fn publication(id: Uuid, model: &Model, replaces: u32) -> Publication {
    let params = &KEYS.cp.system().paillier;
    let model = sealing::seal_model(params, &SecretKey::generate(), id, model, |_, _| {}).unwrap();
    Publication { name: "Listed".into(), replaces, model }
}

#[tokio::test]
async fn two_tabs_never_overwrite_each_others_draft() {
    let world = World::with(|settings| settings.limits.drafts = 2).await;
    let hospital = world.account(Role::Hospital, "Not yet approved").await;
    let Model::Pathway(mut unfinished) = paper() else { unreachable!() };
    unfinished.states.clear();
    let mut draft = Draft::new(Model::Pathway(unfinished));
    draft.revision = hospital.save_draft(&draft).await.unwrap().revision;
    assert_eq!(hospital.draft(draft.id).await.unwrap(), draft);

    let other_tab = Draft { model: probe(), ..draft.clone() };
    let (one, other) = tokio::join!(hospital.save_draft(&draft), hospital.save_draft(&other_tab));
    let (kept, lost) = if one.is_ok() { (&draft, other) } else { (&other_tab, one) };
    assert!(refused(lost, Code::Stale).contains("saved elsewhere"));
    assert_eq!(hospital.draft(draft.id).await.unwrap(), Draft { revision: 2, ..kept.clone() });
    assert_eq!(hospital.drafts().await.unwrap()[0].title, kept.model.title());

    hospital.save_draft(&Draft::new(paper())).await.unwrap();
    refused(hospital.save_draft(&Draft::new(paper())).await, Code::TooMany);
    hospital.delete_draft(draft.id).await.unwrap();
    assert!(refused(hospital.save_draft(&draft).await, Code::Stale).contains("deleted"));
}

#[tokio::test]
async fn a_hospital_publishes_only_while_it_is_approved() {
    let world = World::new().await;
    let hospital = world.account(Role::Hospital, "Clinic").await;
    let id = hospital.account().id;
    refused(hospital.publish("Listed", &paper(), None, |_| {}).await, Code::NotApproved);
    world.admin.approve_hospital(id).await.unwrap();
    let published = hospital.publish(" Listed ", &paper(), None, |_| {}).await.unwrap();
    assert_eq!((published.name.as_str(), published.paths), ("Listed", Some(11)));
    assert_eq!(hospital.open_model(published.id).await.unwrap().model, paper());
    let care = world.care_for(&hospital, ModelVersion { model: published.id, version: 1 }, 1).await;
    let listed = care.patient.services().await.unwrap();
    assert_eq!((listed[0].kind, &listed[0].hospital.username), (ModelKind::Pathway, &None));

    world.admin.decline_hospital(id).await.unwrap();
    assert_eq!(care.patient.services().await.unwrap(), []);
    refused(care.submit().await, Code::ServiceEnded);
    refused(hospital.publish("Listed", &paper(), None, |_| {}).await, Code::NotApproved);
    world.admin.approve_hospital(id).await.unwrap();
    care.submit().await.unwrap();
}

#[tokio::test]
async fn certificates_carry_over_to_a_new_version_and_old_queries_keep_theirs() {
    let world = World::new().await;
    let care = world.care(5).await;
    let publish =
        async |model| care.hospital.publish("New", &model, Some(care.model), |_| {}).await;
    let queued = care.queued().await;
    refused(publish(probe()).await, Code::Invalid);
    assert_eq!(publish(revised()).await.unwrap().version, 2);
    refused(publish(paper()).await, Code::Stale);
    refused(care.submit().await, Code::Stale);

    world.advance(chrono::TimeDelta::hours(1));
    world.cp.sweep().await.unwrap();
    world.work();
    care.answered(queued).await;
    let form = care.patient.open_form(care.certificate.number).await.unwrap();
    let newer = care.patient.run_query(&form, &paper_input(), |_| {}).await.unwrap();
    assert_eq!(weights(&newer), [2, 10, 20]);

    world.cp.sweep().await.unwrap();
    assert_eq!(world.count("model_versions").await, 1);
    let reopened = care.patient.open_query(queued).await.unwrap();
    assert_eq!(reopened.answer, Some(paper().answer(&paper_input()).unwrap()));
}

#[tokio::test]
async fn a_retired_model_finishes_its_queries_and_takes_no_more() {
    let world = World::new().await;
    let care = world.care(5).await;
    let queued = care.queued().await;
    assert!(care.hospital.retire(care.model.model).await.unwrap().retired);
    assert!(refused(care.submit().await, Code::ServiceEnded).contains("retired"));
    let status = care.patient.certificate(care.certificate.number).await.unwrap().status;
    assert_eq!(status, CertificateStatus::Retired);
    let newcomer = world.account(Role::Patient, "Newcomer").await;
    refused(newcomer.ask(care.model.model).await, Code::NotFound);
    world.work();
    care.answered(queued).await;

    care.hospital.publish("Back", &paper(), Some(care.model), |_| {}).await.unwrap();
    care.patient.open_form(care.certificate.number).await.unwrap();
    world.certify(&care.hospital, care.model, &newcomer, Terms::for_days(1, 1)).await;
    assert_eq!(care.hospital.models().await.unwrap()[0].patients, 2);
}

#[tokio::test]
async fn a_publication_sent_twice_is_stored_once() {
    let world = World::new().await;
    let hospital = world.hospital().await;
    let (id, key) = (Uuid::new_v4(), Uuid::new_v4());
    let (route, first) = (format!("POST /models/{id}/versions"), publication(id, &probe(), 0));
    let send = async |body| world.send(Some(&hospital), &route, key, body).await;

    world.gate.set(Mode::Down);
    send(&first).await.is(Code::Unavailable);
    assert_eq!(world.count("models").await, 0);
    world.gate.set(Mode::Open);
    let (one, other) = tokio::join!(send(&first), send(&first));
    assert_eq!((one.status, &one.body), (200, &other.body));
    assert_eq!(send(&first).await.body, one.body);
    let second = publication(id, &probe(), 1);
    send(&second).await.is(Code::KeyReused);
    assert_eq!(world.count("model_versions").await, 1);
}

#[tokio::test]
async fn a_model_that_is_not_what_its_shape_says_is_refused() {
    let world = World::new().await;
    let hospital = world.hospital().await;
    let id = Uuid::new_v4();
    let good = publication(id, &paper(), 0);
    let mut cases = [(); 3].map(|()| good.clone());
    cases[0].model.numbers.0.pop();
    cases[1].model.cards.0.pop();
    let ModelShape::Pathway(shape) = &mut cases[2].model.shape else { unreachable!() };
    // Every transition now leads back to the start, so there is no way out.
    let start = shape.start;
    shape.transitions.iter_mut().for_each(|transition| transition.1 = start);
    for (case, words) in cases.iter().zip(["ciphertexts", "cards", "no path"]) {
        let route = format!("POST /models/{id}/versions");
        let answer = world.send(Some(&hospital), &route, Uuid::new_v4(), case).await;
        assert!(answer.is(Code::Invalid).contains(words), "{answer:?}");
    }
    assert_eq!(world.count("models").await + world.count("card_sets").await, 0);
}
