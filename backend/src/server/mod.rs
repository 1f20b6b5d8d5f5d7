//! What turns the CP's and the CSP's routes into a service: sockets, TLS, probes, metrics and logs.

mod connections;
mod listener;
pub(crate) mod logging;
mod monitor;
mod requests;
mod shutdown;
mod tls;

use std::time::Duration;

use anyhow::Result;
use axum::Router;

pub(crate) use self::connections::{Caps, subscriber};
pub(crate) use self::listener::Listener;
pub(crate) use self::monitor::Monitor;
pub(crate) use self::shutdown::Shutdown;
pub(crate) use self::tls::Tls;

/// How long a worker may take to hand its unfinished jobs back, once its time to drain is up.
const HAND_BACK: Duration = Duration::from_secs(5);

/// One process, ready to serve.
pub(crate) struct Service {
    pub(crate) monitor: Monitor,
    /// None for a worker.
    pub(crate) public: Option<(Listener, Router)>,
    pub(crate) metrics: Option<Listener>,
    /// How long work under way may go on after a signal.
    pub(crate) drain: Duration,
}

impl Service {
    /// Serves until a signal, and then until the requests under way and `work` have ended.
    pub(crate) async fn run(
        self,
        shutdown: &Shutdown,
        work: impl Future<Output = Result<()>>,
    ) -> Result<()> {
        let Self { monitor, public, metrics, drain } = self;
        let public = async {
            let Some((listener, routes)) = public else { return Ok(()) };
            let routes = monitor.requests.watch(routes.merge(monitor.probes()));
            listener.serve(routes, shutdown.asked()).await
        };
        // It stays open while the rest drains, so that the probes tell the truth to the end.
        let metrics = async {
            let Some(listener) = metrics else { return std::future::pending().await };
            listener.serve(monitor.private_routes(), std::future::pending()).await
        };
        let out_of_time = async {
            shutdown.asked().await;
            tokio::time::sleep(drain + HAND_BACK).await;
        };
        tokio::select! {
            drained = async { tokio::try_join!(public, work) } => drained.map(|_| ())?,
            failed = metrics => failed?,
            () = out_of_time => tracing::warn!("the time to drain is up; dropping what is left"),
            () = shutdown.insisted() => tracing::warn!("a second signal; dropping what is left"),
        }
        tracing::info!("stopped");
        Ok(())
    }
}
