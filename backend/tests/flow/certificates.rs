//! Only a certificate that is in force, genuine and one's own opens a service.

use chrono::{TimeDelta, Utc};
use pmed_client::api::{Code, QueryFilter};
use pmed_client::{OpenedForm, Session};
use pmed_crypto::KgcKey;
use pmed_model::{Input, Reports};
use serde_json::json;

use crate::support::{checkout, eventually};
use crate::world::{Device, PAPER_QUERY, PASSWORD, REPORTS, World, column, text};

/// Sends a query straight to the CP, past the checks that the CLI makes first.
async fn refusal(patient: &Session, form: &OpenedForm) -> Option<Code> {
    let reports = Reports::from_json(&std::fs::read(checkout(REPORTS)).unwrap()).unwrap();
    patient.submit(form, &Input::Reports { reports, top: 3 }, |_| {}).await.unwrap_err().code()
}

async fn form(patient: &Session, service: &str) -> OpenedForm {
    let certificates = patient.certificates(&Default::default()).await.unwrap();
    let newest = certificates.iter().find(|one| one.service.name == service).unwrap();
    patient.open_form(newest.number).await.unwrap()
}

#[tokio::test]
async fn certificates_that_must_not_work_are_refused() {
    let world = World::start(&[]).await;
    let device = Device::with(&world.demo, &["patient", "hospital", "admin"]);
    let patient = world.session("patient", &world.demo.sign_in("patient").password).await;
    let system = patient.client().system().keys.clone();
    let first = form(&patient, "Paper example").await;
    let with_token = |token| OpenedForm { token, ..first.clone() };

    let claims = system.kgc.verify_signature(&first.token).unwrap();
    let forged = with_token(KgcKey::generate().sign(&claims));
    assert_eq!(refusal(&patient, &forged).await, Some(Code::CertificateInvalid));

    let for_another_model = with_token(form(&patient, "N1 probe").await.token);
    assert_eq!(refusal(&patient, &for_another_model).await, Some(Code::CertificateInvalid));

    Device::new(&world.demo).run("account sign-up other --role patient --name Other").ok();
    let other = patient.client().sign_in("other", PASSWORD).await.unwrap();
    assert_eq!(refusal(&other, &first).await, Some(Code::CertificateInvalid));

    // Ed25519 is deterministic, so the KGC's key gives the very token that a renewal stored.
    let kgc = pmed::keys::load_kgc(&world.demo.dir().join("keys/kgc.key")).unwrap();
    let renew = |terms: &str| {
        let ran = device.run(&format!("admin renew 'Paper example' {terms} --json"));
        let renewed: pmed_client::api::Certificate = serde_json::from_str(&ran.stdout).ok()?;
        let (number, terms) = (renewed.number, renewed.terms);
        let (not_before, expires, quota) = (terms.not_before, terms.expires, terms.quota);
        let claims = pmed_crypto::Claims { number, not_before, expires, quota, ..claims.clone() };
        let hospital_key = system.kgc.read(&first.token).unwrap().hospital_key;
        Some(with_token(kgc.certify(&pmed_crypto::Certified::new(claims, hospital_key))))
    };

    let next_week = (Utc::now() + TimeDelta::days(7)).date_naive();
    let early = renew(&format!("--from {next_week} --days 30 --quota 5")).unwrap();
    assert_eq!(refusal(&patient, &early).await, Some(Code::CertificateNotYetValid));
    device.run(PAPER_QUERY).ok();

    // On a slow machine the period can be over before it is issued.
    let brief = [2, 10, 60].into_iter().find_map(|seconds| {
        let end = Utc::now() + TimeDelta::seconds(seconds);
        Some((renew(&format!("--until {} --quota 5", end.format("%FT%TZ")))?, end))
    });
    let (expired, end) = brief.unwrap();
    eventually("the period's end", async || (Utc::now() > end).then_some(())).await;
    assert_eq!(refusal(&patient, &expired).await, Some(Code::CertificateExpired));
    device.run(PAPER_QUERY).fails(1, "expired");
    assert_eq!(refusal(&patient, &first).await, Some(Code::CertificateRenewed));

    let single = renew("--days 30 --quota 1").unwrap();
    assert_eq!(column(&device.json(PAPER_QUERY)["plans"], "weight"), json!([1, 5, 10]));
    assert_eq!(refusal(&patient, &single).await, Some(Code::QuotaUsedUp));
    device.run(PAPER_QUERY).fails(1, "used up");

    let revoked = renew("--days 30 --quota 5").unwrap();
    let number =
        device.json("admin revoke 'Paper example' --reason 'lost phone'")["number"].clone();
    assert_eq!(refusal(&patient, &revoked).await, Some(Code::CertificateRevoked));
    device.run(PAPER_QUERY).fails(1, "lost phone");
    let found =
        device.json(&format!("admin certificates {} --status revoked", &text(&number)[..8]));
    assert_eq!(column(&found, "number"), json!([number]));

    let ended = renew("--days 30 --quota 5").unwrap();
    device.run("hospital end 'Paper example'").ok();
    assert_eq!(refusal(&patient, &ended).await, Some(Code::ServiceEnded));
    device.run(PAPER_QUERY).fails(1, "ended");

    assert_eq!(patient.queries(&QueryFilter::default()).await.unwrap().len(), 2);
}
