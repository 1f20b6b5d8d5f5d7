//! Makes this release's snapshot, for scripts/snapshot.sh.

use std::fs;
use std::path::{Path, PathBuf};

use chrono::{SubsecRound, TimeDelta, Utc};
use pmed::keys::{CP_FILE, CSP_FILE, Ceremony, KGC_FILE, load_kgc};
use pmed_client::Draft;
use pmed_client::api::Role;
use pmed_crypto::Claims;
use sqlx::{Connection, PgConnection};
use uuid::Uuid;

use super::{
    DEVICE, DUMP, FLAGS, MANIFEST, Manifest, OPENAPI, Service, device, device_folder, flags, open,
    test_key,
};
use crate::backup::backup;
use crate::people::{PASSWORD, Staff, connect, paper, probe, sign_up};
use crate::site::Site;
use crate::support::{Run, database};

#[tokio::test(flavor = "multi_thread")]
#[ignore = "run by scripts/snapshot.sh"]
async fn a_new_snapshot_opens() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = std::env::var_os("PMED_SNAPSHOT_DIR").map_or(scratch.path().into(), PathBuf::from);
    make(&folder).await;
    open(&folder).await;
}

async fn make(folder: &Path) {
    let site = Site { dir: tempfile::tempdir().unwrap(), database: database().await };
    Ceremony::run(2048).unwrap().save(site.dir.path()).unwrap();
    let (cp, csp) = site.start_both(&["--no-worker"]).await;
    let worker = site.start(site.platform("worker", &csp.url), &[]).await;
    let client = connect(&cp.url).await;
    let staff = Staff::enrol(&site, &client).await;
    let (patient, recovery_code) = sign_up(&client, "patient", Role::Patient).await;
    device(&site, &cp.url)
        .args(["account", "sign-in", "patient"])
        .env("PMED_PASSWORD", PASSWORD)
        .run()
        .ok();

    let mut services = Vec::new();
    for (name, vector) in [("Paper", paper()), ("Probe", probe())] {
        let id = staff.publish(name, &vector.model).await;
        let certificate = staff.certify(&patient, id).await.certificate.number;
        prolong(&site).await;
        let form = patient.open_form(certificate).await.unwrap();
        let query = patient.run_query(&form, &vector.input, |_| {}).await.unwrap().query.id;
        let (model, input, answer) = (vector.model, vector.input, vector.answer);
        services.push(Service { id, certificate, query, model, input, answer });
    }
    let (former, _) = sign_up(&client, "former", Role::Patient).await;
    let revoked = staff.certify(&former, services[0].id).await.certificate.number;
    staff.admin.revoke(revoked, Some("A test")).await.unwrap();
    let draft = staff.hospital.save_draft(&Draft::new(paper().model)).await.unwrap().id;
    drop(worker);
    let form = patient.open_form(services[0].certificate).await.unwrap();
    let queued = patient.submit(&form, &services[0].input, |_| {}).await.unwrap().id;

    backup("save", &folder.join(DUMP), &site.database).ok();
    let keep =
        |from: PathBuf, name: &str| fs::write(folder.join(name), fs::read(from).unwrap()).unwrap();
    for file in [CP_FILE, CSP_FILE, KGC_FILE] {
        keep(site.path(file), &test_key(file));
    }
    for (kept, place) in DEVICE {
        keep(device_folder(&site).join(place), kept);
    }
    let manifest = Manifest {
        warning: "TEST KEYS. Every secret in this folder is public and protects nothing.".into(),
        fingerprint: client.pin(),
        password: PASSWORD.into(),
        recovery_code,
        admin_passphrase: staff.admin_secrets.passphrase.clone(),
        revoked,
        draft,
        queued,
        services,
    };
    write_json(&folder.join(MANIFEST), manifest);
    write_json(&folder.join(OPENAPI), pmed::cp::openapi());
    write_json(&folder.join(FLAGS), flags::facts(pmed::cli::definition()));
}

fn write_json(path: &Path, value: impl serde::Serialize) {
    fs::write(path, serde_json::to_string_pretty(&value).unwrap() + "\n").unwrap();
}

#[derive(sqlx::FromRow)]
struct Signed {
    number: Uuid,
    token: String,
}

/// Has every certificate and sign-in last 80 years, which the API does not allow.
async fn prolong(site: &Site) {
    let expires = Utc::now().trunc_subsecs(0) + TimeDelta::days(80 * 365);
    let kgc = load_kgc(&site.path(KGC_FILE)).unwrap();
    let db = &mut PgConnection::connect(&site.database).await.unwrap();
    let all = sqlx::query_as("select number, token from certificates").fetch_all(&mut *db);
    for Signed { number, token } in all.await.unwrap() {
        let token = kgc.sign(&Claims { expires, ..kgc.public().verify_signature(&token).unwrap() });
        let update = sqlx::query("update certificates set token = $2 where number = $1");
        update.bind(number).bind(token).execute(&mut *db).await.unwrap();
    }
    for update in [
        "update certificates set expires = $1",
        "update requests set expires = $1",
        "update sessions set expires_at = $1",
    ] {
        sqlx::query(update).bind(expires).execute(&mut *db).await.unwrap();
    }
}
