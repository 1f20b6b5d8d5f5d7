//! Joining and leaving, and a CP that swaps keys.

use std::sync::{Arc, Mutex};

use axum::body::{Body, to_bytes};
use axum::extract::Request;
use axum::middleware::{Next, from_fn};
use axum::response::Response;
use base64::prelude::{BASE64_URL_SAFE_NO_PAD as BASE64, Engine};
use chrono::TimeDelta;
use pmed_client::api::StaffRole::{Author, Clinician, Owner};
use pmed_client::api::staff::{InboxKey, StaffAcceptance, StaffSignUp};
use pmed_client::api::{Access, AuditFilter, Code, Role};
use pmed_client::staff::{StaffLink, StaffStatus};
use pmed_client::{Client, ClientError, Draft, Session};
use pmed_crypto::vault::{self, Keyring, VaultKey};
use pmed_crypto::{Bytes, SecretKey};
use pmed_testing::{dump, http};
use serde_json::{Value, from_value, json};
use sqlx::types::Json;
use uuid::Uuid;

use super::{PASSWORD, hire, invite, person};
use crate::world::{World, bad_input, paper, refused, serve, sign_up};

async fn own_key(world: &World, session: &Session) -> SecretKey {
    let saved = json!(session.save());
    let refresh = json!({ "refresh_token": saved["refresh_token"] });
    let access = world.send(None, "POST /sessions/refresh", Uuid::nil(), &refresh).await.body;
    let access: Access = from_value(access).unwrap();
    let owner = vault::Owner { system: &world.client.pin(), username: &access.account.username };
    let vault = from_value(saved["vault"].clone()).unwrap();
    VaultKey::from_session(owner, &access.storage_key).open(&vault).unwrap().user
}

async fn statuses(owner: &Session) -> Vec<StaffStatus> {
    owner.staff().await.unwrap().iter().map(|member| member.status).collect()
}

#[track_caller]
fn unreadable<T: std::fmt::Debug>(outcome: Result<T, ClientError>) {
    assert!(matches!(outcome, Err(ClientError::Unreadable(_))), "{outcome:?}");
}

#[tokio::test]
async fn a_link_is_good_for_one_person_for_a_while() {
    let world = World::new().await;
    let (owner, client) = (world.hospital().await, &world.client);
    let text = invite(&world, &owner, "First", Author).await.to_string();
    let link = StaffLink::parse(&text).unwrap();
    bad_input(StaffLink::parse(text.split('#').next().unwrap()), "all of the link");
    bad_input(client.staff_offer(&StaffLink::parse(&format!("{text}0")).unwrap()).await, "keys");
    refused(owner.invite_staff(&world.url, "Second", Owner, 1).await, Code::Invalid);
    refused(owner.invite_staff(&world.url, "Second", Author, 31).await, Code::Invalid);
    refused(owner.rejoin_staff(&link).await, Code::Conflict);

    // The post's id is no secret, and is not enough.
    let key = SecretKey::generate();
    let account = sign_up(Role::Hospital, "Guess", &Keyring { user: key.clone(), kgc: None });
    let guess =
        StaffAcceptance::new(link.id(), &key, &account.username, key.sealing_key(), Bytes(vec![]));
    let guess = StaffSignUp::new(account, guess);
    world.send(None, "POST /staff/accounts", Uuid::nil(), &guess).await.is(Code::Invalid);
    refused(
        client.join_staff(&link, &person(&owner.account().username)).await,
        Code::UsernameTaken,
    );

    let (one, two) = (person("one"), person("two"));
    let (one, two) = tokio::join!(client.join_staff(&link, &one), client.join_staff(&link, &two));
    refused(if one.is_ok() { two } else { one }, Code::NotFound);
    assert_eq!(world.count("accounts").await, 3);

    let withdrawn = invite(&world, &owner, "Withdrawn", Clinician).await;
    let late = invite(&world, &owner, "Late", Clinician).await;
    owner.remove_staff(withdrawn.id()).await.unwrap();
    refused(client.staff_offer(&withdrawn).await, Code::NotFound);
    assert_eq!(client.staff_offer(&late).await.unwrap().role, Clinician);
    world.advance(TimeDelta::days(1));
    refused(client.staff_offer(&late).await, Code::NotFound);
    assert_eq!(statuses(&owner).await, [StaffStatus::Expired, StaffStatus::Active]);
}

