//! A system from before binding starts to bind, with no new ceremony and no changed pin.

use pmed::keys::CSP_FILE;
use pmed_client::{Client, Session};
use pmed_crypto::SecretKey;
use uuid::Uuid;

use super::device::Device;
use super::manifest::Manifest;
use crate::site::Site;
use crate::support::{Run, http, pmed};

/// `patient` was certified before the upgrade, for the first service.
pub(super) async fn upgrade(site: &Site, url: &str, manifest: &Manifest, patient: (Session, Uuid)) {
    let cli = |password: &str, line: &str| {
        Device { site, url }.command().args(line.split(' ')).env("PMED_PASSWORD", password).run()
    };
    let run = |line: &str| cli("", line);
    cli(&manifest.admin_passphrase, "account sign-in admin").ok();
    cli(&manifest.password, "account sign-in hospital").ok();
    let first = &manifest.services[0];
    let (file, id) = (site.path("first.json"), first.id);
    std::fs::write(&file, run(&format!("hospital open {id}")).ok()).unwrap();
    let publish = format!("hospital publish {} --replace {id}", file.display());
    run(&format!("{publish} --require-bound")).fails(1, "does not bind records yet");

    let mut print_key = pmed();
    print_key.args(["serve", "csp", "--print-key", "--keys"]).arg(site.path(CSP_FILE));
    let key = print_key.run().ok().trim().to_owned();
    run(&format!("admin bind {}", SecretKey::generate().sealing_key()))
        .fails(2, "not the CSP's key");
    run(&format!("admin bind {key}")).ok();

    let client = Client::connect(http(), url, Some(&manifest.fingerprint)).await.unwrap();
    let (session, certificate) = (client.restore(&patient.0.save()).await.unwrap(), patient.1);
    let weakness = async || session.v2().open_form(certificate).await.unwrap().weakness();
    assert!(client.binds() && weakness().await.is_some());
    first.query_again(&session, certificate).await;

    let to_publish = || run("hospital services").stderr.matches("needs publishing again").count();
    assert_eq!(to_publish(), manifest.services.len());
    run(&publish).ok();
    assert_eq!(to_publish(), manifest.services.len() - 1);
    // A session from before the upgrade sends what release 0.1.0 sends.
    first.query_again(&patient.0, certificate).await;

    run(&format!("{publish} --require-bound")).ok();
    let too_old = patient.0.open_form(certificate).await.unwrap_err();
    assert!(too_old.to_string().contains("upgrade P-Med"), "{too_old}");
    let fingerprint = run("hospital key").ok().trim().to_owned();
    run(&format!("admin approve hospital --fingerprint {fingerprint}")).ok();
    assert_eq!(weakness().await, None);
    first.query_again(&session, certificate).await;
}
