use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use pmed_api::two_step::{SignInOptions, SignInWithOptions};
use pmed_api::{Access, Account, Code, NewSecrets, Proof, Refresh, Role, SignIn, SignUp, SignedIn};
use pmed_crypto::vault::Vault;
use utoipa_axum::routes;

use super::body::Body;
use super::callers::{Holder, Visitor};
use super::device::{SetCookie, named};
use super::types::{Reply, Routes};
use crate::app::App;
use crate::error::{Error, Result};
use crate::store::{Device, Session};

pub(super) fn routes() -> Routes {
    Routes::new()
        .routes(routes!(sign_up))
        .routes(routes!(sign_in))
        .routes(routes!(sign_in_with_options))
        .routes(routes!(refresh))
        .routes(routes!(sign_out))
        .routes(routes!(account))
        .routes(routes!(replace_secrets))
        .routes(routes!(delete_account))
}

pub(super) fn signed_in(app: &App, session: Session, vault: Vault) -> Reply<SignedIn> {
    let access = app.tokens.grant(&session, app.settings.clock.now())?;
    Ok(Json(SignedIn { access, refresh_token: session.refresh_token, vault }))
}

/// Create an account and sign in
#[utoipa::path(
    post, path = "/accounts", tag = "accounts", security(()),
    request_body = SignUp, responses((status = OK, body = SignedIn))
)]
async fn sign_up(
    State(app): State<App>,
    Visitor(address): Visitor,
    device: Device,
    Body(new): Body<SignUp>,
) -> Result<(SetCookie, Json<SignedIn>)> {
    app.rates.sign_up.check(&address)?;
    let is_proof = |proof: &[u8]| app.keys.system().kgc.is_proof(&new.enrolment(), proof);
    if new.role == Role::Admin && !new.kgc_proof.as_deref().is_some_and(is_proof) {
        return Err(Error::new(
            Code::Forbidden,
            "only the holder of the KGC's key can be an admin",
        ));
    }
    let (device, cookie) = named(device);
    let session = app.store.create_account(&new, device).await?;
    Ok((cookie, signed_in(&app, session, new.password.vault)?))
}

/// Sign in with a key made from the password or the recovery code
#[utoipa::path(
    post, path = "/sessions", tag = "accounts", security(()),
    request_body = SignIn, responses((status = OK, body = SignedIn))
)]
async fn sign_in(
    app: State<App>,
    visitor: Visitor,
    device: Device,
    Body(SignIn { username, proof }): Body<SignIn>,
) -> Result<(SetCookie, Json<SignedIn>)> {
    let body = SignInWithOptions::new(username, proof, SignInOptions::default());
    sign_in_with_options(app, visitor, device, Body(body)).await
}

/// Sign in with a second step, or for unattended use
#[utoipa::path(
    post, path = "/sessions/with-options", tag = "accounts", security(()),
    request_body = SignInWithOptions, responses((status = OK, body = SignedIn))
)]
async fn sign_in_with_options(
    State(app): State<App>,
    _: Visitor,
    device: Device,
    Body(body): Body<SignInWithOptions>,
) -> Result<(SetCookie, Json<SignedIn>)> {
    let (device, cookie) = named(device);
    let (session, vault) = app.store.sign_in(&app.codes, &body, device).await?;
    Ok((cookie, signed_in(&app, session, vault)?))
}

/// Get a new access token
#[utoipa::path(
    post, path = "/sessions/refresh", tag = "accounts", security(()),
    request_body = Refresh, responses((status = OK, body = Access))
)]
async fn refresh(State(app): State<App>, _: Visitor, Body(body): Body<Refresh>) -> Reply<Access> {
    let session = app.store.resume_session(body.refresh_token).await?;
    app.tokens.grant(&session, app.settings.clock.now()).map(Json)
}

/// Sign out
#[utoipa::path(
    delete, path = "/sessions/current", tag = "accounts", responses((status = NO_CONTENT))
)]
async fn sign_out(State(app): State<App>, user: Holder) -> Result<StatusCode> {
    app.store.end_session(user.session).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// The caller's account
#[utoipa::path(get, path = "/account", tag = "accounts", responses((status = OK, body = Account)))]
async fn account(user: Holder) -> Json<Account> {
    Json(user.account)
}

/// Replace the password or the recovery code, and end all other sessions
#[utoipa::path(
    put, path = "/account/secrets", tag = "accounts",
    request_body = NewSecrets, responses((status = NO_CONTENT))
)]
async fn replace_secrets(
    State(app): State<App>,
    user: Holder,
    device: Device,
    Body(new): Body<NewSecrets>,
) -> Result<StatusCode> {
    app.store.replace_secrets(&user.account, user.session, device, &new).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Delete the account and all that it owns
#[utoipa::path(
    post, path = "/account/delete", tag = "accounts",
    request_body = Proof, responses((status = NO_CONTENT))
)]
async fn delete_account(
    State(app): State<App>,
    user: Holder,
    device: Device,
    Body(proof): Body<Proof>,
) -> Result<StatusCode> {
    app.store.delete_account(&user.account, device, &proof).await?;
    Ok(StatusCode::NO_CONTENT)
}
