//! Runs a demo whose hospital has 500 sharing patients, each with a month of unread daily results.
//! `e2e/tools/inbox.ts` times its inbox.
//!
//! Usage: `full_inbox PMED DIR`. A folder that is already filled is used as it is.
//!
//! Accounts, certificates and shares are real. The servers compute only one calm, one urgent and one
//! emergency answer, which are sealed afresh for each day and written straight to the database.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use chrono::{TimeDelta, Utc};
use futures_util::{StreamExt, TryStreamExt, stream};
use pmed::child::{Signal, Tethered};
use pmed::postgres::{Cluster, Durability};
use pmed_client::api::sealed::SealedResult;
use pmed_client::api::{PREFIX, Role, SealedQuery, SignUp, SignedIn, Terms};
use pmed_client::v2::OpenedForm;
use pmed_client::{Client, Session};
use pmed_crypto::vault::{Keyring, Owner, Token, VaultKey};
use pmed_crypto::{ResultShare, SecretKey, Server, Sharing};
use pmed_model::testing::v2::{pressure, saved_patient};
use pmed_model::v2::{Input, Model};
use pmed_testing::{free_port, http};
use serde_json::{Value, json};
use sqlx::PgPool;
use uuid::Uuid;

const PATIENTS: usize = 500;
const DAYS: i64 = 30;
const CASES: [&str; 3] = ["On target", "One very low reading", "Chest pain yesterday"];

type Rows = Vec<Vec<u128>>;

#[derive(Clone)]
struct Ward {
    url: String,
    pool: PgPool,
    admin: Session,
    hospital: Session,
    model: Uuid,
}

struct Patient {
    session: Session,
    form: OpenedForm,
    result_key: SecretKey,
}

#[tokio::main]
async fn main() -> Result<()> {
    let arguments: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [pmed, dir] = &arguments[..] else { bail!("usage: full_inbox PMED DIR") };
    std::fs::create_dir_all(dir)?;
    let cluster = Cluster::start(&dir.join("postgres"), Durability::Scratch)?;
    let (database, port, folder) =
        (cluster.create_database("pmed").await?, free_port(), dir.join("demo"));
    let mut command = Command::new(pmed);
    command.args(["demo", "--insecure-key-bits", "512", "--port", &port.to_string(), "--dir"]);
    command.arg(&folder).env("DATABASE_URL", &database);
    for limit in ["SIGN_UPS", "ADDRESS_RATE", "ACCOUNT_RATE"] {
        command.env(format!("PMED_LIMIT_{limit}"), "1000000");
    }
    let (mut demo, url) =
        (Tethered::spawn(&mut command, Signal::SIGINT)?, format!("http://127.0.0.1:{port}"));
    while !http().get(format!("{url}/healthz")).send().await.is_ok_and(|it| it.status() == 200) {
        ensure!(demo.exited().is_none(), "the demo stopped");
        tokio::time::sleep(Duration::from_millis(250)).await;
    }
    let pool = PgPool::connect(&database).await?;
    let count =
        async || sqlx::query_scalar::<_, i64>("select count(*) from shares").fetch_one(&pool).await;
    if count().await? < DAYS {
        fill(url, pool.clone(), &folder).await?;
    }
    println!("{} shares. Measure with PMED_DEMO={}", count().await?, folder.display());
    Ok(tokio::signal::ctrl_c().await?)
}

async fn fill(url: String, pool: PgPool, folder: &Path) -> Result<()> {
    let client = Client::connect(http(), &url, None).await?;
    let sign_ins: Value = serde_json::from_slice(&std::fs::read(folder.join("sign-ins.json"))?)?;
    let sign_in = |role: &str| {
        let field = |name: &str| sign_ins[role][name].as_str().unwrap_or_default();
        client.sign_in(field("username"), field("password"))
    };
    let (admin, hospital) = (sign_in("admin").await?, sign_in("hospital").await?);
    let pathway = Model::Pathway(pressure());
    let model = hospital.v2().publish("Blood pressure", &pathway, None, |_| {}).await?.id;
    let ward = Ward { url, pool, admin, hospital, model };
    let (template, answers) = ward.real_answers().await?;
    let month = |number| {
        let (ward, answers) = (ward.clone(), answers.clone());
        async move { tokio::spawn(async move { ward.month(number, template, &answers).await }).await? }
    };
    stream::iter(0..PATIENTS).map(month).buffer_unordered(4).try_collect::<()>().await?;
    sqlx::raw_sql("vacuum analyze").execute(&ward.pool).await?;
    Ok(())
}

