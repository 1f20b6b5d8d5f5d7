//! What surrounds every request: its log line, its metrics, and an answer when no handler gives one.

use std::time::Instant;

use axum::Router;
use axum::extract::{MatchedPath, Request, State};
use axum::http::Method;
use axum::middleware::{self, Next};
use axum::response::Response;
use pmed_api::{Code, Problem};
use prometheus_client::encoding::EncodeLabelSet;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::Registry;
use tower_http::catch_panic::CatchPanicLayer;

pub(crate) const PROBES: [&str; 2] = ["/healthz", "/readyz"];

/// Only words of ours: an address, a path or a query string could identify someone, and a label
/// that callers choose could fill the memory.
#[derive(Clone, Debug, PartialEq, Eq, Hash, EncodeLabelSet)]
struct Outcome {
    method: String,
    route: String,
    status: u16,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, EncodeLabelSet)]
struct Route {
    route: String,
}

#[derive(Clone)]
pub(crate) struct Requests {
    outcomes: Family<Outcome, Counter>,
    seconds: Family<Route, Histogram>,
}

impl Requests {
    pub(crate) fn new(registry: &mut Registry) -> Self {
        let histogram: fn() -> Histogram = || Histogram::new(exponential_buckets(0.005, 3.0, 10));
        let (outcomes, seconds) = (Family::default(), Family::new_with_constructor(histogram));
        registry.register("http_requests", "Requests answered", outcomes.clone());
        registry.register("http_request_seconds", "Time to answer a request", seconds.clone());
        Self { outcomes, seconds }
    }

    pub(crate) fn watch(&self, routes: Router) -> Router {
        with_problems(routes).layer(middleware::from_fn_with_state(self.clone(), record))
    }
}

pub(crate) fn problem(code: Code, detail: &str) -> Response {
    crate::problem::response(Problem::new(code, detail))
}

/// Answers a panic, and a refusal that a library made in its own words, with a problem document.
pub(crate) fn with_problems(routes: Router) -> Router {
    let panicked = |_| problem(Code::Internal, "the server failed; its log has the cause");
    routes.layer(middleware::map_response(reword)).layer(CatchPanicLayer::custom(panicked))
}

async fn reword(response: Response) -> Response {
    use axum::http::header::{ALLOW, CONTENT_TYPE};
    let kind = response.headers().get(CONTENT_TYPE);
    if kind.is_some_and(|kind| kind == "application/problem+json") {
        return response;
    }
    let (code, usual) = match response.status().as_u16() {
        400 => (Code::Invalid, "the request is malformed"),
        404 => (Code::NotFound, "there is nothing at this address"),
        405 => (Code::MethodNotAllowed, "the route has no such method"),
        413 => (Code::TooLarge, "the request is too large"),
        _ => return response,
    };
    let (head, body) = response.into_parts();
    let said = axum::body::to_bytes(body, 1024).await.unwrap_or_default();
    let said = str::from_utf8(&said).ok().map(str::trim).filter(|said| !said.is_empty());
    let mut reworded = problem(code, said.unwrap_or(usual));
    reworded.headers_mut().extend(head.headers.get(ALLOW).map(|methods| (ALLOW, methods.clone())));
    reworded
}

async fn record(State(requests): State<Requests>, request: Request, next: Next) -> Response {
    const KNOWN: [Method; 6] =
        [Method::GET, Method::HEAD, Method::POST, Method::PUT, Method::PATCH, Method::DELETE];
    let method = KNOWN.iter().find(|known| *known == request.method()).map(ToString::to_string);
    let method = method.unwrap_or_else(|| "other".into());
    let route = request.extensions().get().map_or("other", MatchedPath::as_str).to_owned();
    let started = Instant::now();
    let response = next.run(request).await;
    let (status, took) = (response.status().as_u16(), started.elapsed());
    let milliseconds = took.as_millis() as u64;
    if PROBES.contains(&route.as_str()) {
        tracing::debug!(method, route, status, milliseconds, "answered");
    } else {
        tracing::info!(method, route, status, milliseconds, "answered");
    }
    requests.seconds.get_or_create(&Route { route: route.clone() }).observe(took.as_secs_f64());
    requests.outcomes.get_or_create(&Outcome { method, route, status }).inc();
    response
}

#[cfg(test)]
mod tests {
    use axum::body::{Body, to_bytes};
    use axum::routing::get;
    use tower::Service;

    use super::*;

    #[tokio::test]
    async fn a_panic_is_a_problem_that_does_not_quote_it() {
        let fail = get(async |method: Method| assert_eq!(method, "secret"));
        let mut routes = with_problems(Router::new().route("/", fail));
        let response = routes.call(Request::new(Body::empty())).await.unwrap();
        assert_eq!(response.status(), 500);
        let body = to_bytes(response.into_body(), 1024).await.unwrap();
        let problem: Problem = serde_json::from_slice(&body).unwrap();
        assert_eq!(problem.code(), Some(Code::Internal));
        assert!(!problem.detail.contains("secret"));
    }
}
