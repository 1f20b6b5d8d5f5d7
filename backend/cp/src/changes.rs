//! News of queries that changed on any replica, by Postgres's LISTEN and NOTIFY.

use std::time::Duration;

use sqlx::PgPool;
use sqlx::postgres::PgListener;
use tokio::sync::broadcast::{self, error::RecvError};
use tokio_util::task::AbortOnDropHandle;
use uuid::Uuid;

const CHANNEL: &str = "pmed_query";
/// Notifications are lost while the connection is down, so watchers also look this often.
const LOOK_ANYWAY: Duration = Duration::from_secs(2);

pub(crate) struct Changes {
    sender: broadcast::Sender<Uuid>,
    _relay: AbortOnDropHandle<()>,
}

pub(crate) struct Watch {
    query: Uuid,
    receiver: broadcast::Receiver<Uuid>,
}

impl Changes {
    pub(crate) async fn listen(pool: &PgPool) -> sqlx::Result<Self> {
        let mut listener = PgListener::connect_with(pool).await?;
        listener.listen(CHANNEL).await?;
        let sender = broadcast::Sender::new(1024);
        let relay = AbortOnDropHandle::new(tokio::spawn(relay(listener, sender.clone())));
        Ok(Self { sender, _relay: relay })
    }

    /// Call this before reading the query, so that no change falls between the two.
    pub(crate) fn watch(&self, query: Uuid) -> Watch {
        Watch { query, receiver: self.sender.subscribe() }
    }
}

async fn relay(mut listener: PgListener, sender: broadcast::Sender<Uuid>) {
    loop {
        // The listener connects again by itself on the next call.
        match listener.recv().await {
            Ok(notice) => {
                if let Ok(query) = notice.payload().parse() {
                    sender.send(query).ok();
                }
            }
            Err(sqlx::Error::PoolClosed) => return,
            Err(error) => {
                tracing::warn!(%error, "cannot listen to the database");
                tokio::time::sleep(Duration::from_secs(1)).await;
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
        tokio::time::timeout(LOOK_ANYWAY, news).await.ok();
    }
}
