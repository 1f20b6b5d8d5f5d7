//! Requests generated from the OpenAPI document get no 5xx, whoever sends them.

use std::process::Command;

use pmed_client::Draft;
use pmed_client::api::PREFIX;

use crate::people::{Clinic, connect, paper};
use crate::site::Site;

/// The limits that would turn most of the requests away unread.
const RAISED: [&str; 4] = [
    "--limit-address-rate=10000000",
    "--limit-account-rate=10000000",
    "--limit-sign-ups=10000000",
    "--limit-sign-in-attempts=10000000",
];

#[tokio::test(flavor = "multi_thread")]
#[ignore = "takes minutes and needs schemathesis: make schemathesis"]
async fn no_role_can_cause_a_server_error() {
    let site = Site::new().await;
    let (cp, _csp) = site.start_both(&RAISED).await;
    let clinic = Clinic::open(&site, &connect(&cp.url).await).await;
    clinic.expect_answer(clinic.submit().await).await;
    let Clinic { staff, patient, .. } = &clinic;
    staff.hospital.save_draft(&Draft::new(paper().model)).await.unwrap();

    // The admin comes last, since it may suspend the hospital.
    for session in [None, Some(patient), Some(&staff.hospital), Some(&staff.admin)] {
        let mut run = Command::new("schemathesis");
        run.current_dir(site.dir.path()).env("no_proxy", "*");
        run.args(["run", &format!("{}{PREFIX}/openapi.json", cp.url), "--url", &cp.url]);
        run.args(["--checks=not_a_server_error,response_schema_conformance", "--max-redirects=0"]);
        run.args([
            "--seed=1",
            "--max-examples=25",
            "--max-time=120",
            "--suppress-health-check=all",
        ]);
        run.args(["--warnings=off", "--exclude-path", &format!("{PREFIX}/sessions/current")]);
        if let Some(session) = session {
            let token = session.access_token().await.unwrap();
            run.args(["--header", &format!("Authorization: Bearer {token}")]);
        }
        println!("as {:?}", session.map(|session| session.account().role));
        let status = run.status().expect("schemathesis is on the PATH");
        let log = cp.log();
        let errors: Vec<_> =
            log.lines().filter(|line| line.contains(r#""level":"ERROR""#)).collect();
        assert!(status.success() && errors.is_empty(), "{errors:#?}");
        if let Some(session) = session {
            session.reload_account().await.expect("the run did not sign itself out");
        }
    }
    let log = cp.log();
    let answered = |status: &str| log.matches(&format!(r#""status":{status}"#)).count();
    println!(
        "{} requests: {} got 2xx, and {} got 401",
        answered(""),
        answered("2"),
        answered("401")
    );
    assert_eq!(answered("5"), 0);
}
