//! Programs that were written against releases. When one fails, mend the code, never the program.
//! Their other parts run with the tests of pmed-model, pmed-readings and pmed-diary.

#[rustfmt::skip]
#[path = "../../../../testdata/releases/0.1.0/program/client.rs"]
mod client;
#[rustfmt::skip]
#[path = "../../../../testdata/releases/0.1.0/program/servers.rs"]
mod servers;
#[rustfmt::skip]
#[path = "../../../../testdata/releases/0.2.0/program/api.rs"]
mod api_0_2;
#[rustfmt::skip]
#[path = "../../../../testdata/releases/0.2.0/program/client.rs"]
mod client_0_2;

use pmed_model::testing::read;
use pmed_model::testing::v2::pressure;
use sha2::{Digest, Sha256};

use crate::people::{Staff, connect};
use crate::site::Site;

#[tokio::test(flavor = "multi_thread")]
async fn the_released_client_api_takes_a_patient_to_their_plans() {
    let site = Site::new().await;
    let (cp, _csp) = site.start_both(&[]).await;
    let client = connect(&cp.url).await;
    let Staff { hospital, admin, .. } = Staff::enrol(&site, &client).await;
    let files = ["pathway", "reports"].map(|kind| read(&format!("vectors/paper.{kind}.json")));
    client::journey(&client, &hospital, &admin, &files[0], &files[1]).await.unwrap();
}

#[tokio::test(flavor = "multi_thread")]
async fn the_released_client_api_takes_an_invited_patient_to_a_reply() {
    let site = Site::new().await;
    let (cp, _csp) = site.start_both(&[]).await;
    let Staff { hospital, admin, .. } = Staff::enrol(&site, &connect(&cp.url).await).await;
    let patient = pressure().tests.into_iter().find(|test| test.name == "Chest pain yesterday");
    let pathway = read("vectors/pressure.pathway.json");
    client_0_2::journey(&hospital, &admin, &pathway, patient.unwrap().reports).await.unwrap();
}

#[test]
fn the_programs_are_never_edited() {
    assert_eq!(
        checksum("0.1.0", &["checks", "client", "model", "readings", "servers"]),
        "d2cc688f798f3629b48101088311591f2ad42b26fc580cef50bd9a7c242e6058"
    );
    assert_eq!(
        checksum("0.2.0", &["api", "checks", "client", "diary", "model", "readings"]),
        "0c3e3c64dc62dcdef116c6f7f7f0acc6992b89d10c6b8750e23bc357294c75b6"
    );
}

fn checksum(release: &str, parts: &[&str]) -> String {
    let mut hash = Sha256::new();
    for part in parts {
        hash.update(read(&format!("releases/{release}/program/{part}.rs")));
    }
    hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}
