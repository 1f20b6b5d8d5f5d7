//! The paper's engine, through the whole platform.

use serde_json::json;

use crate::support::{Demo, eventually};
use crate::world::{Device, PAPER_QUERY, column, text};

#[tokio::test]
async fn the_demo_answers_cancels_and_refuses_on_the_paillier_engine() {
    let demo = Demo::start(&["--engine", "paillier"]).await;
    let patient = Device::with(&demo, &["patient"]);
    let probe = |bases: usize| {
        let sample = patient.file("sample.txt", "ACGT".repeat(bases / 4));
        format!("patient query 'N1 probe' {sample}")
    };

    patient.run(&probe(2_000)).fails(2, "the Paillier engine's limit of 80000");

    let long = patient.json(&format!("{} --no-wait", probe(200)));
    let newest = || patient.json("patient history")[0].clone();
    let under_way = async || Some(newest()).filter(|query| query["round"].as_u64() > Some(1));
    let running = eventually("a round to be reported", under_way).await;
    assert!(running["rounds"].as_u64() > Some(100), "{running}");
    patient.run(&format!("patient cancel {}", text(&long["id"]))).ok();
    assert_eq!(newest()["status"], "cancelled");

    let answer = patient.json(PAPER_QUERY);
    assert_eq!(column(&answer["plans"], "weight"), json!([1, 5, 10]));
    assert!(answer["query"]["stats"]["rounds"].as_u64() > Some(2), "{answer}");
}
