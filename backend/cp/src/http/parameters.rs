//! What a request says in its path, query string and headers.

use axum::extract::{FromRequestParts, Path, Query};
use axum::http::request::Parts;
use pmed_api::{Code, IDEMPOTENCY_KEY, PATHWAY_FORMAT};
use serde::de::DeserializeOwned;
use utoipa::IntoParams;
use uuid::Uuid;

use crate::app::App;
use crate::error::{Error, Result};
use crate::format::{KnownFormat, too_old};
use crate::settings::Policy;

#[derive(IntoParams)]
#[into_params(names("id"), parameter_in = Path)]
pub(super) struct Id(pub(super) Uuid);

/// Sending the same body with the same key again has no further effect.
#[derive(IntoParams)]
#[into_params(names("Idempotency-Key"), parameter_in = Header)]
pub(super) struct IdempotencyKey(pub(super) Uuid);

#[derive(IntoParams)]
#[into_params(names("id", "version"), parameter_in = Path)]
pub(super) struct IdAndVersion(pub(super) Uuid, pub(super) u32);

#[derive(IntoParams)]
#[into_params(names("Pathway-Format"), parameter_in = Header)]
pub(super) struct Format(
    /// The newest pathway format that the client can show; 1 if left out. Later ones are refused.
    #[param(value_type = Option<u8>, maximum = 255)]
    pub(super) KnownFormat,
);

pub(super) struct Filter<T>(pub(super) T);

impl FromRequestParts<App> for Id {
    type Rejection = Error;

    async fn from_request_parts(request: &mut Parts, app: &App) -> Result<Self> {
        let id = Path::from_request_parts(request, app).await;
        id.map(|Path(id)| Self(id)).map_err(|_| Error::not_found("record: an id is a UUID"))
    }
}

impl FromRequestParts<App> for IdAndVersion {
    type Rejection = Error;

    async fn from_request_parts(request: &mut Parts, app: &App) -> Result<Self> {
        (Path::from_request_parts(request, app).await)
            .map(|Path((id, version))| Self(id, version))
            .map_err(|_| Error::not_found("record: an id is a UUID, and a version is a number"))
    }
}

impl FromRequestParts<App> for Format {
    type Rejection = Error;

    async fn from_request_parts(request: &mut Parts, _: &App) -> Result<Self> {
        let named = request.headers.get(PATHWAY_FORMAT);
        (named.map_or(Some(1), |format| format.to_str().ok()?.parse().ok()))
            .map(|format| Self(KnownFormat(format)))
            .ok_or_else(|| Error::new(Code::Invalid, "send a number in the Pathway-Format header"))
    }
}

impl FromRequestParts<App> for IdempotencyKey {
    type Rejection = Error;

    async fn from_request_parts(request: &mut Parts, _: &App) -> Result<Self> {
        (request.headers.get(IDEMPOTENCY_KEY))
            .and_then(|key| key.to_str().ok()?.trim_matches('"').parse().ok())
            .map(Self)
            .ok_or_else(|| Error::new(Code::Invalid, "send a UUID in the Idempotency-Key header"))
    }
}

impl<T: DeserializeOwned> FromRequestParts<App> for Filter<T> {
    type Rejection = Error;

    async fn from_request_parts(request: &mut Parts, _: &App) -> Result<Self> {
        (Query::try_from_uri(&request.uri).map(|Query(filter)| Self(filter)))
            .map_err(|error| Error::new(Code::Invalid, error.body_text()))
    }
}

/// Whether the operator takes records that are not bound.
pub(super) struct Unbound(bool);

impl Unbound {
    pub(super) fn is_refused(&self) -> bool {
        !self.0
    }

    pub(super) fn admit(&self, is_bound: bool, to_do: &str) -> Result<()> {
        if is_bound || self.0 { Ok(()) } else { Err(too_old(to_do)) }
    }
}

impl FromRequestParts<App> for Unbound {
    type Rejection = Error;

    async fn from_request_parts(request: &mut Parts, _: &App) -> Result<Self> {
        Ok(Self(request.extensions.get::<Policy>().is_none_or(|policy| !policy.refuse_unbound)))
    }
}
