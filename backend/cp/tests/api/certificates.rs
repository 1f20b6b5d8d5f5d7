use chrono::TimeDelta;
use pmed_client::OpenedForm;
use pmed_client::api::{
    CertificateSearch, CertificateStatus, Code, NewCertificate, RequestStatus, Role, Terms,
};
use pmed_crypto::{Claims, KgcKey, SecretKey};
use uuid::Uuid;

use crate::world::{KEYS, World, paper, paper_input, refused};

#[tokio::test]
async fn a_request_goes_from_patient_to_hospital_to_admin() {
    let world = World::new().await;
    let hospital = world.hospital().await;
    let model = world.publish(&hospital, &paper()).await.model;
    let patient = world.account(Role::Patient, "Patient").await;

    let declined = patient.ask(model).await.unwrap().id;
    refused(patient.ask(model).await, Code::Conflict);
    refused(world.admin.issue(declined).await, Code::Conflict);
    assert_eq!(hospital.models().await.unwrap()[0].waiting_requests, 1);
    hospital.decline(declined).await.unwrap();
    refused(hospital.approve(declined, Terms::for_days(1, 1)).await, Code::Conflict);

    let request = patient.ask(model).await.unwrap().id;
    let terms = Terms::for_days(2, 7);
    let backwards = Terms { not_before: terms.expires, expires: terms.not_before, quota: 1 };
    for bad in [Terms::for_days(1, 0), Terms::for_days(0, 1), Terms::for_days(!0, 1), backwards] {
        refused(hospital.approve(request, bad).await, Code::Invalid);
    }
    hospital.approve(request, terms).await.unwrap();
    let waiting = world.admin.requests(Some(RequestStatus::Approved)).await.unwrap();
    assert_eq!(
        waiting.iter().map(|r| (r.id, r.terms)).collect::<Vec<_>>(),
        [(request, Some(terms))]
    );
    let certificate = world.admin.issue(request).await.unwrap();
    assert_eq!((certificate.terms, certificate.remaining), (terms, 7));
    refused(world.admin.issue(request).await, Code::Conflict);
    refused(hospital.decline(request).await, Code::Conflict);
    refused(patient.ask(model).await, Code::Conflict);

    hospital.end_service(request).await.unwrap();
    refused(patient.open_form(certificate.number).await, Code::ServiceEnded);
    refused(world.admin.renew(certificate.number, terms).await, Code::Conflict);
    let again = patient.ask(model).await.unwrap().id;
    assert_eq!(patient.end_service(again).await.unwrap().status, RequestStatus::Ended);
}

#[tokio::test]
async fn only_a_genuine_certificate_for_this_patient_and_model_is_accepted() {
    let world = World::new().await;
    let (care, other) = (world.care(5).await, world.care(5).await);
    let claims = KEYS.kgc.public().verify_signature(&care.form.token).unwrap();
    let other_model =
        world.certify(&other.hospital, other.model, &care.patient, care.certificate.terms);
    let other_model = care.patient.open_form(other_model.await.number).await.unwrap();
    for (token, words) in [
        (KgcKey::generate().sign(&claims), "not signed"),
        (String::new(), "not signed"),
        (KEYS.kgc.sign(&Claims { quota: 999, ..claims.clone() }), "no record"),
        (other.form.token.clone(), "another patient"),
        (other_model.token, "another model"),
    ] {
        let form = OpenedForm { token, ..care.form.clone() };
        let outcome = care.patient.submit(&form, &paper_input(), |_| {}).await;
        assert!(refused(outcome, Code::CertificateInvalid).contains(words), "{words}");
    }
    assert_eq!(world.count("queries").await, 0);
}