#[tokio::test]
async fn someone_removed_opens_nothing_new_even_with_the_cps_help() {
    let world = World::new().await;
    let owner = world.hospital().await;
    let (hospital, key) = (owner.account().id, own_key(&world, &owner).await.verifying_key());
    let (leaver, post) = hire(&world, &owner, "leaver", Author).await;
    let (stayer, stayers_post) = hire(&world, &owner, "stayer", Author).await;
    let pending = invite(&world, &owner, "Pending", Author).await;
    let old_draft = leaver.save_draft(&Draft::new(paper())).await.unwrap().id;
    let old = world.publish(&leaver, &paper()).await;
    let patient = world.account(Role::Patient, "Patient").await;
    let first = patient.inbox_key(hospital, &key).await.unwrap();
    world
        .execute("create table old_posts as table posts; create table old_members as table members")
        .await;

    owner.remove_staff(post).await.unwrap();
    refused(leaver.drafts().await, Code::SignedOut);
    let leaver = world.client.sign_in("leaver", PASSWORD).await.unwrap();
    assert!(refused(leaver.drafts().await, Code::Forbidden).contains("no longer"));
    let second = patient.inbox_key(hospital, &key).await.unwrap();
    assert!((first.0, second.0) == (1, 2) && first.1 != second.1);

    let draft = stayer.save_draft(&Draft::new(paper())).await.unwrap().id;
    let model = owner.publish("New", &paper(), None, |_| {}).await.unwrap().id;
    let newcomer = world.client.join_staff(&pending, &person("newcomer")).await.unwrap().0;
    for member in [&owner, &stayer, &newcomer] {
        for (draft, model) in [(old_draft, old.model), (draft, model)] {
            assert_eq!(member.draft(draft).await.unwrap().model, paper());
            assert_eq!(member.open_model(model).await.unwrap().model, paper());
        }
    }

    world
        .execute(
            "insert into posts table old_posts on conflict do nothing;
             insert into members table old_members on conflict do nothing",
        )
        .await;
    assert_eq!(leaver.draft(old_draft).await.unwrap().model, paper());
    unreadable(leaver.draft(draft).await);
    unreadable(leaver.open_model(model).await);
    // The owner's own roster has no such post, so the next change wraps nothing to it.
    assert_eq!(statuses(&owner).await[0], StaffStatus::Unverified);
    owner.change_staff_role(stayers_post, Clinician).await.unwrap();
    refused(leaver.draft(old_draft).await, Code::Forbidden);
    refused(stayer.drafts().await, Code::Forbidden);

    owner.remove_staff(post).await.unwrap();
    let leaver = world.client.sign_in("leaver", PASSWORD).await.unwrap();
    leaver.rejoin_staff(&invite(&world, &owner, "Again", Author).await).await.unwrap();
    assert_eq!(leaver.draft(draft).await.unwrap().model, paper());
    let log = world.admin.audit(&AuditFilter::default()).await.unwrap();
    let said = |action, of| {
        log.iter().any(|e| e.action == action && e.subject_name.as_deref() == Some(of))
    };
    assert!(said("staff.removed", "LEAVER") && said("staff.made_clinician", "STAYER"));
}

#[tokio::test]
async fn a_swapped_key_is_refused() {
    let world = World::new().await;
    let owner = world.hospital().await;
    let (hospital, key) = (owner.account().id, own_key(&world, &owner).await.verifying_key());
    let (member, _) = hire(&world, &owner, "member", Author).await;
    let (patient, cheat) = (world.account(Role::Patient, "Patient").await, SecretKey::generate());
    let store = async |sql: &'static str, value: Value| {
        sqlx::query(sql).bind(Json(value)).execute(&world.pool).await.unwrap();
    };

    let signed_by_cp = json!(InboxKey::new(hospital, &cheat, 1, cheat.sealing_key()));
    for swap in [json!({ "key": cheat.sealing_key() }), signed_by_cp] {
        store("update rosters set inbox_key = inbox_key || $1", swap).await;
        unreadable(patient.inbox_key(hospital, &key).await);
    }

    world.execute("update posts set keys = overlay(keys placing 'forged' from 1)").await;
    unreadable(member.drafts().await);

    let swap = json!({ "key": cheat.sealing_key() });
    store("update members set acceptance = acceptance || $1", swap).await;
    assert_eq!(statuses(&owner).await, [StaffStatus::Unverified]);
    owner.remove_staff(invite(&world, &owner, "Other", Author).await.id()).await.unwrap();
    assert_eq!((world.count("posts").await, world.count("posts where keys is null").await), (1, 1));
    assert!(refused(member.drafts().await, Code::Forbidden).contains("could not verify"));
}

