//! The frames between the CP and the CSP, read by the real CSP and the real CP.

use std::sync::{Arc, LazyLock, Mutex};

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::extract::Request;
use axum::http::HeaderValue;
use axum::http::header::{AUTHORIZATION, CONTENT_LENGTH};
use axum::middleware::{self, Next};
use axum::response::Response;
use pmed::csp;
use pmed::trial::{LocalCsp, Trial};
use pmed_client::api::Engine;
use pmed_model::{Input, Model, Sample};
use tokio::runtime::Runtime;
use tower::Service;

use crate::fixture::ceremony;

static RUNTIME: LazyLock<Runtime> = LazyLock::new(|| Runtime::new().unwrap());
static CSP: LazyLock<Router> =
    LazyLock::new(|| csp::router(Arc::new(ceremony().csp), csp::Options { paillier: true }));

/// A CP and a CSP, with [`between`] between them.
static PAIR: LazyLock<(Trial, LocalCsp)> = LazyLock::new(|| {
    let csp = LocalCsp::serve(CSP.clone().layer(middleware::from_fn(between)));
    let (csp, keys) = (RUNTIME.block_on(csp).unwrap(), ceremony());
    (Trial::against(&csp.url, keys.cp, keys.kgc).unwrap(), csp)
});

static WIRE: Mutex<Wire> = Mutex::new(Wire { token: None, requests: Vec::new(), edit: None });

struct Wire {
    token: Option<HeaderValue>,
    /// Each is a route, a newline and a body.
    requests: Vec<Vec<u8>>,
    edit: Option<Edit>,
}

/// Puts `bytes` in place of `removed` bytes of one answer.
struct Edit {
    answer: usize,
    at: usize,
    removed: usize,
    bytes: Vec<u8>,
}

async fn between(request: Request, next: Next) -> Response {
    let (head, body) = request.into_parts();
    let body = to_bytes(body, usize::MAX).await.unwrap_or_default();
    let record = [head.uri.path().as_bytes(), b"\n", &body].concat();
    let token = head.headers.get(AUTHORIZATION).cloned();
    let (mut head, body) = next.run(Request::from_parts(head, body.into())).await.into_parts();
    let mut body = Vec::from(to_bytes(body, usize::MAX).await.unwrap());
    let wire = &mut *WIRE.lock().unwrap();
    if let Some(edit) = wire.edit.take_if(|edit| edit.answer == wire.requests.len()) {
        let at = edit.at % (body.len() + 1);
        body.splice(at..body.len().min(at + edit.removed), edit.bytes);
        head.headers.remove(CONTENT_LENGTH);
    }
    wire.token = token;
    wire.requests.push(record);
    Response::from_parts(head, body.into())
}

pub(crate) fn tiny_query() -> (Model, Input) {
    let pattern = br#"{"format": "pmed-pattern/1", "title": "T", "pattern": "AC", "max_errors": 1,
                       "mode": "whole", "both_strands": false}"#;
    (Model::from_json(pattern).unwrap(), Input::Sample(Sample::from_letters("AG").unwrap()))
}

/// Publishes and queries. Returns whether that worked, and the requests that it took.
fn converse(
    model: &Model,
    input: &Input,
    engine: Engine,
    edit: Option<Edit>,
) -> (bool, Vec<Vec<u8>>) {
    *WIRE.lock().unwrap() = Wire { token: None, requests: Vec::new(), edit };
    let (trial, _) = &*PAIR;
    let outcome = RUNTIME.block_on(trial.run(model, input, engine, Arc::new(|_, _| ())));
    (outcome.is_ok(), std::mem::take(&mut WIRE.lock().unwrap().requests))
}

pub(crate) fn genuine_requests(model: &Model, input: &Input, engine: Engine) -> Vec<Vec<u8>> {
    let (worked, requests) = converse(model, input, engine, None);
    assert!(worked);
    requests
}

/// The CSP refuses or answers whatever its CP sends, and does not fail.
pub fn link_request(bytes: &[u8]) {
    static TOKEN: LazyLock<HeaderValue> = LazyLock::new(|| {
        RUNTIME.block_on(PAIR.0.link().health()).unwrap();
        WIRE.lock().unwrap().token.take().unwrap()
    });
    let Some(end) = bytes.iter().position(|&byte| byte == b'\n') else { return };
    let request = Request::post(&bytes[..end]).header(AUTHORIZATION, TOKEN.clone());
    let Ok(request) = request.body(Body::from(bytes[end + 1..].to_vec())) else { return };
    let response = RUNTIME.block_on(async { CSP.clone().call(request).await }).unwrap();
    assert_ne!(response.status(), 500);
}

/// The CP outlives an edit of any one of the CSP's answers.
pub fn link_answer(bytes: &[u8]) {
    let &[which, high, low, removed, ref bytes @ ..] = bytes else { return };
    let engine = if which < 128 { Engine::Garbled } else { Engine::Paillier };
    let (answer, at) = (usize::from(which % 3), u16::from_be_bytes([high, low]).into());
    let edit = Edit { answer, at, removed: usize::from(removed).pow(2), bytes: bytes.to_vec() };
    let (model, input) = tiny_query();
    converse(&model, &input, engine, Some(edit));
}
