//! Makes this release's snapshot, for scripts/snapshot.sh.

use std::fs;
use std::path::{Path, PathBuf};

use pmed::keys::{CP_FILE, CSP_FILE, Ceremony, KGC_FILE};
use pmed_client::Draft;
use pmed_client::api::{ModelVersion, Role};

use super::device::Device;
use super::manifest::{Manifest, Service};
use super::records::{LongSample, Records};
use super::{DUMP, FLAGS, MANIFEST, OPENAPI, flags, lasting, open, test_key};
use crate::backup::backup;
use crate::people::{PASSWORD, Staff, connect, paper, probe, sign_up};
use crate::site::Site;
use crate::support::database;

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
    let device = Device { site: &site, url: &cp.url };
    device.sign_in("patient", PASSWORD);

    let mut services = Vec::new();
    for (name, vector) in [("Paper", paper()), ("Probe", probe())] {
        let id = staff.publish(name, &vector.model).await;
        let certificate = staff.certify(&patient, id).await.certificate.number;
        let form = patient.open_form(certificate).await.unwrap();
        let query = patient.run_query(&form, &vector.input, |_| {}).await.unwrap().query.id;
        let (model, input, answer) = (vector.model, vector.input, vector.answer);
        services.push(Service { id, certificate, query, model, input, answer });
    }
    let (former, _) = sign_up(&client, "former", Role::Patient).await;
    let revoked = staff.certify(&former, services[0].id).await.certificate.number;
    staff.admin.revoke(revoked, Some("A test")).await.unwrap();
    let draft = staff.hospital.save_draft(&Draft::new(paper().model)).await.unwrap().id;
    let Service { id, certificate, model: pattern, .. } = &services[1];
    let records = Records::make(&staff, [&patient, &former], *certificate).await;
    let first = ModelVersion { model: *id, version: 1 };
    staff.hospital.publish("Probe", pattern, Some(first), |_| {}).await.unwrap();

    // A query is bound to its certificate's text, so those that stay queued come after this.
    lasting::prolong(&site, &cp.url, &staff.hospital).await;
    drop(worker);
    let long_sample = LongSample::queue(&patient, *certificate, pattern).await;
    let form = patient.open_form(services[0].certificate).await.unwrap();
    let queued = patient.submit(&form, &services[0].input, |_| {}).await.unwrap().id;

    backup("save", &folder.join(DUMP), &site.database).ok();
    for file in [CP_FILE, CSP_FILE, KGC_FILE] {
        fs::write(folder.join(test_key(file)), fs::read(site.path(file)).unwrap()).unwrap();
    }
    device.keep(folder);
    records.keep_home(&device, &patient, folder);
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
        long_sample: Some(long_sample),
        records: Some(records),
    };
    write_json(&folder.join(MANIFEST), manifest);
    write_json(&folder.join(OPENAPI), pmed::cp::openapi());
    write_json(&folder.join(FLAGS), flags::facts(pmed::cli::definition()));
}

fn write_json(path: &Path, value: impl serde::Serialize) {
    fs::write(path, serde_json::to_string_pretty(&value).unwrap() + "\n").unwrap();
}
