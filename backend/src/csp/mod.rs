//! The CSP: the second server. It has its key file and nothing else, so any replica can answer.

mod door;
mod garbled;
mod inbox;
mod paillier;
mod publication;
mod refusal;

use std::sync::Arc;

use axum::extract::State;
use axum::routing::post;
use axum::{Router, middleware};
use tokio::sync::Semaphore;

use self::inbox::Reply;
use crate::keys::ServerKeys;
use crate::link::{CspStatus, messages};

/// Requests that are computed at once. The limits on shapes bound the work of each.
const PLACES: usize = 32;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Whether to run the Paillier engine too, from whose comparisons a CSP learns something.
    pub paillier: bool,
}

struct Csp {
    keys: Arc<ServerKeys>,
    options: Options,
    places: Semaphore,
}

/// The routes under `/link`, which answer only the CP of the same key ceremony.
pub fn router(keys: Arc<ServerKeys>, options: Options) -> Router {
    let csp = Arc::new(Csp { keys, options, places: Semaphore::new(PLACES) });
    Router::new()
        .route(messages::PUBLISH, post(publication::publish))
        .route(messages::OPEN, post(garbled::open))
        .route(messages::EVALUATE, post(garbled::evaluate))
        .route(messages::ROUND, post(paillier::round))
        .route_layer(middleware::from_fn_with_state(csp.clone(), door::take_turns))
        .route(messages::STATUS, post(status))
        .route_layer(middleware::from_fn_with_state(csp.clone(), door::only_our_cp))
        .with_state(csp)
}

async fn status(
    State(csp): State<Arc<Csp>>,
    _whole_request: axum::body::Bytes,
) -> Reply<CspStatus> {
    Reply(CspStatus { version: env!("CARGO_PKG_VERSION").into(), paillier: csp.options.paillier })
}
