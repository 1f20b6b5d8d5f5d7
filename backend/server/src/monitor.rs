//! Health, readiness and Prometheus metrics.

use std::sync::Arc;

use axum::Router;
use axum::extract::State;
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use futures_util::future::BoxFuture;
use pmed_api::Code;
use prometheus_client::encoding::text;
use prometheus_client::metrics::info::Info;
use prometheus_client::registry::Registry;

use crate::requests::{PROBES, Requests, problem, with_problems};
use crate::shutdown::Shutdown;

const PREFIX: &str = "pmed";

/// What a server needs beyond its own process. The CSP needs nothing.
pub trait Dependencies: Send + Sync {
    /// Fails while the server cannot do its work. Anyone may read the outermost message.
    fn check(&self) -> BoxFuture<'_, anyhow::Result<()>>;

    /// Adds gauges that are read afresh for each scrape.
    fn measure<'a>(&'a self, gauges: &'a mut Registry) -> BoxFuture<'a, ()>;
}

#[derive(Clone)]
pub struct Monitor {
    pub(crate) requests: Requests,
    registry: Arc<Registry>,
    shutdown: Shutdown,
    dependencies: Option<Arc<dyn Dependencies>>,
}

impl Monitor {
    /// `more` registers what else the process counts.
    pub fn new(
        role: &'static str,
        shutdown: &Shutdown,
        dependencies: Option<Arc<dyn Dependencies>>,
        more: impl FnOnce(&mut Registry),
    ) -> Self {
        let mut registry = Registry::with_prefix(PREFIX);
        let build = Info::new([("role", role), ("version", env!("CARGO_PKG_VERSION"))]);
        registry.register("build", "The process's role and release", build);
        more(&mut registry);
        let requests = Requests::new(&mut registry);
        Self { requests, registry: Arc::new(registry), shutdown: shutdown.clone(), dependencies }
    }

    pub(crate) fn probes(&self) -> Router {
        let [health, readiness] = PROBES;
        let routes = Router::new().route(health, get("ok\n")).route(readiness, get(ready));
        routes.with_state(self.clone())
    }

    /// The probes and `/metrics`, for a socket that the public cannot reach.
    pub(crate) fn private_routes(&self) -> Router {
        with_problems(self.probes().route("/metrics", get(scrape).with_state(self.clone())))
    }
}

async fn ready(State(monitor): State<Monitor>) -> Response {
    if monitor.shutdown.is_asked() {
        return problem(Code::Unavailable, "the server is shutting down");
    }
    if let Some(dependencies) = &monitor.dependencies
        && let Err(error) = dependencies.check().await
    {
        tracing::warn!(error = format!("{error:#}"), "not ready");
        return problem(Code::Unavailable, &error.to_string());
    }
    "ready\n".into_response()
}

async fn scrape(State(monitor): State<Monitor>) -> Response {
    let mut present = Registry::with_prefix(PREFIX);
    if let Some(dependencies) = &monitor.dependencies {
        dependencies.measure(&mut present).await;
    }
    let mut body = String::new();
    text::encode_registry(&mut body, &monitor.registry)
        .and_then(|()| text::encode(&mut body, &present))
        .expect("a string takes any text");
    let kind = "application/openmetrics-text; version=1.0.0; charset=utf-8";
    ([(CONTENT_TYPE, kind)], body).into_response()
}
