//! The main job from the first sign-up to the plans, as a transcript of what users see.

use std::fmt::Write;

use chrono::{Days, Utc};
use regex_lite::Regex;
use serde_json::json;

use crate::support::Demo;
use crate::world::{Device, PATHWAY, REPORTS, column, read_json};

#[tokio::test]
async fn a_certified_patient_gets_the_best_plans_from_an_encrypted_pathway() {
    let demo = Demo::start(&[]).await;
    let (hospital, patient) = (Device::new(&demo), Device::new(&demo));
    let admin = Device::with(&demo, &["admin"]);
    let publish = format!("hospital publish {PATHWAY} --name Diabetes");
    let mut reports = read_json(REPORTS);
    let today = Utc::now().date_naive();
    for (ago, report) in (0..).zip(reports["reports"].as_array_mut().unwrap().iter_mut().rev()) {
        report["date"] = (today - Days::new(ago)).to_string().into();
    }
    let reports = patient.file("reports.json", reports.to_string());
    let query = format!("patient query diabetes {reports}");

    let mut transcript = String::new();
    for (device, line) in [
        (&hospital, "account sign-up general --role hospital --name 'General Hospital'"),
        (&hospital, &publish),
        (&admin, "admin hospitals"),
        (&admin, "admin approve general"),
        (&hospital, &publish),
        (&patient, "account sign-up pat --role patient --name 'A Patient'"),
        (&patient, "patient services"),
        (&patient, "patient ask Diabetes"),
        (&patient, &query),
        (&hospital, "hospital requests"),
        (&hospital, "hospital approve pat --days 30 --quota 5"),
        (&admin, "admin requests"),
        (&admin, "admin issue pat"),
        (&patient, "patient form Diabetes"),
        (&patient, &query),
        (&patient, "patient certificates"),
        (&patient, "patient history"),
        (&hospital, "hospital services"),
        (&admin, "admin revoke pat --reason 'moved away'"),
        (&patient, &query),
    ] {
        let ran = device.run(line);
        let line = line.replace(&reports, "reports.json");
        write!(transcript, "$ pmed {line}\n{}", ran.stdout).unwrap();
        ran.stderr.lines().for_each(|line| writeln!(transcript, "[stderr] {line}").unwrap());
        writeln!(transcript, "[exit {}]\n", ran.code.unwrap()).unwrap();
    }
    for (varying, mask) in [
        (r"127\.0\.0\.1:\d+", "127.0.0.1:PORT"),
        (r"([0-9a-f]{4}-){7}[0-9a-f]{4}", "FINGERPRINT"),
        (r"(Recovery code: +)\S+", "${1}CODE"),
        (r"\b[0-9a-f]{8}\b", "xxxxxxxx"),
        (r"\d{4}-\d\d-\d\d \d\d:\d\d", "YYYY-MM-DD hh:mm"),
        (r"\d{4}-\d\d-\d\d", "YYYY-MM-DD"),
    ] {
        transcript = Regex::new(varying).unwrap().replace_all(&transcript, mask).into_owned();
    }
    insta::assert_snapshot!("transcript", transcript);

    // The answer outlives the certificate, and opens on any device that knows the password.
    let elsewhere = Device::new(&demo);
    elsewhere.run("account sign-in pat").ok();
    let answer = elsewhere.json("patient result");
    assert_eq!(column(&answer["plans"], "weight"), json!([1, 5, 10]));
    assert_eq!(answer["plans"][0]["steps"], json!([{"treatment": "Therapy F", "state": "Cure"}]));
    assert_eq!(answer["query"]["stats"]["rounds"], 2);
}
