use std::sync::{Arc, Mutex};

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::extract::Request;
use axum::http::StatusCode;
use axum::middleware::{Next, from_fn};
use axum::response::{IntoResponse, Response};
use pmed_testing::eventually;
use sha2::{Digest, Sha256};
use tokio::sync::watch;

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Mode {
    #[default]
    Open,
    /// Every request gets a 503.
    Down,
    /// Requests wait until the mode changes.
    Held,
}

/// Stands before the CSP.
#[derive(Clone, Default)]
pub(crate) struct Gate {
    mode: watch::Sender<Mode>,
    seen: Arc<Mutex<Vec<[u8; 32]>>>,
}

impl Gate {
    /// Also forgets the requests seen so far.
    pub(crate) fn set(&self, mode: Mode) {
        self.seen.lock().unwrap().clear();
        self.mode.send_replace(mode);
    }

    /// Waits for this many requests, and returns their bodies' digests.
    pub(crate) async fn sees(&self, count: usize) -> Vec<[u8; 32]> {
        let enough = async || Some(self.seen.lock().unwrap().clone()).filter(|s| s.len() >= count);
        eventually("requests to the CSP", enough).await
    }

    pub(super) fn before(&self, csp: Router) -> Router {
        let gate = self.clone();
        csp.layer(from_fn(move |request, next| gate.clone().pass(request, next)))
    }

    async fn pass(self, request: Request, next: Next) -> Response {
        let (head, body) = request.into_parts();
        let body = to_bytes(body, usize::MAX).await.unwrap_or_default();
        self.seen.lock().unwrap().push(Sha256::digest(&body).into());
        let mode = *self.mode.subscribe().wait_for(|&mode| mode != Mode::Held).await.unwrap();
        match mode {
            Mode::Down => StatusCode::SERVICE_UNAVAILABLE.into_response(),
            _ => next.run(Request::from_parts(head, Body::from(body))).await,
        }
    }
}
