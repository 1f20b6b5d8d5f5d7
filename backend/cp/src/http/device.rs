//! The cookie by which a device is known when it signs in again.

use std::convert::Infallible;

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use axum::http::{HeaderName, header};
use pmed_api::DEVICE_COOKIE;
use uuid::Uuid;

use crate::store::Device;

/// The longest that browsers allow: 400 days.
const LIFE_SECONDS: u32 = 400 * 24 * 60 * 60;

pub(super) type SetCookie = [(HeaderName, String); 1];

impl<S: Sync> FromRequestParts<S> for Device {
    type Rejection = Infallible;

    async fn from_request_parts(request: &mut Parts, _: &S) -> Result<Self, Infallible> {
        let lines = request.headers.get_all(header::COOKIE).into_iter();
        let mut cookies = lines.flat_map(|line| line.as_bytes().split(|&byte| byte == b';'));
        Ok(Self(cookies.find_map(|cookie| {
            let (name, value) = str::from_utf8(cookie).ok()?.trim().split_once('=')?;
            value.parse().ok().filter(|_| name == DEVICE_COOKIE)
        })))
    }
}

/// Names a device that has no name yet, and has it keep its name for longer.
pub(super) fn named(device: Device) -> (Device, SetCookie) {
    let id = device.0.unwrap_or_else(Uuid::new_v4);
    let cookie =
        format!("{DEVICE_COOKIE}={id}; Max-Age={LIFE_SECONDS}; Secure; HttpOnly; SameSite=Strict");
    (Device(Some(id)), [(header::SET_COOKIE, cookie)])
}
