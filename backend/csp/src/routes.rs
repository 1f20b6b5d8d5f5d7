use std::sync::Arc;

use axum::extract::State;
use axum::routing::post;
use axum::{Router, middleware};
use pmed_crypto::SealingKey;
use pmed_link::messages::{self, CspStatus};
use pmed_server::keys::ServerKeys;

use crate::inbox::Reply;
use crate::state::{Csp, Options};
use crate::{door, garbled, paillier, publication};

/// The routes under `/link`, which answer only the CP of the same key ceremony.
pub fn router(keys: Arc<ServerKeys>, options: Options) -> Router {
    let csp = Arc::new(Csp::new(keys, options));
    Router::new()
        .route(messages::PUBLISH, post(publication::publish))
        .route(messages::OPEN, post(garbled::open))
        .route(messages::EVALUATE, post(garbled::evaluate))
        .route(messages::PADS, post(paillier::pads))
        .route(messages::ROUND, post(paillier::round))
        .route_layer(middleware::from_fn_with_state(csp.clone(), door::take_turns))
        .route(messages::STATUS, post(status))
        .route(messages::KEY, post(key))
        .route_layer(middleware::from_fn_with_state(csp.clone(), door::only_our_cp))
        .with_state(csp)
}

async fn status(
    State(csp): State<Arc<Csp>>,
    _whole_request: axum::body::Bytes,
) -> Reply<CspStatus> {
    Reply(CspStatus { version: env!("CARGO_PKG_VERSION").into(), paillier: csp.options.paillier })
}

async fn key(State(csp): State<Arc<Csp>>, _whole_request: axum::body::Bytes) -> Reply<SealingKey> {
    Reply(csp.envelope_key.sealing_key())
}
