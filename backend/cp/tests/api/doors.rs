//! Every route as every role, as another tenant and as nobody.

use std::collections::{BTreeMap, BTreeSet};

use pmed_client::api::{Approval, Code, NewRequest, Role, Terms};
use pmed_client::{Draft, Session, sealing};
use pmed_crypto::SecretKey;
use pmed_crypto::vault::{Keyring, Token};
use serde_json::{Value, json};
use uuid::Uuid;

use self::Door::*;
use crate::document::Document;
use crate::models::{probe, publication};
use crate::world::{Care, KEYS, Raw, World, paper, paper_input, sign_up};
use crate::{care, diary, joining, staff, two_step};

/// Who gets through. Where a record is named, only its owners do; others of their role get a 404.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Door {
    Anyone,
    AnyUser,
    Patients,
    Hospitals,
    Admins,
    /// The patient and the hospital concerned.
    Parties,
    PartiesAndAdmins,
}

/// A call that a feature's own records let their owner make.
pub(crate) struct Call {
    pub(crate) route: String,
    pub(crate) body: Value,
    /// What someone else in the owner's role is told, if they are refused.
    pub(crate) others_get: Option<Code>,
}

/// By template. A route with no body and no `{id}` needs none.
pub(crate) type Calls = BTreeMap<&'static str, Call>;

pub(crate) fn all_doors() -> Vec<(&'static str, Door)> {
    [joining::DOORS, diary::DOORS, care::DOORS, staff::DOORS, two_step::DOORS, DOORS].concat()
}

/// In an order that lets each one's owners through. `{id}` is the record its path names.
const DOORS: &[(&str, Door)] = &[
    ("GET /system", Anyone),
    ("GET /openapi.json", Anyone),
    ("POST /accounts", Anyone),
    ("POST /sessions", Anyone),
    ("POST /sessions/refresh", Anyone),
    ("GET /account", AnyUser),
    ("PUT /account/secrets", AnyUser),
    ("POST /account/delete", AnyUser),
    ("GET /services", AnyUser),
    ("GET /requests", AnyUser),
    ("GET /certificates", AnyUser),
    ("GET /hospitals", Admins),
    ("GET /audit", Admins),
    ("GET /status", Admins),
    ("GET /drafts", Hospitals),
    ("GET /drafts/{id}", Hospitals),
    ("PUT /drafts/{id}", Hospitals),
    ("DELETE /drafts/{id}", Hospitals),
    ("GET /models", Hospitals),
    ("GET /models/{id}", Hospitals),
    ("GET /models/{id}/versions", Hospitals),
    ("GET /models/{id}/versions/{version}", Hospitals),
    ("POST /requests", Patients),
    ("GET /requests/{id}", PartiesAndAdmins),
    ("POST /requests/{id}/approve", Hospitals),
    ("POST /requests/{id}/decline", Hospitals),
    ("POST /certificates", Admins),
    ("GET /certificates/{id}", PartiesAndAdmins),
    ("GET /certificates/{id}/form", Patients),
    ("POST /queries", Patients),
    ("GET /queries", Patients),
    ("GET /queries/{id}", Patients),
    ("GET /queries/{id}/result", Patients),
    ("POST /queries/{id}/cancel", Patients),
    ("DELETE /queries/{id}", Patients),
    ("DELETE /queries", Patients),
    ("POST /models/{id}/versions", Hospitals),
    ("POST /certificates/{id}/revoke", Admins),
    ("POST /requests/{id}/end", Parties),
    ("POST /models/{id}/retire", Hospitals),
    ("POST /hospitals/{id}/decline", Admins),
    ("POST /hospitals/{id}/approve", Admins),
    ("DELETE /sessions/current", AnyUser),
];

/// One tenant's records, and a well-formed body for every route that takes one.
pub(crate) struct Tenant {
    pub(crate) care: Care,
    draft: Uuid,
    query: Uuid,
    bystander: Session,
    calls: Calls,
}

impl Tenant {
    pub(crate) async fn new(world: &World) -> Self {
        let care = world.care(1_000).await;
        let draft = care.hospital.save_draft(&Draft::new(probe())).await.unwrap().id;
        let bystander = world.account(Role::Patient, "Bystander").await;
        let mut calls = diary::calls(world, &care).await;
        calls.extend(care::calls(world, &care).await);
        calls.extend(joining::calls(world, &care).await);
        calls.extend(staff::calls(world, &care).await);
        calls.extend(two_step::calls(world, &care).await);
        Self { query: care.queued().await, draft, bystander, care, calls }
    }

    pub(crate) fn route(&self, template: &str) -> String {
        if let Some(call) = self.calls.get(template) {
            return call.route.clone();
        }
        let id = match template.split('/').nth(1).unwrap() {
            "drafts" => self.draft,
            "models" => self.care.model.model,
            "requests" => self.care.certificate.request,
            "certificates" => self.care.certificate.number,
            "queries" => self.query,
            _ => self.care.hospital.account().id,
        };
        template.replace("{id}", &id.to_string()).replace("{version}", "1")
    }

