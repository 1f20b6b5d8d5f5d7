//! Who is calling. Each handler takes one of these, and it is checked before the body is read.

use std::net::IpAddr;

use axum::extract::FromRequestParts;
use axum::http::header;
use axum::http::request::Parts;
use pmed_api::{Account, Code, Role};
use uuid::Uuid;

use crate::app::App;
use crate::error::{Error, Result};
use crate::rates;

/// Anyone, within their address's rate.
pub(super) struct Visitor(pub(super) IpAddr);

/// Anyone who is signed in, within their account's rate.
pub(super) struct User {
    pub(super) account: Account,
    pub(super) session: Uuid,
}

impl FromRequestParts<App> for Visitor {
    type Rejection = Error;

    async fn from_request_parts(request: &mut Parts, app: &App) -> Result<Self> {
        let address = rates::address(request, app.settings.trusted_proxies);
        app.rates.address.check(&address)?;
        Ok(Self(address))
    }
}

impl FromRequestParts<App> for User {
    type Rejection = Error;

    async fn from_request_parts(request: &mut Parts, app: &App) -> Result<Self> {
        let (account, session) = (request.headers.get(header::AUTHORIZATION))
            .and_then(|value| value.to_str().ok()?.split_once(' '))
            .filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"))
            .and_then(|(_, token)| app.tokens.check(token, app.settings.clock.now()))
            .ok_or_else(Error::signed_out)?;
        app.rates.account.check(&account)?;
        Ok(Self { account: app.store.session_account(session).await?, session })
    }
}

macro_rules! callers {
    ($($name:ident: $roles:pat, $who:literal;)*) => {$(
        pub(super) struct $name(pub(super) Account);

        impl FromRequestParts<App> for $name {
            type Rejection = Error;

            async fn from_request_parts(request: &mut Parts, app: &App) -> Result<Self> {
                let account = User::from_request_parts(request, app).await?.account;
                match account.role {
                    $roles => Ok(Self(account)),
                    _ => Err(Error::new(Code::Forbidden, concat!("only ", $who, " can do this"))),
                }
            }
        }
    )*};
}

callers! {
    Patient: Role::Patient, "a patient";
    Hospital: Role::Hospital, "a hospital";
    Admin: Role::Admin, "an admin";
    PatientOrHospital: Role::Patient | Role::Hospital, "the patient or the hospital";
}
