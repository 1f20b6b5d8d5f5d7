//! Invitations, and the issuer that certifies them.

use chrono::TimeDelta;
use pmed_client::Session;
use pmed_client::api::binding::HospitalKey;
use pmed_client::api::joining::InvitationStatus;
use pmed_client::api::{Certificate, Code, RequestStatus, Role, Search, Terms};
use pmed_client::issuing::{Decision, Issuer, Limits};
use pmed_client::joining::{InvitationLink, InvitationTerms};
use serde_json::{Value, json};
use uuid::Uuid;

use crate::doors::{Call, Calls, Door};
use crate::models::publication;
use crate::world::{
    Care, KEYS, Liar, Raw, World, bad_input, paper, paper_input, refused, serve, weights,
};

pub(crate) const DOORS: &[(&str, Door)] = &[
    ("PUT /system/binding", Door::Admins),
    ("PUT /hospital-key", Door::Hospitals),
    ("GET /hospitals/{id}/key", Door::AnyUser),
    ("PUT /hospitals/{id}/key", Door::Admins),
    ("GET /service-bindings", Door::Hospitals),
    ("GET /models/{id}/ungranted", Door::Hospitals),
    ("GET /requests/{id}/grant", Door::PartiesAndAdmins),
    ("PUT /requests/{id}/grant", Door::Hospitals),
    ("GET /certificates/{id}/bound-form", Door::Patients),
    ("GET /issuable", Door::Admins),
    ("POST /invitations", Door::Hospitals),
    ("GET /invitations", Door::Hospitals),
    ("GET /invitations/{id}", Door::Anyone),
    ("POST /invitations/{id}/accept", Door::Patients),
    ("POST /invitations/{id}/cancel", Door::Hospitals),
    ("POST /requests/{id}/renewal", Door::Patients),
    ("GET /renewals", Door::Parties),
    ("POST /requests/{id}/renew", Door::Hospitals),
];

pub(crate) async fn calls(world: &World, care: &Care) -> Calls {
    let (hospital, request) = (care.hospital.account().id, care.certificate.request);
    let key: HospitalKey = care.patient.key_on_file(hospital).await.unwrap().unwrap();
    let made =
        care.hospital.invite(care.model.model, &InvitationTerms::new(3, 3), "").await.unwrap();
    let id = made.invitation.id;
    let served = world.send(None, &format!("GET /invitations/{id}"), Uuid::nil(), &()).await.body;
    let new = json!({ "id": id, "label": "Someone", "offer": served["offer"],
                      "signature": served["signature"], "keys": served["keys"] });
    // The patient has the service already, so the acceptance is only seen to be checked.
    let liar = Liar::before(world).await;
    liar.session(&care.patient).await.join(&made.link.parse().unwrap()).await.unwrap_err();
    let acceptance = liar.last_body();
    let (found, terms) = (Some(Code::NotFound), care.certificate.terms);
    let call = |route: String, body: Value, others_get| Call { route, body, others_get };
    Calls::from([
        ("PUT /system/binding", call("PUT /system/binding".into(), json!(KEYS.cp.binding()), None)),
        ("PUT /hospital-key", call("PUT /hospital-key".into(), json!(key), Some(Code::Conflict))),
        (
            "GET /hospitals/{id}/key",
            call(format!("GET /hospitals/{hospital}/key"), Value::Null, None),
        ),
        (
            "PUT /hospitals/{id}/key",
            call(format!("PUT /hospitals/{hospital}/key"), json!(key), None),
        ),
        (
            "PUT /requests/{id}/grant",
            call(format!("PUT /requests/{request}/grant"), json!({ "sealed_grant": "AA" }), found),
        ),
        ("POST /invitations", call("POST /invitations".into(), new, found)),
        ("GET /invitations/{id}", call(format!("GET /invitations/{id}"), Value::Null, None)),
        (
            "POST /invitations/{id}/accept",
            call(format!("POST /invitations/{id}/accept"), acceptance, found),
        ),
        (
            "POST /invitations/{id}/cancel",
            call(format!("POST /invitations/{id}/cancel"), Value::Null, found),
        ),
        (
            "POST /requests/{id}/renew",
            call(
                format!("POST /requests/{request}/renew"),
                json!({ "terms": terms, "signature": null }),
                found,
            ),
        ),
    ])
}

