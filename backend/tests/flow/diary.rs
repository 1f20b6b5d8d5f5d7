//! A patient's diary on the command line, as a person and as a hub under cron use it.

use std::process::Stdio;

use chrono::{Days, NaiveDate, Utc};
use pmed_client::diary::{Change, Changes};
use serde_json::{Value, json};

use crate::support::Run;
use crate::world::{Device, World, column, read_json};

const FACTS: &str = "--fact age=61 --fact ace_or_arb=no --fact calcium_blocker=yes --fact \
                     thiazide=no --fact fourth_drug=no --fact diabetes=no --fact pregnant=no";

fn day(ago: u64) -> NaiveDate {
    Utc::now().date_naive() - Days::new(ago)
}

/// Rows of days ago, a time, and the two pressures.
fn cuff(device: &Device, name: &str, rows: &[(u64, &str, u32, u32)]) -> String {
    let row = |&(ago, time, high, low): &(u64, &str, u32, u32)| {
        format!("{} {time},{high},{low}\n", day(ago))
    };
    device
        .file(name, format!("date,systolic,diastolic\n{}", String::from_iter(rows.iter().map(row))))
}

fn systolic(device: &Device) -> Value {
    column(&column(&device.json("patient diary Hypertension")["reports"], "values"), "systolic")
}

fn exit_code(device: &Device, flags: &str) -> Option<i32> {
    let ran = device.run(&format!("patient query Hypertension --exit-code --json {flags}"));
    assert!(ran.stdout.contains("\"alerts\"") && !ran.stderr.contains("error"), "{ran:#?}");
    ran.code
}

#[tokio::test]
async fn a_hub_records_and_asks_and_its_slips_can_be_mended() {
    let world = World::start(&[]).await;
    let [hub, phone] = [(); 2].map(|()| Device::with(&world.demo, &["patient"]));
    hub.run("patient erase Hypertension --all").ok();
    hub.run("patient query Hypertension").fails(2, "pmed patient record");
    let mut rows = Vec::from_iter((3..8).rev().map(|ago| (ago, "08:00", 152, 94)));
    let record = |rows: &[_]| {
        hub.run(&format!(
            "patient record Hypertension {} --findings none --json",
            cuff(&hub, "cuff.csv", rows)
        ))
    };
    hub.run(&format!("patient record Hypertension {}", cuff(&hub, "cuff.csv", &rows)))
        .fails(2, "--findings none");
    assert_eq!(record(&rows).json()["added"], 10);
    hub.run("patient query Hypertension").fails(2, "--fact ace_or_arb=false");
    phone.run(&format!("patient record Hypertension {FACTS}")).ok();
    assert_eq!(exit_code(&hub, ""), Some(11), "the readings are old");
    assert!(hub.run("patient history").ok().contains(&format!("readings of {}", day(3))));

    rows.extend([(2, "08:00", 152, 94), (1, "08:00", 152, 94), (0, "00:01", 1520, 94)]);
    let slip = record(&rows);
    assert!(slip.stderr.contains("such as systolic 1520"), "{slip:#?}");
    assert_eq!(slip.json()["added"], 6);
    hub.run("patient query Hypertension --exit-code").fails(2, "--accept-extreme");
    let today = day(0);
    let table = phone.run("patient diary Hypertension --table");
    assert!(table.stderr.contains(&format!("after {} have not been judged", day(3))), "{table:#?}");
    phone
        .run(&format!("patient correct Hypertension {today} systolic=7 --to 152"))
        .fails(2, "systolic=1520@00:01");
    phone.run(&format!("patient correct Hypertension {today} systolic --to 153")).ok();
    phone.run(&format!("patient erase Hypertension {}", day(7))).ok();
    assert_eq!(
        record(&rows).json(),
        json!({ "added": 0, "known": 13, "taken_out": 3, "changed_facts": [] })
    );
    phone.run(&format!("patient restore Hypertension {}", day(7))).ok();
    assert_eq!(systolic(&hub), json!([152, 152, 152, 152, 152, 152, 152, 153]));

    let exported = hub.file("diary.json", hub.run("patient diary Hypertension").ok());
    let [from_diary, from_file] =
        ["", &exported].map(|file| hub.json(&format!("patient query Hypertension {file}")));
    assert_eq!(from_diary["plans"][0]["state"], "Still high on medicine");
    assert_eq!(from_diary["plans"], from_file["plans"]);
    let calm = hub.run("patient query Hypertension --exit-code");
    assert!(!calm.stderr.contains("Missing") && calm.ok().contains("Potassium"));

    rows.push((0, "00:02", 310, 125));
    record(&rows).ok();
    assert_eq!(exit_code(&hub, "--accept-extreme"), Some(13));
    assert_eq!(exit_code(&phone, "--findings chest_pain"), Some(14), "310 stays confirmed");
    record(&rows).ok();
    assert_eq!(hub.json("patient query Hypertension")["alerts"][0]["level"], "emergency");
    let table = phone.run("patient diary Hypertension --table").ok();
    assert!(table.lines().last().unwrap().contains("EMERGENCY: Chest pain"), "{table}");

    phone.run("patient delete --all").ok();
    assert_eq!(systolic(&phone)[7], json!([153, 310]));
    let stored = world.stored().join("\n");
    assert!(stored.contains("public.diaries"));
    for secret in ["chest_pain", "systolic", "calcium_blocker", "00:01:00\""] {
        let hex: String = secret.bytes().map(|byte| format!("{byte:02x}")).collect();
        assert!(!stored.contains(secret) && !stored.contains(&hex), "the database holds {secret}");
    }
    let kept = std::fs::read_dir(hub.home().join("diaries")).unwrap().next().unwrap().unwrap();
    assert!(std::fs::read_to_string(kept.path()).unwrap().parse::<u32>().is_ok());
}

