//! Has certificates, invitations and sign-ins last 80 years, which the API does not allow.

use chrono::{DateTime, SubsecRound, TimeDelta, Utc};
use pmed::keys::{KGC_FILE, load_kgc};
use pmed_client::Session;
use pmed_client::api::joining::Offer;
use pmed_client::api::{HospitalSignature, PREFIX, Proof, Secret, SignIn, SignedIn};
use pmed_crypto::SecretKey;
use pmed_crypto::vault::{Owner, VaultKey};
use sqlx::types::Json;
use sqlx::{Connection, PgConnection};
use uuid::Uuid;

use crate::people::PASSWORD;
use crate::site::Site;
use crate::support::http;

#[derive(sqlx::FromRow)]
struct Signed {
    number: Uuid,
    token: String,
}

#[derive(sqlx::FromRow)]
struct Open {
    id: Uuid,
    offer: Json<Offer>,
}

pub(super) async fn prolong(site: &Site, url: &str, hospital: &Session) {
    let expires = Utc::now().trunc_subsecs(0) + TimeDelta::days(80 * 365);
    let db = &mut PgConnection::connect(&site.database).await.unwrap();
    certificates(db, site, expires).await;
    invitations(db, &signing_key(url, hospital).await, expires).await;
    for update in [
        // Terms that wait for a certificate are signed, and stay as they are.
        "update requests set expires = $1
         where status = 'certified' and renewal is distinct from 'approved'",
        "update sessions set expires_at = $1",
        "update posts set expires = $1",
    ] {
        sqlx::query(update).bind(expires).execute(&mut *db).await.unwrap();
    }
    // A code is refused unless it is later than the last one taken.
    sqlx::query("update two_step set last_step = 0").execute(db).await.unwrap();
}

async fn certificates(db: &mut PgConnection, site: &Site, expires: DateTime<Utc>) {
    // Early, for a machine whose clock is behind this one's.
    let not_before: DateTime<Utc> = "2020-01-01T00:00:00Z".parse().unwrap();
    let kgc = load_kgc(&site.path(KGC_FILE)).unwrap();
    let all = sqlx::query_as("select number, token from certificates").fetch_all(&mut *db);
    for Signed { number, token } in all.await.unwrap() {
        let mut certified = kgc.public().read(&token).unwrap();
        (certified.claims.not_before, certified.claims.expires) = (not_before, expires);
        let update =
            "update certificates set token = $2, not_before = $3, expires = $4 where number = $1";
        let update = sqlx::query(update).bind(number).bind(kgc.certify(&certified));
        update.bind(not_before).bind(expires).execute(&mut *db).await.unwrap();
    }
}

async fn invitations(db: &mut PgConnection, hospital: &SecretKey, expires: DateTime<Utc>) {
    let all = sqlx::query_as("select id, offer from invitations where keys is not null");
    for Open { id, mut offer } in all.fetch_all(&mut *db).await.unwrap() {
        offer.expires = expires;
        let signature = Json(HospitalSignature::new(hospital, None, &offer.statement()));
        let update =
            "update invitations set offer = $2, signature = $3, expires = $4 where id = $1";
        let update = sqlx::query(update).bind(id).bind(offer).bind(signature);
        update.bind(expires).execute(&mut *db).await.unwrap();
    }
}

/// A session does not give its key away, so this opens the vault as a sign-in does.
async fn signing_key(url: &str, hospital: &Session) -> SecretKey {
    let (system, username) = (hospital.client().pin(), hospital.account().username);
    let owner = Owner { system: &system, username: &username };
    let key = VaultKey::from_password(owner, PASSWORD).unwrap();
    let proof = Proof { secret: Secret::Password, login_key: key.login_key() };
    let call = http().post(format!("{url}{PREFIX}/sessions")).json(&SignIn { username, proof });
    let SignedIn { vault, .. } = call.send().await.unwrap().json().await.unwrap();
    key.open(&vault).unwrap().user.clone()
}
