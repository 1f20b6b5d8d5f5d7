//! A program that was written against a release. When it fails, mend the code, never the program.
//! Its other parts run with the tests of pmed-model and pmed-readings.

#[rustfmt::skip]
#[path = "../../../../testdata/releases/0.1.0/program/client.rs"]
mod client;
#[rustfmt::skip]
#[path = "../../../../testdata/releases/0.1.0/program/servers.rs"]
mod servers;

use pmed_model::testing::read;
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

#[test]
fn the_program_is_never_edited() {
    let mut hash = Sha256::new();
    for part in ["checks", "client", "model", "readings", "servers"] {
        hash.update(read(&format!("releases/0.1.0/program/{part}.rs")));
    }
    let hex: String = hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect();
    assert_eq!(hex, "d2cc688f798f3629b48101088311591f2ad42b26fc580cef50bd9a7c242e6058");
}
