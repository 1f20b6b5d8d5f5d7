use std::io;

use tokio::signal::unix::{SignalKind, signal};
use tokio_util::sync::CancellationToken;

/// SIGTERM or Ctrl-C: the first asks for a drain, and the second for an end at once.
#[derive(Clone, Default)]
pub struct Shutdown {
    asked: CancellationToken,
    insisted: CancellationToken,
}

impl Shutdown {
    pub fn on_signals() -> io::Result<Self> {
        let mut terminate = signal(SignalKind::terminate())?;
        let mut interrupt = signal(SignalKind::interrupt())?;
        let shutdown = Self::default();
        let Self { asked, insisted } = shutdown.clone();
        tokio::spawn(async move {
            let mut next = async || {
                tokio::select! { _ = terminate.recv() => {}, _ = interrupt.recv() => {} }
            };
            next().await;
            tracing::info!("draining");
            asked.cancel();
            next().await;
            insisted.cancel();
        });
        Ok(shutdown)
    }

    pub(crate) fn is_asked(&self) -> bool {
        self.asked.is_cancelled()
    }

    pub async fn asked(&self) {
        self.asked.cancelled().await;
    }

    /// What `starting` gives, or none if a signal comes first.
    pub async fn unless_asked<T>(&self, starting: impl Future<Output = T>) -> Option<T> {
        self.asked.run_until_cancelled(starting).await
    }

    pub(crate) async fn insisted(&self) {
        self.insisted.cancelled().await;
    }
}
