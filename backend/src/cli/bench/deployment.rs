//! The demo's CP, worker and CSP, on a Postgres that the benchmark can reach, with patients.

use anyhow::Result;
use pmed_client::api::{Role, Terms};
use pmed_client::v2::OpenedForm;
use pmed_client::{Client, NewAccount, Session, generate_passphrase};
use pmed_local::daemon::Daemon;
use pmed_server::blocking;
use tempfile::TempDir;

use super::workloads::Workload;
use crate::child::free_port;
use crate::cli::demo::SignIns;
use crate::cli::portal::http_client;
use crate::postgres::{Cluster, Durability};

pub(super) type Patient = (Session, OpenedForm);

pub(super) struct Platform {
    /// Each is certified for the workload.
    pub(super) patients: Vec<Patient>,
    pub(super) database: String,
    /// In the order in which they stop.
    _running: (Daemon, Cluster, TempDir),
}

impl Platform {
    pub(super) async fn start(key_bits: usize, workload: &Workload, count: usize) -> Result<Self> {
        let port = free_port()?.to_string();
        let dir = tempfile::tempdir()?;
        let folder = dir.path().join("postgres");
        let postgres = blocking(move || Cluster::start(&folder, Durability::Durable)).await?;
        let database = postgres.create_database("pmed").await?;
        let mut command = Daemon::command(std::env::current_exe()?, &[]);
        command.current_dir(&dir).args(["demo", "--dir", "demo", "--port", &port]);
        command.args(["--insecure-key-bits", &key_bits.to_string()]);
        command.env("PMED_LIMIT_ADDRESS_RATE", "1000000").env("PMED_LIMIT_ACCOUNT_RATE", "1000000");
        command.env("DATABASE_URL", &database);
        let mut demo = Daemon::spawn("demo", &mut command, &dir.path().join("log"))?;
        let url = format!("http://127.0.0.1:{port}");
        let http = http_client(&url.parse()?, None)?;
        let client =
            demo.wait_for(async || Client::connect(http.clone(), &url, None).await.ok()).await?;
        let sign_ins: SignIns =
            serde_json::from_slice(&std::fs::read(dir.path().join("demo/sign-ins.json"))?)?;
        let hospital =
            client.sign_in(&sign_ins.hospital.username, &sign_ins.hospital.password).await?;
        let admin = client.sign_in(&sign_ins.admin.username, &sign_ins.admin.password).await?;
        let model = hospital.v2().publish("Benchmark", &workload.model, None, |_| ()).await?.id;

        let mut patients = Vec::new();
        for number in 0..count {
            let username = format!("bench{number}");
            let account = NewAccount {
                name: username.clone(),
                username,
                role: Role::Patient,
                password: generate_passphrase(),
            };
            let (session, _) = client.sign_up(&account).await?;
            let request =
                hospital.approve(session.ask(model).await?.id, Terms::for_days(2, 10_000)).await?;
            let form = session.v2().open_form(admin.issue(request.id).await?.number).await?;
            patients.push((session, form));
        }
        Ok(Self { patients, database, _running: (demo, postgres, dir) })
    }
}
