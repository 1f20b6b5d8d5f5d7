//! A CP that lies to patients, hospitals and the KGC.

use pmed_client::api::binding::{Binding, HospitalKey};
use pmed_client::api::{Role, Terms};
use pmed_client::issuing::Limits;
use pmed_client::{ClientError, Session, Trust};
use pmed_crypto::{Ciphertext, KgcKey, SecretKey};
use serde_json::{Value, json};
use uuid::Uuid;

use crate::joining::{invite, issue_all};
use crate::models::revised;
use crate::world::{Care, KEYS, Liar, World, paper, paper_input, weights};

#[track_caller]
fn distrusted<T>(outcome: Result<T, ClientError>) {
    let error = outcome.err();
    assert!(error.as_ref().is_some_and(ClientError::is_distrust), "{error:?}");
}

async fn get(world: &World, who: &Session, path: String) -> Value {
    world.send(Some(who), &format!("GET {path}"), Uuid::nil(), &()).await.body
}

async fn served_form(world: &World, care: &Care) -> Value {
    get(world, &care.patient, format!("/certificates/{}/bound-form", care.certificate.number)).await
}

#[tokio::test]
async fn another_key_for_the_csp_is_refused() {
    let liar = Liar::before(&World::new().await).await;
    let own = || SecretKey::generate().sealing_key();
    liar.lies("/system", move |system| system["binding"]["csp_key"] = json!(own()));
    distrusted(liar.client(&Trust::default()).await);
    let self_signed = Binding::new(&KgcKey::generate(), KEYS.cp.system(), own());
    liar.lies("/system", move |system| system["binding"] = json!(self_signed));
    distrusted(liar.client(&Trust::default()).await);
}

#[tokio::test]
async fn a_pin_a_certificate_or_an_invitation_shows_that_binding_is_being_hidden() {
    let world = World::new().await;
    let (care, liar) = (world.care(5).await, Liar::before(&world).await);
    let link = invite(&care.hospital, care.model.model).await;
    liar.lies("/system", |system| system["binding"] = Value::Null);

    let (mut pinned, mut strict) = (Trust::default(), Trust::default());
    (pinned.binds, strict.require_bound) = (true, true);
    distrusted(liar.client(&pinned).await);
    let unpinned = liar.client(&Trust::default()).await.unwrap();
    assert!(unpinned.weakness().unwrap().contains("does not bind"));
    distrusted(unpinned.invited(&link).await);
    let hospital = liar.client(&strict).await.unwrap().restore(&care.hospital.save()).await;
    let refusal = hospital.unwrap().publish("Weak", &paper(), None, |_| {}).await.unwrap_err();
    assert!(refusal.to_string().contains("nothing was sent"), "{refusal}");

    // It hands over the form too, as it could for a patient of release 0.1.0.
    world.execute("update requests set form_grant = '\\x010000'").await;
    distrusted(liar.session(&care.patient).await.open_form(care.certificate.number).await);
}

#[tokio::test]
async fn a_form_that_the_hospital_did_not_sign_is_refused() {
    let world = World::new().await;
    let (care, rival) = (world.care(5).await, world.care(5).await);
    let (first, rivals) = (served_form(&world, &care).await, served_form(&world, &rival).await);
    care.hospital.publish("Listed", &revised(), Some(care.model), |_| {}).await.unwrap();
    let liar = Liar::before(&world).await;
    let patient = liar.session(&care.patient).await;
    assert_eq!(patient.open_form(care.certificate.number).await.unwrap().version, 2);

    for swaps in [
        vec![("/signed", Value::Null)],
        vec![("/signed", Value::Null), ("/hospital_key", Value::Null)],
        vec![("/signed/form", first["signed"]["form"].clone())],
        vec![("/signed/cards", first["signed"]["cards"].clone())],
        vec![("/unbound_form", first["unbound_form"].clone())],
        vec![("/signed", first["signed"].clone())],
        vec![("/version", json!(3))],
        vec![
            ("/signed", rivals["signed"].clone()),
            ("/hospital_key", rivals["hospital_key"].clone()),
        ],
    ] {
        liar.lies("/bound-form", move |form| {
            swaps.iter().for_each(|(at, new)| *form.pointer_mut(at).unwrap() = new.clone());
        });
        distrusted(patient.open_form(care.certificate.number).await);
    }
}

