//! A program written against the pmed library 0.1.0.
#![allow(warnings, clippy::all)]

#[macro_use]
#[path = "checks.rs"]
mod checks;

use std::error::Error;
use std::fmt::Debug;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, ExitStatus};
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use chrono::{DateTime, TimeDelta, Utc};
use pmed::child::{self, Signal, Tethered};
use pmed::cp::{self, Clock, Cp, Limits, Settings};
use pmed::csp::{self, Options};
use pmed::keys::{self, Ceremony, Role, ServerKeys, ShortKeys};
use pmed::link::{Converted, CspStatus, Job, Link, LinkError, ModelRef, Progress, Stats};
use pmed::postgres::{Cluster, Durability, Installation};
use pmed::trial::{LocalCsp, Prepared, Sealed, Trial};
use pmed::{cli, web};
use pmed_client::api::{Engine, Problem, QueueStatus};
use pmed_client::sealing::{EncryptedQuery, SealedResult};
use pmed_crypto::{Bytes, CertificateError, Claims, KgcKey, Packed, SymmetricKey, SystemKeys};
use pmed_engine::EngineError;
use pmed_model::{Answer, Input, InputError, Model, ModelShape};
use serde::Serialize;
use serde::de::DeserializeOwned;
use sqlx::PgPool;
use uuid::Uuid;

use self::checks::*;

