//! A service that runs out, and goes on.

use chrono::TimeDelta;
use pmed_client::Session;
use pmed_client::api::joining::RenewalStatus::{self, Approved, Asked, Due};
use pmed_client::api::{CertificateStatus, Code, Search, Terms};
use pmed_client::issuing::Limits;

use crate::joining::issue_all;
use crate::world::{Care, World, paper_input, refused, weights};

async fn listed(who: &Session) -> Vec<RenewalStatus> {
    who.renewals(&Search::default()).await.unwrap().iter().map(|it| it.status).collect()
}

async fn both_see(care: &Care, expected: &[RenewalStatus]) {
    assert_eq!([listed(&care.patient).await, listed(&care.hospital).await], [expected, expected]);
}

#[tokio::test]
async fn both_are_told_the_patient_asks_and_the_hospital_renews_in_one_step() {
    let world = World::new().await;
    let care = world.care(3).await;
    let request = care.certificate.request;
    world.work();
    both_see(&care, &[]).await;
    for _ in 0..2 {
        care.answered(care.queued().await).await;
    }
    both_see(&care, &[Due]).await;
    care.patient.ask_renewal(request).await.unwrap();
    both_see(&care, &[Asked]).await;

    let terms = care.certificate.terms.extended(30, 50);
    assert_eq!(terms.expires - care.certificate.terms.expires, TimeDelta::days(30));
    care.hospital.renew_service(request, terms).await.unwrap();
    both_see(&care, &[Approved]).await;
    care.answered(care.queued().await).await;
    let renewed = issue_all(&world.admin, Limits::default()).await.0.remove(0);
    assert_eq!((renewed.terms, renewed.remaining, renewed.request), (terms, 50, request));
    both_see(&care, &[]).await;
    let form = care.patient.open_form(renewed.number).await.unwrap();
    let answer = care.patient.run_query(&form, &paper_input(), |_| {}).await.unwrap();
    assert_eq!(weights(&answer), [1, 5, 10]);
}

#[tokio::test]
async fn renewing_ahead_leaves_no_gap_and_revoking_closes_both() {
    let world = World::new().await;
    let (care, other, third) = tokio::join!(world.care(30), world.care(30), world.care(30));
    let status = async |number| world.admin.certificate(number).await.unwrap().status;
    world.advance(TimeDelta::hours(50));
    both_see(&care, &[Due]).await;

    let renew_ahead = async |care: &Care| {
        let not_before = care.certificate.terms.expires;
        let ahead = Terms { not_before, expires: not_before + TimeDelta::days(30), quota: 9 };
        care.hospital.renew_service(care.certificate.request, ahead).await.unwrap();
        world.admin.issue(care.certificate.request).await.unwrap().number
    };
    let (old, new) = (care.certificate.number, renew_ahead(&care).await);
    use CertificateStatus::{Active, NotYetValid, Renewed, Revoked};
    assert_eq!([status(old).await, status(new).await], [Active, NotYetValid]);
    care.submit().await.unwrap();

    let (serving, ahead) = (third.certificate.number, renew_ahead(&third).await);
    world.admin.revoke(serving, None).await.unwrap();
    assert_eq!([status(serving).await, status(ahead).await], [Revoked, Revoked]);
    world.admin.revoke(renew_ahead(&other).await, None).await.unwrap();
    assert!(other.submit().await.is_err());
    world.advance(TimeDelta::hours(23));
    assert_eq!([status(old).await, status(new).await], [Renewed, Active]);
}

#[tokio::test]
async fn no_renewal_exceeds_the_hospitals_terms_or_undoes_a_revocation_by_itself() {
    let world = World::new().await;
    let care = world.care(3).await;
    world.work();
    care.answered(care.queued().await).await;
    let (number, terms) = (care.certificate.number, care.certificate.terms);
    world.admin.revoke(number, None).await.unwrap();
    let (second, left) = (TimeDelta::seconds(1), Terms { quota: 2, ..terms });
    for beyond in [
        terms,
        Terms { expires: terms.expires + second, ..left },
        Terms { not_before: terms.not_before - second, ..left },
    ] {
        let refusal = refused(world.admin.renew(number, beyond).await, Code::Conflict);
        assert!(refusal.contains("leave a quota of 2"), "{refusal}");
    }
    care.hospital.renew_service(care.certificate.request, terms.extended(1, 2)).await.unwrap();
    let (issued, reasons) = issue_all(&world.admin, Limits::default()).await;
    assert!(issued.is_empty() && reasons[0].contains("revoked"), "{reasons:?}");
    assert_eq!(world.admin.issue(care.certificate.request).await.unwrap().remaining, 2);
}