/// For 30 days and 5 queries.
pub(crate) async fn invite(hospital: &Session, model: Uuid) -> InvitationLink {
    let made = hospital.invite(model, &InvitationTerms::new(30, 5), "https://care.invalid").await;
    made.unwrap().link.parse().unwrap()
}

/// One pass of a new issuer: what it signed, and why it left the rest.
pub(crate) async fn issue_all(admin: &Session, limits: Limits) -> (Vec<Certificate>, Vec<String>) {
    let (mut issued, mut left) = (Vec::new(), Vec::new());
    let log = |decision| {
        match decision {
            Decision::Issued { certificate, .. } => issued.push(certificate),
            Decision::Left { reason, .. } => left.push(reason),
            _ => unreachable!(),
        }
        true
    };
    Issuer::new(admin.clone(), limits).pass(log).await.unwrap();
    (issued, left)
}

#[tokio::test]
async fn an_invitation_takes_one_patient_to_an_answer_with_nobody_looking() {
    let world = World::new().await;
    let hospital = world.hospital().await;
    let model = world.publish(&hospital, &paper()).await.model;
    let link = invite(&hospital, model).await;
    let offered = world.client.invited(&link).await.unwrap();
    assert_eq!((offered.service.model, offered.days, offered.quota), (model, 30, 5));

    let patient = world.account(Role::Patient, "Guest").await;
    let asked_before = patient.ask(model).await.unwrap().id;
    assert_eq!(patient.join(&link).await.unwrap().status, RequestStatus::Approved);
    assert_eq!(patient.request(asked_before).await.unwrap().status, RequestStatus::Ended);
    let second = world.account(Role::Patient, "Second").await;
    assert!(refused(second.join(&link).await, Code::Conflict).contains("has been used"));

    let (issued, left) = issue_all(&world.admin, Limits::default()).await;
    assert_eq!((issued.len(), left.len(), issued[0].terms.quota), (1, 0, 5));
    world.work();
    let form = patient.open_form(issued[0].number).await.unwrap();
    assert_eq!(
        weights(&patient.run_query(&form, &paper_input(), |_| {}).await.unwrap()),
        [1, 5, 10]
    );

    let listed = hospital.invitations(&Search::page(Some("guest".into()), 10, 0)).await.unwrap();
    assert_eq!(
        (listed[0].status, listed[0].used_by.as_deref()),
        (InvitationStatus::Used, Some("Guest"))
    );
    refused(hospital.cancel_invitation(listed[0].id).await, Code::Conflict);
    assert_eq!(world.count("invitations where keys is not null").await, 0);
    world.execute("delete from accounts where name = 'Guest'").await;
    assert_eq!(world.count("invitations").await, 0);
}

#[tokio::test]
async fn a_link_that_is_cancelled_expired_cut_or_for_another_system_says_so() {
    let world = World::new().await;
    let hospital = world.hospital().await;
    let model = world.publish(&hospital, &paper()).await.model;
    let patient = world.account(Role::Patient, "Guest").await;
    let mut terms = InvitationTerms::new(30, 5);
    terms.valid_days = 1;
    let make = async || hospital.invite(model, &terms, "https://care.invalid/").await.unwrap();
    let (cancelled, expired) = (make().await, make().await);
    assert!(expired.link.starts_with("https://care.invalid/join#"));
    hospital.cancel_invitation(cancelled.invitation.id).await.unwrap();
    let join = async |link: &str| patient.join(&link.parse()?).await;
    assert!(refused(join(&cancelled.link).await, Code::Conflict).contains("was cancelled"));
    bad_input(join(&expired.link[..expired.link.len() - 1]).await, "not a whole invitation link");
    let elsewhere = expired.link.replace(&world.client.pin(), &"0".repeat(39));
    assert!(refused(join(&elsewhere).await, Code::Forbidden).contains("is for the system"));
    world.advance(TimeDelta::days(2));
    assert!(refused(join(&expired.link).await, Code::Conflict).contains("has expired"));
    world.advance(TimeDelta::days(30));
    world.cp.sweep().await.unwrap();
    assert_eq!(world.count("invitations").await, 0);
    bad_input(hospital.invite(model, &InvitationTerms::new(30, 0), "").await, "quota");
}

