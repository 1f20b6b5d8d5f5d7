//! The cloud platform: accounts, models, certificates, queries, and the worker that runs them.

mod changes;
mod clock;
mod database;
mod error;
mod http;
mod metrics;
mod publishing;
mod settings;
mod store;
mod tokens;
mod worker;

use std::sync::Arc;

use anyhow::ensure;
use pmed_client::api::QueueStatus;
use prometheus_client::registry::Registry;
use sqlx::PgPool;
use tokio_util::sync::CancellationToken;

pub use self::clock::Clock;
pub use self::database::{connect, migrate};
pub use self::http::openapi;
pub use self::settings::{Limits, Settings};
use crate::keys::ServerKeys;
use crate::link::Link;

/// One replica. It keeps nothing that another replica needs, so any number can share a database.
#[derive(Clone)]
pub struct Cp(App);

type App = Arc<Parts>;

struct Parts {
    settings: Settings,
    keys: Arc<ServerKeys>,
    link: Link,
    pool: PgPool,
    store: store::Store,
    changes: changes::Changes,
    tokens: tokens::Tokens,
    rates: http::Rates,
    uploads: http::Uploads,
    metrics: metrics::Metrics,
    draining: CancellationToken,
}

impl Cp {
    /// The database must be migrated, and either empty or made with these keys.
    pub async fn start(
        pool: PgPool,
        keys: Arc<ServerKeys>,
        link: Link,
        settings: Settings,
    ) -> anyhow::Result<Self> {
        database::bind_to_keys(&pool, &keys.system().fingerprint()).await?;
        Ok(Self(Arc::new(Parts {
            store: store::Store::new(pool.clone(), &settings),
            changes: changes::Changes::listen(&pool).await?,
            tokens: tokens::Tokens::new(&keys.derive("access tokens"))?,
            rates: http::Rates::new(&settings.limits),
            uploads: http::Uploads::new(&settings.limits),
            metrics: metrics::Metrics::new(),
            draining: CancellationToken::new(),
            settings,
            keys,
            link,
            pool,
        })))
    }

    /// Everything under `/api`. Serve it with `ConnectInfo<SocketAddr>`, or all callers will
    /// share one address's limits.
    pub fn router(&self) -> axum::Router {
        http::router(self.0.clone())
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
        database::ping(&self.0.pool).await
    }

    pub async fn queue(&self) -> anyhow::Result<QueueStatus> {
        Ok(self.0.store.queue_status(self.0.settings.worker_silence).await?)
    }

    /// Applies the retention period now. A worker does so every few minutes.
    pub async fn sweep(&self) -> anyhow::Result<()> {
        Ok(self.0.store.sweep(self.0.settings.retention_days).await?)
    }

    pub fn register_metrics(&self, registry: &mut Registry) {
        self.0.metrics.register(registry);
    }
}

/// Keeps CPU work from holding up other requests.
async fn off_thread<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> error::Result<T> {
    tokio::task::spawn_blocking(work).await.map_err(error::Error::internal)
}