structs! {
    Limits { body_kib: u32, query_kib: u32, draft_kib: u32, model_kib: u32, upload_seconds: u32,
        uploads: u32, receiving_kib: u32, address_rate: u32, account_rate: u32, sign_ups: u32,
        sign_in_attempts: u32, drafts: u32, models: u32, publications: u32, waiting_requests: u32,
        open_queries: u32, daily_queries: u32, queue: u32, query_attempts: u32, round_seconds: u32 }
    Settings { engine: Engine, demo: bool, retention_days: u32, worker_concurrency: usize,
        trusted_proxies: usize, worker_silence: Duration, drain_grace: Duration, limits: Limits,
        clock: Clock }
    Options { paillier: bool }
    Ceremony { cp: ServerKeys, csp: ServerKeys, kgc: KgcKey }
    CspStatus { version: String, paillier: bool }
    ModelRef { model: Uuid, version: u32 }
    Converted { paths: Option<usize>, cp: Bytes, csp: Bytes }
    Job { id: Uuid, certificate: String, model: ModelRef, shape: ModelShape, numbers: Packed,
        converted: Converted, query: EncryptedQuery, engine: Engine }
    Stats { seconds: f64, messages: Vec<u64>, phases: Vec<(&'static str, f64)>, decryptions: u64,
        and_gates: u64 }
}

fields! {
    LocalCsp { url: String }
    Prepared { job: Job, claims: Claims }
}

enums! {
    ShortKeys { Refuse, Allow }
    LinkError { Input(InputError), Certificate(CertificateError), Unreachable(String),
        Refused(Problem), Engine(EngineError) }
    Durability { Durable, Scratch }
}

calls! {
    Tethered::spawn(&mut Command, Signal) -> io::Result<Tethered>;
    Tethered::pid(&Tethered) -> u32;
    Tethered::exited(&mut Tethered) -> Option<ExitStatus>;
    Tethered::signal(&mut Tethered, Signal) -> ();
    Tethered::wait(&mut Tethered, Duration) -> Option<ExitStatus>;
    Tethered::stop(&mut Tethered) -> ();
    Tethered::kill(&mut Tethered) -> ();
    child::free_port() -> io::Result<u16>;
    child::log_tail(&Path) -> String;
    cli::run() -> ExitCode;
    cli::install_tls_provider() -> ();
    Cp::router(&Cp) -> Router;
    Cp::drain(&Cp) -> ();
    Cp::register_metrics(&Cp, _) -> ();
    Limits::generous() -> Limits;
    Clock::now(&Clock) -> DateTime<Utc>;
    Clock::advance(&Clock, TimeDelta) -> ();
    csp::router(Arc<ServerKeys>, Options) -> Router;
    Ceremony::run(usize) -> anyhow::Result<Ceremony>;
    Ceremony::save(&Ceremony, &Path) -> anyhow::Result<()>;
    Ceremony::load(&Path, ShortKeys) -> anyhow::Result<Ceremony>;
    ServerKeys::load(&Path, Role, ShortKeys) -> anyhow::Result<ServerKeys>;
    ServerKeys::save(&ServerKeys, &Path) -> anyhow::Result<()>;
    ServerKeys::system(&ServerKeys) -> &SystemKeys;
    ServerKeys::derive(&ServerKeys, &str) -> SymmetricKey;
    keys::load_kgc(&Path) -> anyhow::Result<KgcKey>;
    keys::write_private(&Path, &[u8]) -> anyhow::Result<()>;
    LinkError::is_transient(&LinkError) -> bool;
    Link::new(Arc<ServerKeys>, &str, reqwest::Client) -> Link;
    Link::with_patience(Link, Duration) -> Link;
    Stats::rounds(&Stats) -> usize;
    Stats::bytes(&Stats) -> u64;
    Installation::find(Option<u32>) -> anyhow::Result<Installation>;
    Installation::program(&Installation, &str) -> PathBuf;
    Cluster::start(&Path, Durability) -> anyhow::Result<Cluster>;
    Cluster::url(&Cluster, &str) -> String;
    Cluster::program(&Cluster, &str) -> PathBuf;
    Cluster::log_path(&Cluster) -> PathBuf;
    Cluster::is_running(&mut Cluster) -> bool;
    Cluster::stop(&mut Cluster) -> ();
    Cluster::kill(&mut Cluster) -> ();
    Cluster::restart(&mut Cluster) -> anyhow::Result<()>;
    Trial::against(&str, ServerKeys, KgcKey) -> anyhow::Result<Trial>;
    Trial::link(&Trial) -> &Link;
    Prepared::open(&Prepared, &Sealed, &SealedResult) -> anyhow::Result<Answer>;
}

awaits! {
    Cp::start(PgPool, Arc<ServerKeys>, Link, Settings) -> anyhow::Result<Cp>;
    Cp::work(&Cp) -> anyhow::Result<()>;
    Cp::ready(&Cp) -> anyhow::Result<()>;
    Cp::queue(&Cp) -> anyhow::Result<QueueStatus>;
    Cp::sweep(&Cp) -> anyhow::Result<()>;
    cp::connect(&str, u32) -> anyhow::Result<PgPool>;
    cp::migrate(&PgPool) -> anyhow::Result<()>;
    Link::health(&Link) -> Result<CspStatus, LinkError>;
    Link::query(&Link, Job, Progress) -> Result<(SealedResult, Stats), LinkError>;
    Link::publish(&Link, ModelRef, &ModelShape, &Packed) -> Result<Converted, LinkError>;
    Cluster::create_database(&Cluster, &str) -> anyhow::Result<String>;
    LocalCsp::serve(Router) -> anyhow::Result<LocalCsp>;
    Trial::start(Ceremony) -> anyhow::Result<Trial>;
    Trial::seal(&Trial, &Model) -> anyhow::Result<Sealed>;
    Trial::publish(&Trial, &Sealed) -> anyhow::Result<Converted>;
    Trial::prepare(&Trial, &Sealed, &Converted, &Input, Engine) -> anyhow::Result<Prepared>;
    Trial::run(&Trial, &Model, &Input, Engine, Progress) -> anyhow::Result<(Answer, Stats)>;
}

constants! {
    &str: keys::CP_FILE, keys::CSP_FILE, keys::KGC_FILE;
}

traits! {
    [Clone] (Cp, Job, Link)
    [Clone + Debug] (Settings, Installation)
    [Clone + Debug + Default] (Clock, Stats)
    [Clone + Debug + Serialize + DeserializeOwned] (CspStatus, Converted)
    [Copy + Debug + Default] (Options)
    [Copy + Debug + Eq] (ShortKeys, Durability)
    [Copy + Debug + Eq + Serialize + DeserializeOwned] (ModelRef)
    [Debug] (Tethered, Cluster)
    [Debug + Error] (LinkError)
}

const _: fn() = || _ = (cp::openapi().to_json(), child::poll(Duration::ZERO, || Some(())));
