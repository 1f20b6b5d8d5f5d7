//! Who may ask the CSP for work, and for whom.

use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::header::AUTHORIZATION;
use axum::middleware::Next;
use axum::response::Response;
use chrono::Utc;
use pmed_api::Code;
use pmed_crypto::Certified;
use pmed_link::messages;
use subtle::ConstantTimeEq;
use uuid::Uuid;

use crate::inbox::PATIENCE;
use crate::refusal::{Refusal, Result};
use crate::state::Csp;

pub(crate) async fn only_our_cp(
    State(csp): State<Arc<Csp>>,
    request: Request,
    next: Next,
) -> Result<Response> {
    let given = request.headers().get(AUTHORIZATION).map_or(&[][..], |value| value.as_bytes());
    if !bool::from(given.ct_eq(messages::authorization(&csp.keys).as_bytes())) {
        return Err(Refusal::new(
            Code::SignedOut,
            "this CSP answers only the CP of its own key ceremony",
        ));
    }
    Ok(next.run(request).await)
}

pub(crate) async fn take_turns(
    State(csp): State<Arc<Csp>>,
    request: Request,
    next: Next,
) -> Result<Response> {
    let place = tokio::time::timeout(PATIENCE, csp.places.acquire()).await;
    let _place = place.map_err(|_| Refusal::new(Code::Unavailable, "the CSP is too busy"))?;
    Ok(next.run(request).await)
}

impl Csp {
    /// Checks a certificate without taking the CP's word for it. Only the CP knows of revocations
    /// and of how many queries were made.
    pub(crate) fn admit(&self, certificate: &str, model: Uuid) -> Result<Certified> {
        let certified = self.keys.system().kgc.read(certificate)?;
        certified.check_period(Utc::now())?;
        if certified.claims.model != model {
            return Err(Refusal::new(
                Code::CertificateInvalid,
                "the certificate is for another model",
            ));
        }
        Ok(certified)
    }
}
