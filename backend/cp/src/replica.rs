use std::sync::Arc;
use std::time::Duration;

use anyhow::ensure;
use axum::extract::Request;
use axum::middleware::{Next, from_fn};
use futures_util::future::BoxFuture;
use pmed_api::QueueStatus;
use pmed_server::Dependencies;
use pmed_server::keys::ServerKeys;
use prometheus_client::metrics::gauge::ConstGauge;
use prometheus_client::registry::Registry;
use sqlx::PgPool;
use tokio::time::timeout;
use tokio_util::sync::CancellationToken;

use crate::app::{App, Parts};
use crate::link::Link;
use crate::settings::{Deadlines, Policy, Settings};
use crate::store::staff::Actor;
use crate::store::two_step::CodeKey;
use crate::{changes, database, http, metrics, overdue, rates, store, tokens, uploads, worker};

/// Within Prometheus's usual 10 s for a scrape.
const LOOK_FOR: Duration = Duration::from_secs(4);
const WEB_KEY: &str = "web files";

/// One replica. It keeps nothing that another replica needs, so any number can share a database.
#[derive(Clone)]
pub struct Cp(App);

impl Cp {
    /// The database must be migrated, and either empty or made with these keys.
    pub async fn start(
        pool: PgPool,
        keys: Arc<ServerKeys>,
        link: Link,
        settings: Settings,
    ) -> anyhow::Result<Self> {
        Self::start_with(pool, keys, link, settings, Deadlines::default()).await
    }

    /// As [`Self::start`], with other deadlines than the usual ones.
    pub async fn start_with(
        pool: PgPool,
        keys: Arc<ServerKeys>,
        link: Link,
        settings: Settings,
        deadlines: Deadlines,
    ) -> anyhow::Result<Self> {
        database::bind_to_keys(&pool, &keys.system().fingerprint()).await?;
        let app = Arc::new(Parts {
            store: store::Store::new(pool.clone(), &settings),
            changes: changes::Changes::listen(&pool).await?,
            tokens: tokens::Tokens::new(&keys.derive("access tokens"))?,
            codes: CodeKey(keys.derive("two-step codes")),
            rates: rates::Rates::new(&settings.limits),
            uploads: uploads::Uploads::new(&settings.limits),
            metrics: metrics::Metrics::new(),
            worker_turned: Default::default(),
            draining: CancellationToken::new(),
            settings,
            keys,
            link,
            pool,
        });
        tokio::spawn(overdue::watch(Arc::downgrade(&app), deadlines.query_deadline_seconds));
        Ok(Self(app))
    }

    /// Everything under `/api`. Serve it with `ConnectInfo<SocketAddr>`, or all callers will
    /// share one address's limits.
    pub fn router(&self) -> axum::Router {
        self.router_with(Policy::default())
    }

    /// As [`Self::router`], under an operator's policy.
    pub fn router_with(&self, policy: Policy) -> axum::Router {
        http::router(self.0.clone()).route_layer(from_fn(
            move |mut request: Request, next: Next| {
                request.extensions_mut().insert(policy);
                Actor::scope(next.run(request))
            },
        ))
    }

    /// Runs queries and deletes old records until [`Self::drain`]. It outlasts database outages.
    pub async fn work(&self) -> anyhow::Result<()> {
        worker::work(&self.0).await;
        Ok(())
    }

    /// Answers long polls at once and has the worker take no more jobs.
    pub fn drain(&self) {
        self.0.draining.cancel();
    }

    /// The CSP is left out: while it is down, users can still sign in and read past results.
    pub async fn ready(&self) -> anyhow::Result<()> {
        ensure!(!self.0.draining.is_cancelled(), "shutting down");
        database::ping(&self.0.pool).await?;
        let idle = self.0.worker_turned.borrow().map(|turned| turned.elapsed());
        ensure!(idle <= Some(self.0.settings.worker_silence), "the worker is taking no queries");
        Ok(())
    }

    pub async fn queue(&self) -> anyhow::Result<QueueStatus> {
        Ok(self.0.store.queue_status(self.0.settings.worker_silence).await?)
    }

    /// Applies the retention period now. A worker does so every few minutes.
    pub async fn sweep(&self) -> anyhow::Result<()> {
        Ok(self.0.store.sweep(self.0.settings.retention_days).await?)
    }

    /// Lets every replica serve this build of the web app, until four newer ones have been shared.
    pub async fn share_web_files(
        &self,
        version: &str,
        files: &[(&str, &[u8])],
    ) -> anyhow::Result<()> {
        Ok(self.0.store.share_web_files(&self.0.keys.derive(WEB_KEY), version, files).await?)
    }

    pub async fn web_file(&self, version: &str, name: &str) -> anyhow::Result<Option<Vec<u8>>> {
        Ok(self.0.store.web_file(&self.0.keys.derive(WEB_KEY), version, name).await?)
    }

    pub fn register_metrics(&self, registry: &mut Registry) {
        self.0.metrics.register(registry);
    }
}

impl Dependencies for Cp {
    fn check(&self) -> BoxFuture<'_, anyhow::Result<()>> {
        Box::pin(self.ready())
    }

    fn measure<'a>(&'a self, gauges: &'a mut Registry) -> BoxFuture<'a, ()> {
        Box::pin(look_around(self, gauges))
    }
}

/// While the database is down, the queue's gauges are left out.
async fn look_around(cp: &Cp, registry: &mut Registry) {
    let queue = async { anyhow::Ok((cp.queue().await?, cp.0.store.oldest_open_seconds().await?)) };
    let (queue, csp) =
        tokio::join!(timeout(LOOK_FOR, queue), timeout(LOOK_FOR, cp.0.link.health()));
    let queue = queue.ok().and_then(Result::ok);
    let mut gauge = |name, help, value: u32| {
        registry.register(name, help, ConstGauge::new(i64::from(value)));
    };
    gauge("csp_up", "Whether the CSP answers", matches!(csp, Ok(Ok(_))).into());
    gauge("database_up", "Whether the database answers", queue.is_some().into());
    if let Some((queue, oldest)) = queue {
        gauge("workers", "Live workers, on all machines", queue.workers);
        gauge("queries_queued", "Queries that wait for a worker", queue.queued);
        gauge("queries_running", "Queries that a worker has", queue.running);
        gauge("queue_wait_seconds", "The oldest queued query's wait", queue.longest_wait_seconds);
        gauge("oldest_query_seconds", "The age of the oldest query with no answer yet", oldest);
    }
}