#[tokio::test]
async fn an_invited_patient_keeps_to_the_invitations_key_even_if_the_kgc_was_misled() {
    let world = World::new().await;
    let hospital = world.hospital().await;
    let model = world.publish(&hospital, &paper()).await.model;
    let (patient, link) =
        (world.account(Role::Patient, "Guest").await, invite(&hospital, model).await);
    let liar = Liar::before(&world).await;
    let guest = liar.session(&patient).await;
    liar.lies("/invitations", |offered| offered["offer"]["quota"] = json!(9_999));
    distrusted(guest.join(&link).await);

    let request = patient.join(&link).await.unwrap().id;
    let number = world.admin.issue(request).await.unwrap().number;
    let served = get(&world, &patient, format!("/certificates/{number}/bound-form")).await;
    // The KGC signs for the CP's own key, with which the CP signs the same form again.
    let (own, kgc) = (SecretKey::generate(), &KEYS.cp.system().kgc);
    let mut certified = kgc.read(served["token"].as_str().unwrap()).unwrap();
    certified.hospital_key = Some(own.verifying_key());
    let forged = |pointer: &str| serde_json::from_value(served.pointer(pointer).unwrap().clone());
    let signed = pmed_client::api::binding::SignedVersion::new(
        pmed_client::api::ModelVersion { model, version: 1 },
        own.verifying_key(),
        ["/signed/form", "/unbound_form"].map(|at| forged(at).unwrap()),
        [0; 32],
        |statement| pmed_client::api::HospitalSignature::new(&own, None, statement),
    );
    let token = KEYS.kgc.certify(&certified);
    liar.lies("/bound-form", move |form| {
        (form["token"], form["signed"]) = (json!(token), json!(signed))
    });
    distrusted(guest.open_form(number).await);
}

#[tokio::test]
async fn an_admin_who_compares_the_fingerprint_vouches_for_no_other_key() {
    let world = World::new().await;
    let hospital = world.account(Role::Hospital, "New").await;
    let (id, fingerprint) = (hospital.account().id, hospital.announce_key().await.unwrap());
    let liar = Liar::before(&world).await;
    let own = HospitalKey::new(SecretKey::generate().verifying_key(), None);
    liar.lies("/key", move |key| *key = json!(own));
    let admin = liar.session(&world.admin).await;
    liar.heard();
    let refusal = admin.approve_hospital_with(id, Some(&fingerprint)).await.unwrap_err();
    assert!(refusal.to_string().contains("nothing was approved"), "{refusal}");
    assert!(liar.heard().iter().all(|(route, _)| route.starts_with("GET")));
}

#[tokio::test]
async fn a_spoiled_card_or_result_is_refused_with_the_same_requests_as_a_good_one() {
    let world = World::new().await;
    let (care, liar) = (world.care(9).await, Liar::before(&world).await);
    world.work();
    let patient = liar.session(&care.patient).await;
    let spoil = |bytes: &mut Value| {
        let text = bytes.as_str().unwrap();
        *bytes = json!(format!(
            "{}{}{}",
            &text[..60],
            if &text[60..61] == "A" { "B" } else { "A" },
            &text[61..]
        ));
    };
    let query = care.queued().await;
    care.answered(query).await;
    liar.heard();
    assert_eq!(weights(&patient.wait(query, |_| {}).await.unwrap()), [1, 5, 10]);
    let usual = liar.heard();

    let cards =
        get(&world, &care.patient, format!("/queries/{query}/result")).await["cards"].clone();
    let places = (0..cards.as_array().unwrap().len()).map(|at| format!("/cards/{at}"));
    for place in places.chain(["/result/cp".into(), "/result/csp".into()]) {
        liar.lies("/result", move |result| spoil(result.pointer_mut(&place).unwrap()));
        assert!(
            patient.wait(query, |_| {}).await.is_err(),
            "even a card that the answer has no use for"
        );
        assert_eq!(liar.heard(), usual);
    }
    // Filling in earlier days opens the input alone, so a spoiled result cannot show there.
    assert_eq!(patient.last_input(care.model.model).await.unwrap(), Some(paper_input()));
}

