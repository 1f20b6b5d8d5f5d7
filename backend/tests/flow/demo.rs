//! Starting, stopping and restarting the demo.

use std::fs;
use std::net::{TcpListener, TcpStream};
use std::os::unix::fs::PermissionsExt;

use chrono::Local;
use pmed::child::Signal;
use serde_json::json;
use tempfile::TempDir;

use crate::support::{Demo, Run, checkout, eventually, free_port, http, pmed};
use crate::world::{Device, PAPER_QUERY, column};

/// Asserts that the demo ends with success and leaves neither its CP nor its Postgres running.
fn assert_stops(demo: &mut Demo, signal: Signal) {
    assert_eq!(demo.server.end_with(signal), Some(0), "{}", demo.server.log());
    assert!(TcpStream::connect(("127.0.0.1", demo.port)).is_err());
    assert!(!demo.dir().join("postgres/data/postmaster.pid").exists());
}

#[tokio::test]
async fn it_finds_its_data_again_however_it_was_stopped() {
    let mut demo = Demo::start(&[]).await;
    let sign_ins = demo.dir().join("sign-ins.json");
    let kept = fs::read(&sign_ins).unwrap();
    assert_eq!(fs::metadata(&sign_ins).unwrap().permissions().mode() & 0o777, 0o600);
    let device = Device::with(&demo, &["patient"]);
    let answer = device.json(PAPER_QUERY);
    assert_eq!(column(&answer["plans"], "weight"), json!([1, 5, 10]));
    let welcome = demo.server.log();
    assert!(welcome.contains(&demo.url()) && welcome.contains(&demo.sign_in("admin").password));

    let example = |name| demo.dir().join(format!("examples/{name}.reports.json"));
    let (old, changed) = (example("asthma"), example("hypertension"));
    let fresh = fs::read(&old).unwrap();
    fs::copy(checkout("examples/asthma.reports.json"), &old).unwrap();
    let other = fs::read(checkout("testdata/format-1/hypertension.reports.json")).unwrap();
    fs::write(&changed, &other).unwrap();

    demo.command().run().fails(1, "another demo is running");
    for signal in [Signal::SIGINT, Signal::SIGKILL] {
        match signal {
            Signal::SIGKILL => demo.server.process.kill(),
            _ => assert_stops(&mut demo, signal),
        }
        demo.respawn();
        demo.ready().await;
        assert_eq!(device.json("patient result"), answer);
    }
    assert_eq!([sign_ins, old, changed].map(|path| fs::read(path).unwrap()), [kept, fresh, other]);
    assert_eq!(device.json(PAPER_QUERY)["plans"], answer["plans"]);
    assert_stops(&mut demo, Signal::SIGTERM);
}

#[tokio::test]
async fn an_interrupted_first_start_goes_on_and_is_not_healthy_until_seeded() {
    let mut demo = Demo::spawn(|command| command);
    for (sign, signal) in [
        ("postgres/password", Signal::SIGKILL),
        ("sign-ins.new.json", Signal::SIGINT),
        ("examples/gestational-diabetes.pathway.json", Signal::SIGKILL),
    ] {
        let (sign, seeded) = (demo.dir().join(sign), demo.dir().join("sign-ins.json"));
        eventually("the next stage", async || {
            assert!(demo.server.process.exited().is_none(), "{}", demo.server.log());
            (sign.exists() || seeded.exists()).then_some(())
        })
        .await;
        let health = http().get(format!("{}/healthz", demo.url())).send().await;
        assert!(health.is_ok_and(|reply| reply.status() == 503) || seeded.exists());
        demo.server.end_with(signal);
        demo.respawn();
    }
    demo.ready().await;
    let device = Device::with(&demo, &["patient", "hospital", "admin"]);
    assert_eq!(column(&device.json("admin certificates"), "status"), json!(vec!["active"; 8]));
    assert_eq!(column(&device.json("hospital services"), "version"), json!(vec![1; 8]));
    let today = json!(Local::now().date_naive());
    for name in
        ["Hypertension", "Gestational diabetes", "NEWS2", "Heart failure", "Asthma", "PHQ-9"]
    {
        let stem = demo.dir().join("examples").join(name.to_lowercase().replace(' ', "-"));
        let [pathway, reports] =
            ["pathway", "reports"].map(|kind| format!("{}.{kind}.json", stem.display()));
        let answer = device.json(&format!("patient query '{name}' '{reports}'"));
        let clear = device.json(&format!("try '{pathway}' '{reports}'"));
        assert!(answer["plans"][0].is_object() && answer["as_of"] == today, "{answer}");
        for part in ["alerts", "scores", "days_used", "plans"] {
            assert_eq!(answer[part], clear[part], "{name}");
        }
    }
}

#[test]
fn it_says_why_it_cannot_start() {
    let scratch = TempDir::new().unwrap();
    let demo = |dir: &str, port: u16| {
        let mut command = pmed();
        command.args(["demo", "--insecure-key-bits", "512", "--port", &port.to_string(), "--dir"]);
        command.arg(scratch.path().join(dir));
        command
    };
    let busy = TcpListener::bind("127.0.0.1:0").unwrap();
    demo("new", busy.local_addr().unwrap().port()).run().fails(1, "choose another with --port");
    assert!(!scratch.path().join("new").exists());

    fs::create_dir_all(scratch.path().join("project/keys")).unwrap();
    demo("project", free_port()).run().fails(2, "not a demo's folder");
    demo("new", free_port()).env("PMED_POSTGRES_BIN", scratch.path()).run().fails(1, "no initdb");
    demo("new", free_port()).env("DATABASE_URL", "nonsense").run().fails(1, "mend DATABASE_URL");
}