#[tokio::test]
async fn a_diary_survives_other_writers_a_new_version_and_a_revocation() {
    let world = World::start(&[]).await;
    let device = Device::with(&world.demo, &["patient", "hospital", "admin"]);
    device.run("patient erase Hypertension --all").ok();
    let record = |ago: u64| {
        let file = cuff(&device, &format!("{ago}.csv"), &[(ago, "08:00", 120 + ago as u32, 75)]);
        device.command(&format!("patient record Hypertension {file} --findings none {FACTS}"))
    };
    let writers = [0, 1, 2, 3]
        .map(|ago| record(ago).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap());
    assert!(writers.into_iter().all(|mut writer| writer.wait().unwrap().success()));
    assert_eq!(systolic(&device), json!([123, 122, 121, 120]));
    let future = device.file(
        "future.json",
        json!({ "reports": [{ "date": day(0) + Days::new(9), "values": { "systolic": 120 } }] })
            .to_string(),
    );
    device.run(&format!("patient record Hypertension {future} --findings none")).fails(2, "future");

    let mut pathway = read_json("examples/hypertension.pathway.json");
    pathway["measurements"][1]["label"] = "Pressure in the eye".into();
    pathway["measurements"][1]["loinc"] = json!([]);
    let pathway = device.file("new.json", pathway.to_string());
    device.run(&format!("hospital publish {pathway} --replace Hypertension")).ok();
    let asked = device.run("patient query Hypertension --json");
    assert!(asked.stderr.contains("stays in your diary but is not judged"), "{asked:#?}");
    assert!(asked.json()["missing"].as_array().unwrap().contains(&json!("diastolic")));
    let whole = device.json("patient diary Hypertension --whole");
    assert_eq!(
        whole["diary"]["reports"][0]["values"],
        json!({ "systolic": 123, "diastolic_earlier": 75 })
    );

    device.run("admin revoke Hypertension").ok();
    device.run("patient query Hypertension").fails(1, "revoked");
    record(4).run().ok();
    assert_eq!(systolic(&device)[0], 124);
    assert_eq!(
        column(&device.json("patient diaries --search hyper"), "service"),
        json!(["Hypertension"])
    );

    let kept = std::fs::read_dir(device.home().join("diaries")).unwrap().next().unwrap().unwrap();
    std::fs::write(kept.path(), "1000").unwrap();
    device.run("patient diary Hypertension").fails(1, "--accept-older");
    device.run("patient diary Hypertension --accept-older").ok();
    device.run("patient diary Hypertension").ok();

    // In format 1 the diary asks what its file would.
    device.run("patient record 'Paper example' examples/paper.reports.json").ok();
    assert_eq!(
        column(&device.json("patient query 'Paper example'")["plans"], "weight"),
        json!([1, 5, 10])
    );
    device.run("patient query 'N1 probe'").fails(2, "DNA sample");
}

#[tokio::test]
async fn what_nobody_answered_or_judged_is_never_passed_over_in_silence() {
    let world = World::start(&[]).await;
    let device = Device::with(&world.demo, &["patient"]);
    device.run("patient erase Hypertension --all").ok();
    let report =
        json!({ "date": day(2), "values": { "systolic": 150 }, "findings": ["chest_pain"] });
    let answered = device.file("answered.json", json!({ "reports": [report] }).to_string());
    let later = cuff(&device, "later.csv", &[(1, "08:00", 124, 78), (0, "00:01", 124, 78)]);
    let query = |rest: &str| device.run(&format!("patient query Hypertension {rest} {FACTS}"));
    let refusal = format!("findings after {}. Pass --findings none", day(2));
    let warning = format!("Findings were not answered for {}, so", day(1));

    query(&format!("{answered} {later}")).fails(2, &refusal);
    assert!(query(&format!("{answered} {later} --findings none")).stderr.contains(&warning));

    device.run(&format!("patient record Hypertension {answered}")).ok();
    let silent = json!({ "date": day(1), "values": { "systolic": 124 } });
    let session = world.session("patient", &world.demo.sign_in("patient").password).await;
    let model = session.diaries(&Default::default()).await.unwrap()[0].model;
    let diary = session.diary(model, 0).await.unwrap().diary;
    let reports = serde_json::from_value(json!({ "reports": [silent] })).unwrap();
    let change = Change::Import { reports, answered: Vec::new(), days_to_send: None };
    let changes = Changes::new(diary.form().unwrap(), vec![change]);
    session.write_diary(model, 0, &[changes]).await.unwrap();
    query("").fails(2, &refusal);
    assert!(query("--findings none").stderr.contains(&warning));

    let narrowed = query("--days 1");
    assert!(narrowed.stderr.contains("--days leaves out 1 earlier day"), "{narrowed:#?}");
    for shown in [narrowed.ok(), device.run("patient result --fhir").ok()] {
        assert!(shown.contains("Not judged: Chest pain"), "{shown}");
    }

    device.run("patient query 'Paper example' examples/paper.reports.json --days 2").ok();
    let bundle = device.run("patient result --fhir").json();
    let description = bundle["entry"][0]["resource"]["description"].to_string();
    assert!(description.contains("Left out and not judged"), "{bundle}");
}