#[tokio::test]
async fn both_servers_shares_open_an_unbound_grant_and_no_other() {
    let world = World::new().await;
    let care = world.care(1).await;
    assert_eq!(served_form(&world, &care).await["unbound_grant"], Value::Null);

    // A patient on release 0.1.0 gets one. No cheating CP can do more than decrypt it.
    let old = world.account(Role::Patient, "Old").await;
    let request = old.ask(care.model.model).await.unwrap().id;
    world.execute("update requests set binds = false where status = 'waiting'").await;
    care.hospital.approve(request, Terms::for_days(1, 1)).await.unwrap();
    let number = world.admin.issue(request).await.unwrap().number;
    let served = get(&world, &old, format!("/certificates/{number}/bound-form")).await;
    let grant: Ciphertext = serde_json::from_value(served["unbound_grant"].clone()).unwrap();
    let group = KEYS.cp.group();
    let [cp, csp] = [&KEYS.cp, &KEYS.csp]
        .map(|it| it.share().partial(group, &group.element(&grant.c1).unwrap()));
    let plaintext = group.bytes(&group.combine(&cp, &csp).unwrap());
    let key: Vec<u8> = plaintext.iter().rev().take(32).copied().collect();
    let key = pmed_crypto::SymmetricKey::from_bytes(key.try_into().unwrap());
    let opens = |form: &Value| {
        let form: pmed_crypto::Bytes = serde_json::from_value(form.clone()).unwrap();
        key.open(&pmed_crypto::Context::new("form 1").with(care.model.model), &form).is_ok()
    };
    assert!(opens(&served["unbound_form"]) && !opens(&served["signed"]["form"]));
    assert!(care.hospital.service_bindings().await.unwrap()[0].form_exposed);

    let mut strict = Trust::default();
    strict.require_bound = true;
    let client = Liar::before(&world).await.client(&strict).await.unwrap();
    let hospital = client.restore(&care.hospital.save()).await.unwrap();
    hospital.publish("Listed", &paper(), Some(care.model), |_| {}).await.unwrap();
    let served = get(&world, &old, format!("/certificates/{number}/bound-form")).await;
    assert!(served["unbound_form"] == "" && !opens(&served["signed"]["form"]));
    assert!(!care.hospital.service_bindings().await.unwrap()[0].form_exposed);
    assert_eq!(old.open_form(number).await.unwrap().version, 2);
}

#[tokio::test]
async fn an_invented_approval_gets_no_certificate_from_the_issuer() {
    let world = World::new().await;
    let hospital = world.hospital().await;
    let model = world.publish(&hospital, &paper()).await.model;
    let approved = world.account(Role::Patient, "Approved").await.ask(model).await.unwrap().id;
    hospital.approve(approved, Terms::for_days(3, 3)).await.unwrap();
    let link = invite(&hospital, model).await;
    world.account(Role::Patient, "Invited").await.join(&link).await.unwrap();

    let liar = Liar::before(&world).await;
    let admin = liar.session(&world.admin).await;
    let (own, params) = (SecretKey::generate(), &KEYS.cp.system().paillier);
    let self_vouched =
        HospitalKey::endorsed(&KgcKey::generate(), hospital.account().id, own.verifying_key());
    for (at, new) in [
        ("/mandate", Value::Null),
        ("/result_key", json!(own.public(params))),
        ("/request/patient/id", json!(Uuid::new_v4())),
        ("/request/service/model", json!(Uuid::new_v4())),
        ("/request/terms/quota", json!(4)),
        ("/request/terms/expires", json!(Terms::for_days(300, 1).expires)),
        ("/hospital_key", json!(self_vouched)),
        ("/hospital_key/key", json!(own.verifying_key())),
    ] {
        liar.lies("/issuable", move |list| {
            let list = list.as_array_mut().unwrap().iter_mut();
            list.for_each(|one| *one.pointer_mut(at).unwrap() = new.clone());
        });
        let (issued, left) = issue_all(&admin, Limits::default()).await;
        assert_eq!((issued.len(), left.len()), (0, 2), "{at}");
        assert!(liar.heard().iter().all(|(route, _)| route != "POST /api/v1/certificates"), "{at}");
    }

    // Nor can it talk the issuer out of naming the hospital's key.
    liar.lies("/issuable", |list| {
        list.as_array_mut().unwrap().iter_mut().for_each(|one| one["service_bound"] = json!(false));
    });
    assert_eq!(issue_all(&admin, Limits::default()).await.0.len(), 2);
    let tokens: Vec<String> =
        sqlx::query_scalar("select token from certificates").fetch_all(&world.pool).await.unwrap();
    assert!(tokens.iter().all(|it| KEYS.cp.system().kgc.read(it).unwrap().hospital_key.is_some()));
}

#[tokio::test]
async fn a_form_key_goes_again_only_to_a_key_that_the_kgc_certified() {
    let world = World::new().await;
    let (care, rival) = (world.care(1).await, world.care(1).await);
    world.execute("update requests set sealed_grant = null").await;
    let liar = Liar::before(&world).await;
    let hospital = liar.session(&care.hospital).await;
    let token = rival.form.token;
    liar.lies("/ungranted", move |list| list[0]["token"] = json!(token));
    distrusted(hospital.publish("Listed", &paper(), Some(care.model), |_| {}).await);
}
