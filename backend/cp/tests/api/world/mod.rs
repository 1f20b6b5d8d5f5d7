//! A whole deployment in this process, with a database of its own.

mod gate;
mod liar;
mod people;
mod raw;

use std::net::SocketAddr;
use std::sync::{Arc, LazyLock};

use axum::Router;
use chrono::TimeDelta;
use pmed_client::api::{Code, Role};
use pmed_client::{Client, ClientError, Session};
use pmed_cp::link::Link;
use pmed_cp::{Cp, Deadlines, Limits, Settings};
use pmed_crypto::KgcKey;
use pmed_server::keys::{Ceremony, ServerKeys};
use sqlx::PgPool;
use tokio::task::JoinHandle;

pub(crate) use self::gate::{Gate, Mode};
pub(crate) use self::liar::Liar;
pub(crate) use self::people::{Care, paper, paper_input, sign_up, weights};
pub(crate) use self::raw::Raw;

pub(crate) struct Keys {
    pub(crate) cp: Arc<ServerKeys>,
    pub(crate) csp: Arc<ServerKeys>,
    pub(crate) kgc: KgcKey,
}

pub(crate) static KEYS: LazyLock<Keys> = LazyLock::new(|| {
    let Ceremony { cp, csp, kgc } = Ceremony::run(512).unwrap();
    Keys { cp: Arc::new(cp), csp: Arc::new(csp), kgc }
});

/// What another CP or worker needs to join a deployment.
#[derive(Clone)]
pub(crate) struct Site {
    pub(crate) database: String,
    pub(crate) csp_url: String,
    pub(crate) settings: Settings,
    pub(crate) deadlines: Deadlines,
}

pub(crate) struct World {
    pub(crate) site: Site,
    pub(crate) url: String,
    pub(crate) cp: Cp,
    pub(crate) pool: PgPool,
    /// Between the CP and the CSP.
    pub(crate) gate: Gate,
    http: reqwest::Client,
    pub(crate) client: Client,
    pub(crate) admin: Session,
}

impl Site {
    pub(crate) async fn replica(&self) -> Cp {
        self.replica_with(KEYS.cp.clone()).await.unwrap()
    }

    pub(crate) async fn replica_with(&self, keys: Arc<ServerKeys>) -> anyhow::Result<Cp> {
        let silence = self.deadlines.database_silence();
        let pool = pmed_cp::connect_within(&self.database, 8, silence).await?;
        let link = Link::new(keys.clone(), &self.csp_url, pmed_testing::http());
        Cp::start_with(pool, keys, link, self.settings.clone(), self.deadlines).await
    }
}

impl World {
    /// There is no worker until [`Self::work`], so queries stay queued.
    pub(crate) async fn new() -> Self {
        Self::with(|_| {}).await
    }

    pub(crate) async fn with(adjust: impl FnOnce(&mut Settings)) -> Self {
        let mut settings = Settings { limits: Limits::generous(), ..Settings::default() };
        adjust(&mut settings);
        let database = pmed_testing::database().await;
        let pool = pmed_cp::connect(&database, 4).await.unwrap();
        pmed_cp::migrate(&pool).await.unwrap();
        let gate = Gate::default();
        let csp = pmed_csp::router(KEYS.csp.clone(), pmed_csp::Options { paillier: false });
        let csp_url = serve(gate.before(csp)).await;
        let site = Site { database, csp_url, settings, deadlines: Deadlines::default() };
        let cp = site.replica().await;
        let url = serve(cp.router()).await;
        let client = Client::connect(pmed_testing::http(), &url, None).await.unwrap();
        let admin = people::enrol(&client, &url, Role::Admin, "Admin").await;
        Self { site, url, cp, pool, gate, http: pmed_testing::http(), client, admin }
    }

    pub(crate) fn work(&self) -> JoinHandle<()> {
        let cp = self.cp.clone();
        tokio::spawn(async move { cp.work().await.unwrap() })
    }

    pub(crate) fn advance(&self, by: TimeDelta) {
        self.site.settings.clock.advance(by);
    }

    pub(crate) async fn execute(&self, sql: &'static str) {
        sqlx::raw_sql(sql).execute(&self.pool).await.unwrap();
    }

    pub(crate) async fn count(&self, table: &'static str) -> i64 {
        let sql = sqlx::AssertSqlSafe(format!("select count(*) from {table}"));
        sqlx::query_scalar(sql).fetch_one(&self.pool).await.unwrap()
    }
}

/// A query that has reached the CSP and waits there.
pub(crate) async fn held(world: &World, care: &Care) -> uuid::Uuid {
    world.gate.set(Mode::Held);
    let query = care.queued().await;
    world.gate.sees(1).await;
    query
}

/// Serves on loopback until the test ends.
pub(crate) async fn serve(router: Router) -> String {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    let service = router.into_make_service_with_connect_info::<SocketAddr>();
    tokio::spawn(axum::serve(listener, service).into_future());
    url
}

/// Asserts that a flow ended with this code, and returns the message.
#[track_caller]
pub(crate) fn refused<T>(outcome: Result<T, ClientError>, code: Code) -> String {
    let Err(error) = outcome else { panic!("expected {code:?}, but it succeeded") };
    assert_eq!(error.code(), Some(code), "{error}");
    error.to_string()
}

/// Asserts that a flow was stopped on the device, with these words.
#[track_caller]
pub(crate) fn bad_input<T>(outcome: Result<T, ClientError>, words: &str) {
    let error = outcome.err();
    let is_named =
        matches!(&error, Some(ClientError::Input(why)) if why.to_string().contains(words));
    assert!(is_named, "expected {words:?}: {error:?}");
}