#[tokio::test]
async fn no_secret_reaches_the_cp_and_all_goes_with_its_account() {
    let world = World::new().await;
    let wire = Arc::new(Mutex::new(String::new()));
    let tap = wire.clone();
    let router = world.cp.router().layer(from_fn(move |request: Request, next: Next| {
        let tap = tap.clone();
        async move {
            let (parts, body) = request.into_parts();
            let body = to_bytes(body, usize::MAX).await.unwrap();
            *tap.lock().unwrap() += &format!("{parts:?}{}", String::from_utf8_lossy(&body));
            next.run(Request::from_parts(parts, Body::from(body))).await
        }
    }));
    let client = Client::connect(http(), &serve(router).await, None).await.unwrap();
    let owner = client.sign_up(&person("owner")).await.unwrap().0;
    let link = invite(&world, &owner, "The night nurse", Clinician).await;
    let member = client.join_staff(&link, &person("member")).await.unwrap().0;
    hire(&world, &owner, "other", Author).await;

    let own = own_key(&world, &owner).await;
    let keys = [
        json!(link)["secret"].clone(),
        json!(own),
        json!(own.derive("forms")),
        json!(own.child("first inbox key")),
    ];
    let keys = keys.map(|key| key.as_str().unwrap().to_owned());
    let mut secrets: Vec<Vec<u8>> = keys.iter().map(|key| BASE64.decode(key).unwrap()).collect();
    secrets.extend(keys.map(String::into_bytes));
    secrets.push("The night nurse".into());
    let (wire, stored) = (wire.lock().unwrap().clone(), dump(&world.site.database));
    assert!(wire.contains("MEMBER") && stored.contains("MEMBER"), "a name is public");
    for secret in secrets {
        let hex = secret.iter().map(|byte| format!("{byte:02x}")).collect();
        let inside_base64 = (0..3).map(|skip| BASE64.encode(&secret[skip..skip + 12]));
        for spelling in inside_base64.chain([hex, String::from_utf8_lossy(&secret).into()]) {
            assert!(!wire.contains(&spelling) && !stored.contains(&spelling), "{spelling}");
        }
    }

    member.delete_account(PASSWORD).await.unwrap();
    assert_eq!(statuses(&owner).await, [StaffStatus::Left, StaffStatus::Active]);
    assert!(!dump(&world.site.database).contains("MEMBER"));
    refused(client.staff_offer(&link).await, Code::NotFound);
    owner.delete_account(PASSWORD).await.unwrap();
    for table in ["rosters", "posts", "members", "accounts where role <> 'admin'"] {
        assert_eq!(world.count(table).await, 0, "{table}");
    }
}

#[tokio::test]
async fn an_owner_works_on_a_cp_that_has_no_routes_for_staff() {
    async fn hide(mut request: Request, next: Next) -> Response {
        if ["/staff", "/two-step"].iter().any(|new| request.uri().path().contains(new)) {
            *request.uri_mut() = "/api/none".parse().unwrap();
        }
        next.run(request).await
    }
    let world = World::new().await;
    let old = axum::Router::new().fallback_service(world.cp.router()).layer(from_fn(hide));
    let client = Client::connect(http(), &serve(old).await, None).await.unwrap();
    let owner = world.account(Role::Hospital, "Hospital").await;
    let there = client.restore(&owner.save()).await.unwrap();
    let draft = there.save_draft(&Draft::new(paper())).await.unwrap().id;
    assert_eq!(there.membership().await.unwrap().role, Some(Owner));
    assert!(!there.two_step().await.unwrap().required);
    assert_eq!(world.count("rosters").await, 0);
    assert_eq!(owner.draft(draft).await.unwrap().model, paper());
}