#[tokio::test]
async fn the_issuer_keeps_within_its_limits() {
    let world = World::new().await;
    let hospital = world.hospital().await;
    let model = world.publish(&hospital, &paper()).await.model;
    for _ in 0..2 {
        let link = invite(&hospital, model).await;
        world.account(Role::Patient, "Guest").await.join(&link).await.unwrap();
    }
    let asked = world.account(Role::Patient, "Asker").await.ask(model).await.unwrap().id;
    hospital.approve(asked, Terms::for_days(30, 5)).await.unwrap();

    let mut limits = [Limits::default(); 4];
    (limits[0].days, limits[1].quota, limits[2].per_hour) = (29, 4, 1);
    limits[3].uninvited = false;
    let expected =
        [(0, "limit of 29 days"), (0, "limit of 4"), (1, "an hour"), (1, "no invitation")];
    for (limits, (count, reason)) in limits.into_iter().zip(expected) {
        let (issued, left) = issue_all(&world.admin, limits).await;
        assert_eq!(issued.len(), count, "{reason}");
        assert!(!left.is_empty() && left.iter().all(|why| why.contains(reason)), "{left:?}");
    }
    assert_eq!(issue_all(&world.admin, Limits::default()).await.0[0].request, asked);
}

#[tokio::test]
async fn what_is_unbound_is_marked_and_waits_for_a_person() {
    let world = World::new().await;
    let (hospital, model) = (world.hospital().await, Uuid::new_v4());
    let route = format!("POST /models/{model}/versions");
    let unbound = async |replaces| {
        world
            .send(Some(&hospital), &route, Uuid::new_v4(), &publication(model, &paper(), replaces))
            .await
    };
    assert_eq!(unbound(0).await.status, 200);
    assert!(!hospital.service_bindings().await.unwrap()[0].bound);
    let refusal =
        refused(hospital.invite(model, &InvitationTerms::new(1, 1), "").await, Code::Conflict);
    assert!(refusal.contains("publish this service again"));
    let asked = world.account(Role::Patient, "Asker").await.ask(model).await.unwrap().id;
    hospital.approve(asked, Terms::for_days(30, 5)).await.unwrap();
    assert_eq!(issue_all(&world.admin, Limits::default()).await.1, ["not signed by the hospital"]);

    let first = pmed_client::api::ModelVersion { model, version: 1 };
    hospital.publish("Listed", &paper(), Some(first), |_| {}).await.unwrap();
    assert!(unbound(2).await.body["detail"].to_string().contains("too old"));
}

#[tokio::test]
async fn an_operator_can_refuse_what_is_unbound() {
    let world = World::new().await;
    let (care, mut policy) = (world.care(5).await, pmed_cp::Policy::default());
    policy.refuse_unbound = true;
    let url = serve(world.cp.router_with(policy)).await;
    let post = async |who: &Session, path: String, body: Value| {
        let request = pmed_testing::http().post(format!("{url}/api/v1{path}")).json(&body);
        let request = request.header("idempotency-key", Uuid::new_v4().to_string());
        Raw::of(request.bearer_auth(who.access_token().await.unwrap())).await.body["type"].clone()
    };
    let (patient, model) = (&care.patient, Uuid::new_v4());
    let query = patient.seal_submission(Uuid::new_v4(), &care.form, &paper_input(), |_| {});
    let too_old = "urn:pmed:problem:upgrade-required";
    assert_eq!(post(patient, "/queries".into(), json!(query.unwrap())).await, too_old);
    let unbound = json!(publication(model, &paper(), 0));
    assert_eq!(post(&care.hospital, format!("/models/{model}/versions"), unbound).await, too_old);

    let client = pmed_client::Client::connect(pmed_testing::http(), &url, None).await.unwrap();
    let patient = client.restore(&patient.save()).await.unwrap();
    patient.submit(&care.form, &paper_input(), |_| {}).await.unwrap();
    let search =
        async |text: &str| patient.search_queries(&Search::page(Some(text.into()), 9, 0)).await;
    assert_eq!(
        [search("LISTED").await.unwrap().len(), search("other").await.unwrap().len()],
        [1, 0]
    );
}
