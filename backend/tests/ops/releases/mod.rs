//! Every release must open what each earlier one left in testdata/releases/.

mod binding;
mod device;
mod flags;
mod lasting;
mod manifest;
mod openapi;
mod program;
mod records;
mod snapshot;

use std::fs;
use std::path::{Path, PathBuf};

use pmed::keys::{CP_FILE, CSP_FILE, KGC_FILE, load_kgc, write_private};
use pmed_client::Client;
use pmed_client::api::{CertificateStatus, Role};
use pmed_model::testing::testdata;

use self::device::Device;
use self::manifest::Manifest;
use crate::backup::backup;
use crate::people::{Staff, expect_answer, sign_up};
use crate::site::Site;
use crate::support::{Run, database, http};

const DUMP: &str = "database.dump";
const FLAGS: &str = "flags.json";
const OPENAPI: &str = "openapi.json";
const MANIFEST: &str = "manifest.json";
const KEEP_RESULTS: &str = "--retention-days=36500";

fn test_key(file: &str) -> String {
    format!("test-only-{file}")
}

fn releases() -> Vec<PathBuf> {
    let entries = fs::read_dir(testdata("releases")).unwrap().map(|entry| entry.unwrap().path());
    let releases: Vec<_> = entries.filter(|path| path.is_dir()).collect();
    assert!(!releases.is_empty());
    releases
}

/// One JSON file of each release.
fn read_each(name: &str) -> Vec<serde_json::Value> {
    let read = |release: &PathBuf| serde_json::from_slice(&fs::read(release.join(name)).unwrap());
    releases().iter().map(|release| read(release).unwrap()).collect()
}

#[tokio::test(flavor = "multi_thread")]
async fn every_release_opens_and_answers() {
    for release in releases() {
        println!("{}", release.display());
        open(&release).await;
    }
}

async fn open(release: &Path) {
    let read = |name: &str| fs::read(release.join(name)).unwrap();
    let manifest: Manifest = serde_json::from_slice(&read(MANIFEST)).unwrap();
    let site = Site { dir: tempfile::tempdir().unwrap(), database: database().await };
    // Git keeps no permissions, and the servers refuse a key that others can read.
    for file in [CP_FILE, CSP_FILE, KGC_FILE] {
        write_private(&site.path(file), &read(&test_key(file))).unwrap();
    }
    backup("restore", &release.join(DUMP), &site.database).ok();
    let (cp, _csp) = site.start_both(&[KEEP_RESULTS]).await;
    let client = Client::connect(http(), &cp.url, Some(&manifest.fingerprint)).await.unwrap();
    assert_eq!(client.system().keys.paillier.bits(), 2048);

    let patient = client.sign_in("patient", &manifest.password).await.unwrap();
    let hospital = client.sign_in("hospital", &manifest.password).await.unwrap();
    let first = &manifest.services[0];
    expect_answer(&patient, manifest.queued, &first.vector()).await;
    for service in &manifest.services {
        expect_answer(&patient, service.query, &service.vector()).await;
        service.query_again(&patient, service.certificate).await;
        assert_eq!(hospital.open_model(service.id).await.unwrap().model, service.model);
    }
    assert_eq!(hospital.draft(manifest.draft).await.unwrap().model, first.model);

    let device = Device { site: &site, url: &cp.url };
    device.restore(release);
    let mut result = device.command();
    let shown = result.args(["patient", "result", &first.query.to_string(), "--json"]).run().json();
    assert_eq!(shown["plans"], serde_json::to_value(&first.answer).unwrap()["plans"]);

    let admin = client.sign_in("admin", &manifest.admin_passphrase).await.unwrap();
    if let Some(sample) = &manifest.long_sample {
        sample.open(&hospital, &patient, &manifest.services[1].model).await;
    }
    if let Some(records) = &manifest.records {
        records.open([&admin, &hospital, &patient], &manifest.password, &device, release).await;
    }
    client.recover("patient", &manifest.recovery_code, "another password").await.unwrap();

    // The old admin's and hospital's keys still let a new patient in.
    let revoked = admin.certificate(manifest.revoked).await.unwrap();
    assert_eq!(revoked.status, CertificateStatus::Revoked);
    let kgc = load_kgc(&site.path(KGC_FILE)).unwrap();
    let (_, admin_secrets) = client.enrol_admin("successor", "Test successor", kgc).await.unwrap();
    let (newcomer, _) = sign_up(&client, "newcomer", Role::Patient).await;
    let form = Staff { admin, admin_secrets, hospital }.certify(&newcomer, first.id).await;
    first.query_again(&newcomer, form.certificate.number).await;

    if !client.binds() {
        let newcomer = (newcomer, form.certificate.number);
        binding::upgrade(&site, &cp.url, &manifest, newcomer).await;
    }
}
