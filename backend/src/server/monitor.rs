//! Health, readiness and Prometheus metrics.

use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::extract::State;
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use pmed_client::api::Code;
use prometheus_client::encoding::text;
use prometheus_client::metrics::gauge::ConstGauge;
use prometheus_client::metrics::info::Info;
use prometheus_client::registry::Registry;

use super::Shutdown;
use super::requests::{Requests, problem, with_problems};
use crate::cp::Cp;
use crate::link::Link;

pub(super) const PROBES: [&str; 2] = ["/healthz", "/readyz"];
const PREFIX: &str = "pmed";
/// Within Prometheus's usual 10 s for a scrape.
const LOOK_FOR: Duration = Duration::from_secs(4);

#[derive(Clone)]
pub(crate) struct Monitor {
    pub(super) requests: Requests,
    registry: Arc<Registry>,
    shutdown: Shutdown,
    /// None on the CSP, which depends on nothing.
    cp: Option<(Cp, Link)>,
}

impl Monitor {
    /// `more` registers what else the process counts.
    pub(crate) fn new(
        role: &'static str,
        shutdown: &Shutdown,
        cp: Option<(Cp, Link)>,
        more: impl FnOnce(&mut Registry),
    ) -> Self {
        let mut registry = Registry::with_prefix(PREFIX);
        let build = Info::new([("role", role), ("version", env!("CARGO_PKG_VERSION"))]);
        registry.register("build", "The process's role and release", build);
        if let Some((cp, _)) = &cp {
            cp.register_metrics(&mut registry);
        }
        more(&mut registry);
        let requests = Requests::new(&mut registry);
        Self { requests, registry: Arc::new(registry), shutdown: shutdown.clone(), cp }
    }

    pub(super) fn probes(&self) -> Router {
        let [health, readiness] = PROBES;
        let routes = Router::new().route(health, get("ok\n")).route(readiness, get(ready));
        routes.with_state(self.clone())
    }

    /// The probes and `/metrics`, for a socket that the public cannot reach.
    pub(super) fn private_routes(&self) -> Router {
        with_problems(self.probes().route("/metrics", get(scrape).with_state(self.clone())))
    }
}

async fn ready(State(monitor): State<Monitor>) -> Response {
    if monitor.shutdown.is_asked() {
        return problem(Code::Unavailable, "the server is shutting down");
    }
    if let Some((cp, _)) = &monitor.cp
        && let Err(error) = cp.ready().await
    {
        tracing::warn!(error = format!("{error:#}"), "not ready");
        return problem(Code::Unavailable, "the database cannot be reached");
    }
    "ready\n".into_response()
}

async fn scrape(State(monitor): State<Monitor>) -> Response {
    let present = match &monitor.cp {
        Some((cp, link)) => look_around(cp, link).await,
        None => Registry::default(),
    };
    let mut body = String::new();
    text::encode_registry(&mut body, &monitor.registry)
        .and_then(|()| text::encode(&mut body, &present))
        .expect("a string takes any text");
    let kind = "application/openmetrics-text; version=1.0.0; charset=utf-8";
    ([(CONTENT_TYPE, kind)], body).into_response()
}

/// Read afresh for each scrape. While the database is down, the queue's gauges are left out.
async fn look_around(cp: &Cp, link: &Link) -> Registry {
    use tokio::time::timeout;
    let (queue, csp) =
        tokio::join!(timeout(LOOK_FOR, cp.queue()), timeout(LOOK_FOR, link.health()));
    let queue = queue.ok().and_then(Result::ok);
    let mut registry = Registry::with_prefix(PREFIX);
    let mut gauge = |name, help, value: u32| {
        registry.register(name, help, ConstGauge::new(i64::from(value)));
    };
    gauge("csp_up", "Whether the CSP answers", matches!(csp, Ok(Ok(_))).into());
    gauge("database_up", "Whether the database answers", queue.is_some().into());
    if let Some(queue) = queue {
        gauge("workers", "Live workers, on all machines", queue.workers);
        gauge("queries_queued", "Queries that wait for a worker", queue.queued);
        gauge("queries_running", "Queries that a worker has", queue.running);
        gauge("queue_wait_seconds", "The oldest queued query's wait", queue.longest_wait_seconds);
    }
    registry
}
