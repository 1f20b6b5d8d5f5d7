//! The rest of what hospitals, patients and admins do.

use pmed::child::Signal;
use serde_json::json;

use crate::support::{Demo, Server, eventually, pmed};
use crate::world::{Device, PAPER_QUERY, PATHWAY, World, column, read_json, text};

#[tokio::test]
async fn a_hospital_drafts_publishes_again_and_retires() {
    let demo = Demo::start(&[]).await;
    let device = Device::with(&demo, &["patient", "hospital"]);

    let mut pathway = device.run("hospital open 'paper example'").json();
    let hostile = "Therapy \u{1b}[2J\u{9b}F\u{202E}\nPlan 9";
    for transition in pathway["transitions"].as_array_mut().unwrap() {
        if transition["treatment"] == "Therapy F" {
            transition["treatment"] = hostile.into();
        }
    }
    pathway["title"] = hostile.into();
    let edited = device.file("edited.json", pathway.to_string());

    let draft = device.json(&format!("hospital drafts save {PATHWAY}"));
    let draft = &text(&draft["id"])[..8];
    let save_over = format!("hospital drafts save {edited} --replace {draft} --revision 1");
    assert_eq!(device.json(&save_over)["revision"], 2);
    device.run(&save_over).fails(1, "draft");
    assert_eq!(device.json(&format!("hospital drafts open {draft}")), pathway);
    let listed = device.run("hospital drafts list").ok();
    device.run(&format!("hospital drafts delete {draft}")).ok();
    assert_eq!(device.json("hospital drafts list"), json!([]));

    let republish = format!("hospital publish {edited} --replace 'Paper example'");
    assert_eq!(device.json(&republish)["version"], 2);
    assert_eq!(device.json(PAPER_QUERY)["plans"][0]["steps"][0]["treatment"], hostile);
    let shown = ["patient result", "patient result --json", "patient result --fhir"];
    for output in shown.map(|line| device.run(line).ok()).into_iter().chain([listed]) {
        let is_raw =
            output.contains(['\u{1b}', '\u{9b}', '\u{202E}']) || output.contains("\nPlan 9");
        assert!(output.contains("[2J") && !is_raw, "{output}");
    }

    device.run("hospital retire 'Paper example'").ok();
    device.run(PAPER_QUERY).fails(1, "retired");
    assert_eq!(device.json("patient services").as_array().unwrap().len(), 7);
    assert_eq!(device.json(&republish)["retired"], false);
    device.run(PAPER_QUERY).ok();
}

#[tokio::test]
async fn a_patient_keeps_and_deletes_a_history_and_an_admin_sees_the_log() {
    let demo = Demo::start(&[]).await;
    let device = Device::with(&demo, &["patient", "hospital", "admin"]);

    let sent = device.json(&format!("{PAPER_QUERY} --top 2 --no-wait"));
    let first = &text(&sent["id"])[..8];
    let answer = device.json(&format!("patient result {first}"));
    assert_eq!(column(&answer["plans"], "weight"), json!([1, 5]));
    assert_eq!(device.run("patient result --fhir").json()["resourceType"], "Bundle");
    device.run(&format!("patient cancel {first}")).fails(1, "already");

    let mut reports = device.run("patient sent").json();
    let dates = |reports: &serde_json::Value| column(&reports["reports"], "date");
    assert_eq!(dates(&reports), dates(&read_json("examples/paper.reports.json")));
    reports["reports"][0]["values"] = json!({});
    let gap = device.file("gap.json", reports.to_string());
    assert_eq!(device.json(&format!("patient query 'Paper example' {gap}"))["plans"], json!([]));

    assert_eq!(column(&device.json("patient history --skip 1"), "id"), json!([sent["id"]]));
    device.run(&format!("patient delete {first}")).ok();
    device.run(&format!("patient result {first}")).fails(2, "there is no query");
    device.run("patient delete --all").ok();
    assert_eq!(device.json("patient history"), json!([]));

    device.run("patient leave Hypertension").ok();
    device.run("patient ask Hypertension").ok();
    assert_eq!(device.json("hospital decline patient")["status"], "declined");
    let declined = device.json("hospital requests --status declined");
    assert_eq!(declined[0]["service"]["name"], "Hypertension");

    assert_eq!(device.json("admin status")["csp"]["reachable"], true);
    device.run("admin decline hospital").ok();
    assert_eq!(device.json("patient services"), json!([]));
    let latest = device.json("admin audit --limit 1");
    assert_eq!(column(&latest, "actor_name"), json!(["Sample Admin"]));
    assert_eq!(latest[0]["action"], "hospital.suspended");
}

#[tokio::test]
async fn ctrl_c_cancels_a_query_and_gives_the_quota_back() {
    let World { mut demo, database } = World::start(&[]).await;
    let device = Device::with(&demo, &["patient"]);
    let before = device.json("patient certificates");

    // With no worker, the query stays in the queue for as long as the test needs.
    demo.server.process.stop();
    let mut command = pmed();
    command.args(["serve", "cp", "--no-worker", "--allow-short-keys", "--csp-url", &demo.url()]);
    command.args(["--listen", &format!("127.0.0.1:{}", demo.port), "--keys"]);
    command.arg(demo.dir().join("keys/cp.key")).env("DATABASE_URL", database);
    let mut cp = Server::spawn(&mut command, &device.home().join("cp.log"));
    cp.ready(&format!("{}/healthz", demo.url())).await;

    let mut query =
        Server::spawn(&mut device.command(PAPER_QUERY), &device.home().join("query.log"));
    let statuses = || column(&device.json("patient history"), "status");
    eventually("the query", async || (statuses() == json!(["queued"])).then_some(())).await;
    assert_eq!(query.end_with(Signal::SIGINT), Some(1));
    assert!(query.log().contains("was cancelled"), "{}", query.log());
    assert_eq!(statuses(), json!(["cancelled"]));
    assert_eq!(device.json("patient certificates"), before);
}
