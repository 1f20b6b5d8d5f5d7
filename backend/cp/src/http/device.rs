//! The cookie by which a device is known when it signs in again.

use std::convert::Infallible;

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use axum::http::{HeaderName, header};
use pmed_api::{device_cookie, device_in};
use uuid::Uuid;

use crate::store::Device;

pub(super) type SetCookie = [(HeaderName, String); 1];

impl<S: Sync> FromRequestParts<S> for Device {
    type Rejection = Infallible;

    async fn from_request_parts(request: &mut Parts, _: &S) -> Result<Self, Infallible> {
        Ok(Self(device_in(request.headers.get_all(header::COOKIE))))
    }
}

/// Names a device that has no name yet, and has it keep its name for longer.
pub(super) fn named(device: Device) -> (Device, SetCookie) {
    let id = device.0.unwrap_or_else(Uuid::new_v4);
    (Device(Some(id)), [(header::SET_COOKIE, device_cookie(id))])
}
