//! News of queries that were queued or changed on any replica, by Postgres's LISTEN and NOTIFY.

use std::time::Duration;

use sqlx::PgPool;
use sqlx::postgres::PgListener;
use tokio::sync::broadcast::{self, error::RecvError};
use tokio::sync::watch;
use tokio::time::{sleep, timeout};
use tokio_util::task::AbortOnDropHandle;
use uuid::Uuid;

use crate::database;

const CHANGED: &str = "pmed_query";
const QUEUED: &str = "pmed_queue";
/// Notifications are lost while the connection is down, so watchers also look this often.
const LOOK_ANYWAY: Duration = Duration::from_secs(2);

pub(crate) struct Changes {
    news: News,
    _relay: AbortOnDropHandle<()>,
}

#[derive(Clone)]
struct News {
    changed: broadcast::Sender<Uuid>,
    queued: watch::Sender<()>,
}

pub(crate) struct Watch {
    query: Uuid,
    receiver: broadcast::Receiver<Uuid>,
}

impl Changes {
    pub(crate) async fn listen(pool: &PgPool) -> sqlx::Result<Self> {
        let news = News { changed: broadcast::Sender::new(1024), queued: watch::Sender::new(()) };
        let relay = relay(pool.clone(), subscribe(pool).await?, news.clone());
        Ok(Self { news, _relay: AbortOnDropHandle::new(tokio::spawn(relay)) })
    }

    /// Call this before reading the query, so that no change falls between the two.
    pub(crate) fn watch(&self, query: Uuid) -> Watch {
        Watch { query, receiver: self.news.changed.subscribe() }
    }

    /// Changes when there may be a query to take.
    pub(crate) fn queued(&self) -> watch::Receiver<()> {
        self.news.queued.subscribe()
    }
}

async fn subscribe(pool: &PgPool) -> sqlx::Result<PgListener> {
    let mut listener = PgListener::connect_with(pool).await?;
    listener.eager_reconnect(false);
    listener.listen_all([CHANGED, QUEUED]).await?;
    Ok(listener)
}

/// Whatever ends one listener, a new one takes its place.
async fn relay(pool: PgPool, first: PgListener, news: News) {
    let mut listener = Ok(first);
    loop {
        match async { news.pass_on(listener?).await }.await {
            Ok(()) => tracing::warn!("the database has stopped sending news"),
            Err(sqlx::Error::PoolClosed) => return,
            Err(error) => tracing::warn!(%error, "cannot listen to the database"),
        }
        sleep(Duration::from_secs(1)).await;
        listener = subscribe(&pool).await;
    }
}

impl News {
    async fn pass_on(&self, mut listener: PgListener) -> sqlx::Result<()> {
        self.queued.send_replace(());
        loop {
            match timeout(LOOK_ANYWAY, listener.try_recv()).await {
                Ok(notice) => {
                    let Some(notice) = notice? else { return Ok(()) };
                    if notice.channel() == QUEUED {
                        self.queued.send_replace(());
                    } else if let Ok(query) = notice.payload().parse() {
                        self.changed.send(query).ok();
                    }
                }
                // Only a question tells a quiet connection from a dead one, or from a standby.
                Err(_) if database::is_writable(&mut listener).await? => {}
                Err(_) => return Ok(()),
            }
        }
    }
}

impl Watch {
    /// Returns when the query may have changed.
    pub(crate) async fn next(&mut self) {
        let news = async {
            loop {
                match self.receiver.recv().await {
                    Ok(query) if query != self.query => {}
                    Ok(_) | Err(RecvError::Lagged(_)) => return,
                    Err(RecvError::Closed) => std::future::pending().await,
                }
            }
        };
        timeout(LOOK_ANYWAY, news).await.ok();
    }
}