impl Ward {
    /// Its secrets are random keys, which saves stretching a password.
    async fn enrol(&self, username: String, name: String) -> Result<Patient> {
        let (client, keys) =
            (self.admin.client(), Keyring { user: SecretKey::generate(), kgc: None });
        let owner = Owner { system: &client.pin(), username: &username };
        let [password, recovery] =
            [(); 2].map(|()| VaultKey::from_session(owner, &Token::generate()).lock(&keys));
        let (role, username) = (Role::Patient, username.clone());
        let new = SignUp { username, name, role, password, recovery, kgc_proof: None };
        let reply = http().post(format!("{}{PREFIX}/accounts", self.url)).json(&new).send().await?;
        let SignedIn { access, refresh_token, .. } = reply.json().await?;
        let vault = VaultKey::from_session(owner, &access.storage_key).seal(&keys);
        let saved =
            serde_json::from_value(json!({ "refresh_token": refresh_token, "vault": vault }))?;
        let session = client.restore(&saved).await?;
        let request = session.ask(self.model).await?.id;
        self.hospital.approve(request, Terms::for_days(90, 99)).await?;
        let form = session.v2().open_form(self.admin.issue(request).await?.number).await?;
        Ok(Patient { session, form, result_key: keys.user.child("results").child(request) })
    }

    /// A query to copy, and the rows of each of [`CASES`].
    async fn real_answers(&self) -> Result<(Uuid, Vec<Rows>)> {
        let Patient { session, form, result_key } =
            self.enrol("first".into(), "First".into()).await?;
        let (mut id, mut answers) = (Uuid::nil(), Vec::new());
        for case in CASES {
            id = session.v2().run_query(&form, &saved_patient(case), |_| {}).await?.query.id;
            let call = http().get(format!("{}{PREFIX}/queries/{id}/result", self.url));
            let call =
                call.bearer_auth(session.access_token().await?).header("pathway-format", "2");
            let sealed: SealedQuery = call.send().await?.json().await?;
            answers.push(sealed.result.context("no result")?.open(&result_key, id)?.to_vec());
        }
        Ok((id, answers))
    }

    /// One patient in 50 has an emergency on one day, and one in 10 an urgent alert.
    async fn month(&self, number: usize, template: Uuid, answers: &[Rows]) -> Result<()> {
        let Patient { session, form, result_key } =
            self.enrol(format!("patient-{number}"), format!("Patient {number}")).await?;
        let (certificate, public) =
            (&form.certificate, result_key.public(&session.client().system().keys.paillier));
        session.share(certificate).await?;
        let hospital_key = form.hospital_key.as_ref().context("no hospital key")?;
        let (_, inbox_key) =
            session.inbox_key(certificate.service.hospital.id, hospital_key).await?;
        for ago in 0..DAYS {
            let case = match (number / 10) as i64 % DAYS == ago {
                true if number.is_multiple_of(50) => 2,
                true if number % 10 == 1 => 1,
                _ => 0,
            };
            let (id, at) = (Uuid::new_v4(), Utc::now() - TimeDelta::days(ago));
            let Input::Reports(mut question) = saved_patient(CASES[case]) else {
                bail!("no reports")
            };
            for (age, report) in (0..).zip(question.reports.reports.iter_mut().rev()) {
                report.date = at.date_naive() - TimeDelta::days(age);
            }
            question.today = at.date_naive();
            let input =
                session.v2().seal_submission(id, &form, &Input::Reports(question), |_| {})?.input;
            let zeros = answers[case].iter().map(|row| vec![0; row.len()]).collect();
            let seal = |rows: Rows, from| {
                ResultShare { attempt: id, sharing: Sharing::Xor, rows: rows.into() }
                    .seal(&public, id, from)
            };
            let result = SealedResult {
                cp: seal(zeros, Server::Cp)?,
                csp: seal(answers[case].clone(), Server::Csp)?,
            };
            let share =
                session.seal_share(id, certificate.request, &input, &result, inbox_key.clone())?;
            let own = json!({ "id": id, "patient": certificate.patient.id, "request": certificate.request,
                "certificate": certificate.number, "submitted_at": at, "ended_at": at, "input": "" });
            let copy = "insert into queries select copy.* from queries q, jsonb_populate_record(q, $2) copy
                        where q.id = $1";
            sqlx::query(copy).bind(template).bind(own).execute(&self.pool).await?;
            let arrive = "update shares set inbox_key = $2, head = $3, body = $4, arrived_at = $5 where query = $1";
            let arrive =
                sqlx::query(arrive).bind(id).bind(inbox_key.as_ref()).bind(&share.head[..]);
            arrive.bind(&share.body[..]).bind(at).execute(&self.pool).await?;
        }
        Ok(())
    }
}