#[tokio::test]
async fn an_issued_certificate_must_say_what_was_approved() {
    let world = World::new().await;
    let care = world.care(5).await;
    let patient = world.account(Role::Patient, "Patient").await;
    let request = patient.ask(care.model.model).await.unwrap().id;
    let terms = Terms::for_days(1, 1);
    care.hospital.approve(request, terms).await.unwrap();
    let keyed = world.send(Some(&patient), &format!("GET /requests/{request}"), request, &()).await;
    let right = Claims {
        number: Uuid::new_v4(),
        hospital: care.hospital.account().id,
        patient: patient.account().id,
        model: care.model.model,
        not_before: terms.not_before,
        expires: terms.expires,
        quota: terms.quota,
        result_key: serde_json::from_value(keyed.body["result_key"].clone()).unwrap(),
    };
    let issue = async |key: &KgcKey, claims: Claims| {
        let new = NewCertificate { request, renews: None, token: key.sign(&claims) };
        world.send(Some(&world.admin), "POST /certificates", request, &new).await
    };
    let result_key = SecretKey::generate().public(&KEYS.cp.system().paillier);
    let someone = care.patient.account().id;
    issue(&KgcKey::generate(), right.clone()).await.is(Code::CertificateInvalid);
    issue(&KEYS.kgc, Claims { result_key, ..right.clone() }).await.is(Code::CertificateInvalid);
    issue(&KEYS.kgc, Claims { patient: someone, ..right.clone() })
        .await
        .is(Code::CertificateInvalid);
    issue(&KEYS.kgc, Claims { quota: 2, ..right.clone() }).await.is(Code::Stale);
    let (first, again) = (issue(&KEYS.kgc, right.clone()).await, issue(&KEYS.kgc, right).await);
    assert_eq!((first.status, first.body), (200, again.body));
}

#[tokio::test]
async fn a_certificate_works_only_in_its_period_and_until_it_is_revoked_or_renewed() {
    let world = World::new().await;
    let mut care = world.care(5).await;
    let first = care.certificate.clone();
    let not_before = first.terms.not_before + TimeDelta::days(1);
    let second =
        world.admin.renew(first.number, Terms { not_before, ..first.terms }).await.unwrap();
    care.submit().await.unwrap();
    refused(world.admin.renew(first.number, first.terms).await, Code::Stale);

    refused(care.patient.open_form(second.number).await, Code::CertificateNotYetValid);
    world.advance(TimeDelta::days(1));
    refused(care.submit().await, Code::CertificateRenewed);
    refused(world.admin.revoke(first.number, None).await, Code::Stale);
    care.form = care.patient.open_form(second.number).await.unwrap();
    world.advance(TimeDelta::days(-1));
    refused(care.submit().await, Code::CertificateNotYetValid);
    world.advance(TimeDelta::days(3));
    refused(care.submit().await, Code::CertificateExpired);

    care.hospital.renew_service(first.request, Terms::for_days(30, 1)).await.unwrap();
    let third = world.admin.issue(first.request).await.unwrap();
    care.form = care.patient.open_form(third.number).await.unwrap();
    world.admin.revoke(third.number, Some("Lost device")).await.unwrap();
    assert!(refused(care.submit().await, Code::CertificateRevoked).contains("Lost device"));
    assert_eq!(care.patient.ask(care.model.model).await.unwrap().status, RequestStatus::Waiting);
}

#[tokio::test]
async fn a_search_shows_those_about_to_expire_first() {
    let world = World::new().await;
    let hospital = world.hospital().await;
    let model = world.publish(&hospital, &paper()).await;
    for (name, days) in [("Late", 30), ("Revoked", 1), ("Soon 100%", 2), ("Middle", 9)] {
        let patient = world.account(Role::Patient, name).await;
        world.certify(&hospital, model, &patient, Terms::for_days(days, 1)).await;
    }
    let all = CertificateSearch::default;
    let text = |text: &str| CertificateSearch { text: Some(text.into()), ..all() };
    let names = async |search| -> Vec<String> {
        let found = world.admin.certificates(&search).await.unwrap();
        found.into_iter().map(|certificate| certificate.patient.name).collect()
    };
    let revoked = world.admin.certificates(&text("revoked")).await.unwrap()[0].number;
    world.admin.revoke(revoked, None).await.unwrap();

    assert_eq!(names(all()).await, ["Soon 100%", "Middle", "Late", "Revoked"]);
    assert_eq!(names(text("%")).await, ["Soon 100%"]);
    assert_eq!(names(text(&revoked.to_string()[..13])).await, ["Revoked"]);
    let status = Some(CertificateStatus::Active);
    let page = CertificateSearch { status, limit: Some(5), offset: Some(2), ..all() };
    assert_eq!(names(page).await, ["Late"]);
}