    pub(crate) fn body(&self, template: &str) -> Value {
        if let Some(call) = self.calls.get(template) {
            return call.body.clone();
        }
        let Care { patient, form, model, certificate, .. } = &self.care;
        let (params, key) = (&KEYS.cp.system().paillier, SecretKey::generate());
        let result_key = key.public(params);
        let new = sign_up(Role::Patient, "New", &Keyring { user: key.clone(), kgc: None });
        let proof = json!({ "secret": "password", "login_key": Token::generate() });
        match template {
            "POST /accounts" => json!(new),
            "POST /sessions" => json!({ "username": "nobody", "proof": proof }),
            "POST /sessions/refresh" => {
                json!({ "refresh_token": json!(self.bystander.save())["refresh_token"] })
            }
            "PUT /account/secrets" => json!({ "proof": proof, "password": new.password }),
            "POST /account/delete" => proof,
            "PUT /drafts/{id}" => json!({ "replaces": 1, "summary": "AA", "content": "AA" }),
            "POST /models/{id}/versions" => json!(publication(model.model, &paper(), 1)),
            "POST /requests" => {
                json!(NewRequest { id: Uuid::new_v4(), model: model.model, result_key })
            }
            "POST /requests/{id}/approve" => json!(Approval {
                terms: Terms::for_days(1, 1),
                grant: sealing::grant_form(params, &key, model.model, &result_key).unwrap(),
            }),
            "POST /certificates" => json!({ "request": certificate.request, "token": form.token }),
            "POST /certificates/{id}/revoke" => json!({ "reason": "Why" }),
            "POST /queries" => {
                json!(
                    patient.seal_submission(Uuid::new_v4(), form, &paper_input(), |_| {}).unwrap()
                )
            }
            _ => Value::Null,
        }
    }
}

#[test]
fn every_route_has_a_door() {
    let document = json!(pmed_cp::openapi());
    let mut described = BTreeSet::new();
    for (path, methods) in document["paths"].as_object().unwrap() {
        for (method, operation) in methods.as_object().unwrap() {
            let route = format!("{} {}", method.to_uppercase(), &path["/api/v1".len()..]);
            described.insert((route, operation["security"] == json!([{}])));
        }
    }
    let doors = all_doors().into_iter().map(|(route, door)| (route.to_owned(), door == Anyone));
    assert_eq!(described, doors.collect());
}

#[tokio::test]
async fn every_door_opens_only_for_its_own() {
    let world = World::new().await;
    let (tenant, document) = (Tenant::new(&world).await, Document::new());
    let Care { patient, hospital, certificate, .. } = &tenant.care;
    let stranger = world.account(Role::Patient, "Stranger").await;
    let rival = world.hospital().await;
    let private = [tenant.draft, tenant.query, certificate.number, certificate.request];
    let private = private.into_iter().chain([patient.account().id]).map(|id| id.to_string());
    let private: Vec<String> = private.collect();
    // Strangers go first, while there is still something to take.
    let callers: [(Option<&Session>, bool); 6] = [
        (None, false),
        (Some(&stranger), false),
        (Some(&rival), false),
        (Some(&world.admin), true),
        (Some(hospital), true),
        (Some(patient), true),
    ];
    for (template, door) in all_doors() {
        let (route, body) = (tenant.route(template), tenant.body(template));
        for (caller, is_owner) in callers {
            let role = caller.map(|caller| caller.account().role);
            let answer = world.send(caller, &route, Uuid::new_v4(), &body).await;
            let context = format!("{template} as {role:?}, owner {is_owner}: {answer:?}");
            let shut = [Code::SignedOut, Code::Forbidden, Code::NotFound, Code::CertificateInvalid];
            match refusal(&tenant, template, door, role, is_owner) {
                Some(code) => assert_eq!(answer.code(), Some(code), "{context}"),
                None => assert!(
                    answer.status < 500 && !answer.code().is_some_and(|code| shut.contains(&code)),
                    "{context}"
                ),
            }
            document.check(template, &body, &answer);
            let shown = answer.body.to_string();
            assert!(is_owner || !private.iter().any(|id| shown.contains(id)), "{context}");
            assert_eq!(answer.headers["cache-control"], "no-store");
        }
    }
}

fn refusal(
    tenant: &Tenant,
    template: &str,
    door: Door,
    role: Option<Role>,
    is_owner: bool,
) -> Option<Code> {
    match (door, role) {
        (Anyone, _) => None,
        (_, None) => Some(Code::SignedOut),
        (AnyUser | PartiesAndAdmins, _)
        | (Patients | Parties, Some(Role::Patient))
        | (Hospitals | Parties, Some(Role::Hospital))
        | (Admins, Some(Role::Admin)) => match template {
            _ if is_owner => None,
            _ if tenant.calls.contains_key(template) => tenant.calls[template].others_get,
            "POST /queries" => Some(Code::CertificateInvalid),
            // Each hospital has its own draft ids, so this one has none to replace.
            "PUT /drafts/{id}" => Some(Code::Stale),
            _ => template.contains("{id}").then_some(Code::NotFound),
        },
        _ => Some(Code::Forbidden),
    }
}

#[tokio::test]
async fn a_token_that_we_did_not_make_opens_nothing() {
    use base64::prelude::{BASE64_URL_SAFE_NO_PAD as BASE64, Engine};
    let world = World::new().await;
    let care = world.care(1).await;
    let (admins, own) =
        tokio::try_join!(world.admin.access_token(), care.patient.access_token()).unwrap();
    let (signed, _) = admins.rsplit_once('.').unwrap();
    let claims = signed.split_once('.').unwrap().1;
    for token in [
        format!("{signed}.{}", own.rsplit_once('.').unwrap().1),
        format!("{}.{claims}.", BASE64.encode(r#"{"alg":"none"}"#)),
        care.form.token,
        String::new(),
    ] {
        let request = world.request(None, "GET /audit").await.bearer_auth(token);
        Raw::of(request).await.is(Code::SignedOut);
    }
}
