//! Settings that would be unsafe stop a server before it serves.

use std::fs::{self, Permissions};
use std::net::TcpListener;
use std::os::unix::fs::PermissionsExt;

use pmed::keys::{CP_FILE, CSP_FILE, KGC_FILE};
use pmed_client::api::Role;
use pmed_model::testing::gene_vectors;

use crate::people::{QUOTA, Staff, connect, expect_answer, sign_up};
use crate::site::Site;
use crate::support::{Run, pmed};

/// A port that the test holds. No server can open it to other machines, and whatever is sent to it
/// stays here.
fn taken_port() -> (TcpListener, u16) {
    let socket = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = socket.local_addr().unwrap().port();
    (socket, port)
}

/// A site whose commands end as soon as they get to the database, and an address for its CSP.
fn without_database() -> (Site, String, TcpListener) {
    let (socket, port) = taken_port();
    (Site::on("secret-password".into()), format!("http://127.0.0.1:{port}"), socket)
}

#[test]
fn plain_http_off_loopback_must_be_asked_for_by_name() {
    let (site, csp_url, socket) = without_database();
    let everywhere = format!("0.0.0.0:{}", socket.local_addr().unwrap().port());
    for role in ["cp", "csp"] {
        let serve = || if role == "cp" { site.platform(role, &csp_url) } else { site.csp() };
        for (flag, allow, other) in [
            ("--listen", "--allow-plain-http", "--allow-plain-metrics"),
            ("--metrics-listen", "--allow-plain-metrics", "--allow-plain-http"),
        ] {
            serve().args([flag, &everywhere, other]).run().fails(2, allow);
            serve().args([flag, &everywhere, allow]).run().fails(1, "cannot listen on 0.0.0.0");
        }
    }
    let listen = || {
        let mut csp = site.csp();
        csp.env("PMED_LISTEN", &everywhere);
        csp
    };
    listen().env("PMED_ALLOW_PLAIN_HTTP", "false").run().fails(2, "--allow-plain-http");
    listen().env("PMED_ALLOW_PLAIN_HTTP", "1").run().fails(1, "cannot listen");

    let plain = format!("http://{everywhere}");
    site.platform("cp", &plain).arg("--allow-plain-http").run().fails(2, "--allow-plain-csp");
    site.platform("worker", &plain).run().fails(2, "--allow-plain-csp");
    site.platform("worker", &plain).arg("--allow-plain-csp").run().fails(2, "DATABASE_URL");
}

#[test]
fn a_server_takes_only_its_own_long_private_key() {
    let (site, csp_url, _socket) = without_database();
    for (role, own, other) in
        [("cp", CP_FILE, CSP_FILE), ("worker", CP_FILE, CSP_FILE), ("csp", CSP_FILE, CP_FILE)]
    {
        let serve = |keys: &str, flags: &[&str]| {
            let mut command = pmed();
            command.args(["serve", role]).args(flags).arg("--keys").arg(site.path(keys));
            command.env("PMED_LISTEN", csp_url.trim_start_matches("http://"));
            command.env("DATABASE_URL", &site.database).env("PMED_CSP_URL", &csp_url).run()
        };
        let short = ["--allow-short-keys"];
        serve(own, &[]).fails(2, "its key has 512 bits, and a server needs at least 2048");
        serve(other, &short).fails(2, "must never hold");
        serve(KGC_FILE, &short).fails(2, "key file");
        serve("missing.key", &short).fails(2, "missing.key");
        for mode in [0o640, 0o604, 0o620] {
            fs::set_permissions(site.path(own), Permissions::from_mode(mode)).unwrap();
            serve(own, &short).fails(2, "chmod 600");
        }
        fs::set_permissions(site.path(own), Permissions::from_mode(0o400)).unwrap();
    }
}

#[test]
fn a_mistyped_setting_is_named_and_no_password_is_shown() {
    let (site, csp_url, _socket) = without_database();
    let worker = || site.platform("worker", &csp_url);
    assert!(!worker().run().fails(2, "DATABASE_URL must be").contains("secret-password"));
    assert!(!worker().arg("--help").run().ok().contains("secret-password"));
    worker().env("PMED_CSP_URL", "127.0.0.1").run().fails(2, "--csp-url");
    worker().env("PMED_LOG", "verbose").run().fails(2, "give a level");
    worker().env("PMED_RETENTION_DAYS", "0").run().fails(2, "--retention-days");
}

#[tokio::test]
async fn the_parts_of_two_ceremonies_do_not_mix() {
    let (ours, mut theirs) = (Site::new().await, Site::on(String::new()));
    let csp = theirs.start(theirs.csp(), &[]).await;
    let cp = ours.start(ours.platform("cp", &csp.url), &[]).await;
    cp.logged("only the CP of its own key ceremony").await;
    assert_eq!(cp.metric("pmed_csp_up").await, Some(0.0));

    theirs.database.clone_from(&ours.database);
    let ran = theirs.platform("worker", &csp.url).run();
    let bound = format!("belongs to the keys {}", connect(&cp.url).await.pin());
    assert!(ran.code != Some(0) && ran.stderr.contains(&bound), "{ran:?}");
}

#[tokio::test]
async fn the_paillier_engine_runs_only_if_both_servers_ask_for_it() {
    let site = Site::new().await;
    let (cp, unwilling) = site.start_both(&["--engine=paillier", "--limit-query-attempts=2"]).await;
    cp.logged("until the CSP runs with --engine paillier").await;
    let client = connect(&cp.url).await;
    let staff = Staff::enrol(&site, &client).await;
    let vector = gene_vectors().into_iter().min_by_key(|vector| vector.name.len()).unwrap();
    let (patient, _) = sign_up(&client, "patient", Role::Patient).await;
    let form = staff.certify(&patient, staff.publish("Tiny", &vector.model).await).await;
    patient.run_query(&form, &vector.input, |_| {}).await.unwrap_err();
    assert_eq!(patient.certificate(form.certificate.number).await.unwrap().remaining, QUOTA);

    let mut willing = site.csp();
    willing.env("PMED_LISTEN", &unwilling.address);
    drop(unwilling);
    let _willing = site.start(willing, &["--engine=paillier"]).await;
    let query = patient.submit(&form, &vector.input, |_| {}).await.unwrap();
    expect_answer(&patient, query.id, &vector).await;
}
