//! The last release's binary and today's, as each other's command line and servers.

use std::path::PathBuf;

use serde_json::json;
use tempfile::TempDir;

use crate::support::{Run, Server, checkout, free_port, isolated};
use crate::world::{PASSWORD, PATHWAY, REPORTS, column, read_json, text};

/// Runs a demo from `servers`. The hospital and the admin use `staff`, and the patient `patient`.
async fn journey(servers: &PathBuf, staff: &PathBuf, patient: &PathBuf) {
    let (scratch, port) = (TempDir::new().unwrap(), free_port().to_string());
    let (url, path) = (format!("http://127.0.0.1:{port}"), |name| scratch.path().join(name));
    let mut demo = isolated(servers);
    demo.args(["demo", "--insecure-key-bits=512", "--port", &port, "--dir"]).arg(path("demo"));
    let mut demo = Server::spawn(&mut demo, &path("demo.log"));
    demo.ready(&format!("{url}/healthz")).await;

    // Both binaries share one home, so each also reads the sign-ins that the other wrote.
    let run = |program: &PathBuf, password: &str, line: &str| {
        let mut command = isolated(program);
        command.args(shlex::split(line).unwrap()).arg("--json").current_dir(checkout(""));
        command.env("PMED_HOME", path("home")).env("PMED_SERVER", &url);
        command.env("PMED_PASSWORD", password).run()
    };
    let as_staff = |line: &str| run(staff, PASSWORD, line).json();
    let as_patient = |line: &str| run(patient, PASSWORD, line).json();
    let admin = &read_json(path("demo/sign-ins.json").to_str().unwrap())["admin"];
    let sign_in = format!("account sign-in {}", text(&admin["username"]));
    run(staff, text(&admin["password"]), &sign_in).ok();
    as_staff("account sign-up general --role hospital --name General");
    as_staff("admin approve general");
    as_patient("account sign-up pat --role patient --name Pat");
    for (name, file) in [("Kept", PATHWAY), ("Marker", "examples/n1-probe.pattern.json")] {
        as_staff(&format!("hospital publish {file} --name {name}"));
        as_patient(&format!("patient ask {name}"));
        as_staff("hospital approve pat --days 30 --quota 5");
        as_staff("admin issue pat");
        as_patient(&format!("patient form {name}"));
    }

    std::fs::write(path("sample.fasta"), ">one\nGGATACCCCGCATTACGATTGGTGGACCTCAG\n").unwrap();
    let found = as_patient(&format!("patient query Marker '{}'", path("sample.fasta").display()));
    assert_eq!((&found["match"], &found["errors"]), (&json!(true), &json!(1)), "{found}");
    let query = format!("patient query Kept {REPORTS}");
    let answer = as_patient(&query);
    assert_eq!(column(&answer["plans"], "weight"), json!([1, 5, 10]));
    let reopened = run(servers, PASSWORD, "patient result").json();
    assert_eq!(column(&reopened["plans"], "weight"), json!([1, 5, 10]));
    assert_eq!(as_patient("patient history").as_array().unwrap().len(), 2);

    as_staff(&format!("hospital drafts save {PATHWAY}"));
    assert_eq!(run(patient, PASSWORD, "hospital drafts list").json().as_array().unwrap().len(), 1);
    let opened = run(patient, PASSWORD, "hospital open Kept").json();
    assert_eq!(opened["title"], read_json(PATHWAY)["title"]);
    for line in ["services", "requests", "certificates"] {
        as_patient(&format!("patient {line}"));
        as_staff(&format!("hospital {line}"));
    }
    for line in ["hospitals", "certificates", "audit", "status"] {
        as_staff(&format!("admin {line}"));
    }
    as_staff(&format!("admin revoke {}", text(&answer["query"]["certificate"])));
    run(patient, PASSWORD, &query).fails(1, "revoked");
}

#[tokio::test]
#[ignore = "run by scripts/compat.sh, which builds the release"]
async fn the_release_and_today_work_together() {
    let released = PathBuf::from(std::env::var_os("PMED_RELEASED").expect("PMED_RELEASED"));
    let today = PathBuf::from(env!("CARGO_BIN_EXE_pmed"));
    assert!(isolated(&released).arg("--version").run().ok().contains("+released"));
    for [servers, staff, patient] in [
        [&today, &released, &released],
        [&released, &today, &today],
        [&today, &today, &released],
        [&today, &released, &today],
    ] {
        println!("servers {servers:?}, staff {staff:?}, patient {patient:?}");
        journey(servers, staff, patient).await;
    }
}
