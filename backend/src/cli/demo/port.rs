//! Holding the demo's port while it starts.

use std::io::ErrorKind;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use axum::Router;
use axum::http::StatusCode;
use axum::http::header::{CONNECTION, REFRESH, RETRY_AFTER};
use tokio::net::TcpListener;
use tokio_util::task::AbortOnDropHandle;

/// A port that answers everything with 503 until it is released.
pub(super) struct Reserved {
    pub(super) number: u16,
    server: AbortOnDropHandle<std::io::Result<()>>,
}

impl Reserved {
    /// Waits for `patience` if the port is busy.
    pub(super) async fn bind(port: u16, patience: Duration) -> Result<Self> {
        let port = if port == 0 { crate::child::free_port()? } else { port };
        let headers = [(CONNECTION, "close"), (RETRY_AFTER, "1"), (REFRESH, "1")];
        let starting = (StatusCode::SERVICE_UNAVAILABLE, headers, "P-Med is starting.\n");
        let server = axum::serve(listen(port, patience).await?, Router::new().fallback(starting));
        let server = AbortOnDropHandle::new(tokio::spawn(server.into_future()));
        Ok(Self { number: port, server })
    }

    /// Frees the port and returns its number.
    pub(super) async fn release(self) -> u16 {
        self.server.abort();
        let _ = self.server.await;
        self.number
    }
}

async fn listen(port: u16, patience: Duration) -> Result<TcpListener> {
    let deadline = Instant::now() + patience;
    loop {
        match TcpListener::bind(("127.0.0.1", port)).await {
            Err(error) if error.kind() == ErrorKind::AddrInUse => ensure!(
                Instant::now() < deadline,
                "port {port} is in use; stop what uses it, or choose another with --port"
            ),
            other => return other.with_context(|| format!("cannot use port {port}")),
        }
        tokio::time::sleep(Duration::from_millis(100)).await;
    }
}
