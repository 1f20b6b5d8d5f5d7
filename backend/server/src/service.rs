use std::time::Duration;

use anyhow::Result;
use axum::Router;

use crate::listener::Listener;
use crate::monitor::Monitor;
use crate::shutdown::Shutdown;

/// How long a worker may take to hand its unfinished jobs back, once its time to drain is up.
const HAND_BACK: Duration = Duration::from_secs(5);

/// One process, ready to serve.
pub struct Service {
    pub monitor: Monitor,
    /// None for a worker.
    pub public: Option<(Listener, Router)>,
    pub metrics: Option<Listener>,
    /// How long work under way may go on after a signal.
    pub drain: Duration,
}

impl Service {
    /// Serves until a signal, and then until the requests under way and `work` have ended.
    pub async fn run(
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
