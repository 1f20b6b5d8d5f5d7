//! Format 2 on the command line: a patient in danger, and an author with a failing test.

use chrono::{Days, Utc};
use serde_json::{Value, json};

use crate::support::Demo;
use crate::world::{Device, column, read_json};

const PRESSURE: &str = "testdata/vectors/pressure.pathway.json";
const EMERGENCY_WORDS: &str = "If you have chest pain or are confused, call the emergency services";

/// A crisis with chest pain yesterday, and an ordinary day today.
fn crisis(device: &Device, systolic: u32) -> String {
    let day = |ago| Utc::now().date_naive() - Days::new(ago);
    let reports = json!({
        "profile": { "age": 48, "pregnant": false, "adherence": 2 },
        "reports": [
            { "date": day(30), "values": { "systolic": 192, "diastolic": 124 } },
            { "date": day(1), "values": { "systolic": systolic, "diastolic": 125 }, "findings": ["chest_pain"] },
            { "date": day(0), "values": { "systolic": 124 }, "findings": [] },
        ],
    });
    device.file(&format!("{systolic}.json"), reports.to_string())
}

fn changed(device: &Device, change: impl FnOnce(&mut Value)) -> String {
    let mut pathway = read_json(PRESSURE);
    change(&mut pathway);
    device.file("changed.json", pathway.to_string())
}

fn without_the_chest_alert(pathway: &mut Value) {
    pathway["alerts"][3]["when"][0]["ranges"] = json!({ "systolic": { "gte": 250 } });
}

#[test]
fn check_names_failing_tests_and_shows_a_day_for_a_gap() {
    let device = Device::of(String::new());
    let sound = device.json(&format!("check {PRESSURE}"));
    assert_eq!((&sound["tests"], &sound["failures"]), (&json!(7), &json!([])));
    let broken = changed(&device, without_the_chest_alert);
    device.run(&format!("check {broken}")).fails(2, "test \"Chest pain yesterday\": expected");

    let gapped = changed(&device, |pathway| {
        pathway["states"][1]["when"][0]["ranges"]["mean_systolic"] = json!({ "gte": 140 });
    });
    let warnings = device.json(&format!("check {gapped}"))["warnings"].to_string();
    assert!(warnings.contains("neither a plan nor an alert"), "{warnings}");
}

#[test]
fn no_plan_sends_the_patient_to_the_care_team_with_the_emergency_words() {
    let device = Device::of(String::new());
    let day =
        json!({ "date": Utc::now().date_naive(), "values": { "systolic": 120 }, "findings": [] });
    let reports = device.file("r.json", json!({ "reports": [day] }).to_string());
    let line = format!("try {PRESSURE} {reports} --engine clear");
    device.run(&line).fails(2, EMERGENCY_WORDS);
    let shown = device.run(&format!("{line} --fact pregnant=false")).ok();
    assert!(shown.starts_with("No plan fits") && shown.contains(EMERGENCY_WORDS), "{shown}");
}

#[tokio::test]
async fn an_emergency_comes_first_and_the_hospitals_words_outlast_the_servers() {
    let demo = Demo::start(&[]).await;
    let device = Device::with(&demo, &["admin", "hospital", "patient"]);
    device.run(&format!("hospital publish {PRESSURE} --name Pressure")).ok();
    device.run("patient ask Pressure").ok();
    device.run("hospital approve Pressure --days 9 --quota 2").ok();
    device.run("admin issue Pressure").ok();

    let query = format!("patient query Pressure {}", crisis(&device, 195));
    let shown = device.run(&query).ok();
    let mut rest = shown.as_str();
    for part in [
        "EMERGENCY",
        "URGENT",
        "High days this week: at least 1",
        "Not for now",
        "Plans were matched on 2 days",
        "Not sent and not judged: 1 day",
        "Missing on",
    ] {
        rest = rest.split_once(part).unwrap_or_else(|| panic!("{part} is not next in {shown}")).1;
    }
    assert!(shown.starts_with("!!!") && !shown.contains("weight"), "{shown}");
    assert!(device.run("patient history").ok().contains("EMERGENCY"));
    assert_eq!(device.json("patient history")[0]["alert"], "emergency");
    let result = device.run("patient result --json").ok();
    let exported =
        device.run(&format!("export fhir {}", device.file("result.json", result))).json();
    for bundle in [exported, device.run("patient result --fhir").json()] {
        assert_eq!(bundle["entry"][0]["resource"]["category"][0]["text"], "Emergency");
    }
    assert_eq!(device.json("patient sent")["profile"]["age"], 48);

    let extreme = format!("patient query Pressure {}", crisis(&device, 395));
    device.run(&extreme).fails(2, EMERGENCY_WORDS);
    let confirmed = device.json(&format!("{extreme} --accept-extreme"));
    assert_eq!(column(&confirmed["alerts"], "level"), json!(["emergency", "urgent"]));
    // The quota is used up, so a device that has never seen the form is refused it.
    Device::with(&demo, &["patient"]).run(&query).fails(1, EMERGENCY_WORDS);

    let publish = format!(
        "hospital publish {} --replace Pressure",
        changed(&device, without_the_chest_alert)
    );
    device.run(&publish).fails(2, "--despite-failing-tests");
    let overridden = device.run(&format!("{publish} --despite-failing-tests"));
    assert!(
        overridden.stderr.contains("unlike the published version, test \"Chest pain yesterday\"")
    );
    assert_eq!(column(&device.json("hospital versions Pressure"), "version"), json!([2, 1]));
    let first = device.json("hospital open Pressure --version 1");
    assert_eq!(first["alerts"], read_json(PRESSURE)["alerts"]);

    drop(demo);
    device.run(&query).fails(1, EMERGENCY_WORDS);
    device.run("account sign-out --as patient").fails(1, "signed out on this device");
    assert!(!device.run(&query).stderr.contains(EMERGENCY_WORDS));
}
