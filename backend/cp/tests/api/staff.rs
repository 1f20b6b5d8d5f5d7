//! A hospital's staff, and their keys.

mod keys;
mod roles;

use pmed_client::api::staff::{InboxKey, StaffAcceptance, StaffSignUp, StaffUpdate};
use pmed_client::api::{Role, StaffRole};
use pmed_client::staff::StaffLink;
use pmed_client::{NewAccount, Session};
use pmed_crypto::vault::Keyring;
use pmed_crypto::{Bytes, SecretKey};
use serde_json::{Value, json};
use uuid::Uuid;

use crate::doors::{Call, Calls, Door};
use crate::world::{Care, World, sign_up};

pub(crate) const PASSWORD: &str = "correct horse battery";

pub(crate) const DOORS: &[(&str, Door)] = &[
    ("GET /staff", Door::Hospitals),
    ("PUT /staff", Door::Hospitals),
    ("GET /staff/keys", Door::Hospitals),
    ("GET /staff/membership", Door::Hospitals),
    ("POST /staff/membership", Door::Hospitals),
    ("GET /staff/invitations/{id}", Door::Anyone),
    ("POST /staff/accounts", Door::Anyone),
    ("GET /hospitals/{id}/inbox-key", Door::AnyUser),
    ("GET /audit/search", Door::Admins),
];

pub(crate) async fn calls(world: &World, care: &Care) -> Calls {
    let post = invite(world, &care.hospital, "Invited", StaffRole::Author).await.id();
    let (hospital, key) = (care.hospital.account().id, SecretKey::generate());
    let acceptance = StaffAcceptance::new(post, &key, "", key.sealing_key(), Bytes::default());
    let inbox_key = InboxKey::new(hospital, &key, 1, key.sealing_key());
    let account = sign_up(Role::Hospital, "New", &Keyring { user: key, kgc: None });
    let call = |template: &'static str, id: Uuid, body: Value| {
        let route = template.replace("{id}", &id.to_string());
        (template, Call { route, body, others_get: None })
    };
    Calls::from([
        call("PUT /staff", post, json!(StaffUpdate::new(99, Bytes::default(), inbox_key, vec![]))),
        call("POST /staff/membership", post, json!(acceptance)),
        call("POST /staff/accounts", post, json!(StaffSignUp::new(account, acceptance))),
        call("GET /staff/invitations/{id}", post, Value::Null),
        call("GET /hospitals/{id}/inbox-key", hospital, Value::Null),
    ])
}

async fn invite(world: &World, owner: &Session, name: &str, role: StaffRole) -> StaffLink {
    owner.invite_staff(&world.url, name, role, 1).await.unwrap()
}

fn person(username: &str) -> NewAccount {
    let (name, password) = (username.to_uppercase(), PASSWORD.into());
    NewAccount { username: username.into(), name, role: Role::Hospital, password }
}

/// A new member of staff, and their post.
pub(crate) async fn hire(
    world: &World,
    owner: &Session,
    name: &str,
    role: StaffRole,
) -> (Session, Uuid) {
    let link = invite(world, owner, name, role).await;
    (world.client.join_staff(&link, &person(name)).await.unwrap().0, link.id())
}
