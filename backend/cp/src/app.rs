use std::sync::Arc;

use pmed_server::keys::ServerKeys;
use sqlx::PgPool;
use tokio::sync::watch;
use tokio::time::Instant;
use tokio_util::sync::CancellationToken;

use crate::changes::Changes;
use crate::link::Link;
use crate::metrics::Metrics;
use crate::rates::Rates;
use crate::settings::Settings;
use crate::store::Store;
use crate::store::two_step::CodeKey;
use crate::tokens::Tokens;
use crate::uploads::Uploads;

/// What a replica's routes and its worker share.
pub(crate) type App = Arc<Parts>;

pub(crate) struct Parts {
    pub(crate) settings: Settings,
    pub(crate) keys: Arc<ServerKeys>,
    pub(crate) link: Link,
    pub(crate) pool: PgPool,
    pub(crate) store: Store,
    pub(crate) changes: Changes,
    pub(crate) tokens: Tokens,
    pub(crate) codes: CodeKey,
    pub(crate) rates: Rates,
    pub(crate) uploads: Uploads,
    pub(crate) metrics: Metrics,
    /// When the worker, if there is one, last got through the queue.
    pub(crate) worker_turned: watch::Sender<Option<Instant>>,
    pub(crate) draining: CancellationToken,
}
