//! Passes the web app's requests on to a CP that is trusted with nothing.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use axum::body::{Body, to_bytes};
use axum::extract::{Request, State};
use axum::http::header::{self, HeaderValue};
use axum::response::{IntoResponse, Response};
use axum::routing::any;
use axum::{Json, Router, middleware};
use pmed_client::api::v2::DeviceSettings;
use pmed_client::api::{
    Code, DEVICE_COOKIE, IDEMPOTENCY_KEY, PATHWAY_FORMAT, PREFIX, Problem, device_cookie, device_in,
};
use pmed_client::{Client, ClientError, Trust};
use pmed_server::problem;
use reqwest::Url;

/// Twice the largest publication that a CP takes by default.
const MAX_BODY_BYTES: usize = 64 << 20;
const PASSED_ON: [&str; 4] = ["authorization", "content-type", IDEMPOTENCY_KEY, PATHWAY_FORMAT];
const PROBLEM: &str = "application/problem+json";

/// With these and a JSON type, a browser runs and renders nothing that the CP sends.
const ONLY_DATA: [(&str, &str); 4] = [
    ("cache-control", "no-store"),
    ("content-security-policy", "default-src 'none'; sandbox"),
    ("cross-origin-resource-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
];

struct Relay {
    http: reqwest::Client,
    server: String,
    trust: Trust,
    binds: AtomicBool,
    /// Where invitations lead.
    site: String,
}

pub(super) fn router(http: reqwest::Client, server: String, trust: Trust, site: String) -> Router {
    Router::new()
        .route(&format!("{PREFIX}/system"), any(system))
        .route(&format!("{PREFIX}/{{*rest}}"), any(pass_on))
        .route_layer(middleware::map_response(async |answer: Response| (ONLY_DATA, answer)))
        .with_state(Arc::new(Relay { http, server, binds: trust.binds.into(), trust, site }))
}

/// The page takes the system's keys from here, so it only ever gets the pinned ones.
async fn system(State(relay): State<Arc<Relay>>) -> Response {
    let mut trust = relay.trust.clone();
    trust.binds = relay.binds.load(Ordering::Relaxed);
    match Client::connect_with(relay.http.clone(), &relay.server, &trust).await {
        Ok(client) => {
            relay.binds.fetch_or(client.binds(), Ordering::Relaxed);
            let mut system = client.system_v2().clone();
            system.device = Some(DeviceSettings::new(relay.site.clone(), trust.require_bound));
            Json(system).into_response()
        }
        Err(error @ ClientError::SystemChanged { .. }) => refusal(Code::Forbidden, error),
        Err(error) if error.is_distrust() => refusal(Code::Forbidden, error),
        Err(error) => refusal(Code::Unavailable, error),
    }
}

async fn pass_on(State(relay): State<Arc<Relay>>, request: Request) -> Response {
    let (head, body) = request.into_parts();
    let target = head.uri.path_and_query().map_or("", |target| target.as_str());
    let url = Url::parse(&format!("{}{target}", relay.server)).ok();
    // Parsing resolves `..`, which could lead out of the API.
    let Some(url) = url.filter(|url| url.path().ends_with(head.uri.path())) else {
        return refusal(Code::NotFound, "there is no such route");
    };
    let Ok(body) = to_bytes(body, MAX_BODY_BYTES).await else {
        return refusal(Code::TooLarge, "the request was cut short, or is over 64 MiB");
    };
    let mut request = relay.http.request(head.method, url).body(body);
    for (name, value) in head.headers.iter().filter(|(name, _)| PASSED_ON.contains(&name.as_str()))
    {
        request = request.header(name, value);
    }
    // Other programs on this machine share its cookies, and those are none of the CP's business.
    if let Some(device) = device_in(head.headers.get_all(header::COOKIE)) {
        request = request.header(header::COOKIE, format!("{DEVICE_COOKIE}={device}"));
    }
    match request.send().await {
        Ok(answer) if !answer.status().is_redirection() => as_data(answer),
        Ok(_) => refusal(Code::Unavailable, format_args!("{} redirects elsewhere", relay.server)),
        Err(_) => refusal(Code::Unavailable, format_args!("cannot reach {}", relay.server)),
    }
}

/// Keeps the status and the body. No header of the CP's gets through as it stands.
fn as_data(answer: reqwest::Response) -> Response {
    let kind = answer.headers().get(header::CONTENT_TYPE);
    let kind = if kind.is_some_and(|kind| kind == PROBLEM) { PROBLEM } else { "application/json" };
    let kind = [(header::CONTENT_TYPE, HeaderValue::from_static(kind))];
    let device = device_in(answer.headers().get_all(header::SET_COOKIE));
    let cookie = device.map(|device| [(header::SET_COOKIE, device_cookie(device))]);
    (answer.status(), kind, cookie, Body::from_stream(answer.bytes_stream())).into_response()
}

fn refusal(code: Code, detail: impl ToString) -> Response {
    problem::response(Problem::new(code, detail.to_string()))
}
