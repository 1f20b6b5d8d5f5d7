//! Two-step sign-in.

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use pmed_api::Proof;
use pmed_api::two_step::{BackupCodes, BothSteps, TwoStepReset, TwoStepSetup, TwoStepStatus};
use utoipa_axum::routes;

use super::body::Body;
use super::callers::{Admin, Holder};
use super::types::{Reply, Routes};
use crate::app::App;
use crate::error::Result;
use crate::store::Device;

pub(super) fn routes() -> Routes {
    Routes::new()
        .routes(routes!(two_step, set_up_two_step))
        .routes(routes!(turn_two_step_on))
        .routes(routes!(turn_two_step_off))
        .routes(routes!(reset_two_step))
}

/// Whether the caller has two-step sign-in, and whether they must
#[utoipa::path(
    get, path = "/account/two-step", tag = "accounts",
    responses((status = OK, body = TwoStepStatus))
)]
async fn two_step(user: Holder) -> Json<TwoStepStatus> {
    Json(user.two_step)
}

/// Get a secret for an authenticator app
#[utoipa::path(
    post, path = "/account/two-step", tag = "accounts",
    request_body = Proof, responses((status = OK, body = TwoStepSetup))
)]
async fn set_up_two_step(
    State(app): State<App>,
    user: Holder,
    device: Device,
    Body(proof): Body<Proof>,
) -> Reply<TwoStepSetup> {
    app.store.set_up_two_step(&app.codes, &user.account, device, &proof).await.map(Json)
}

/// Turn two-step sign-in on with the app's first code, and end all other sessions
#[utoipa::path(
    post, path = "/account/two-step/on", tag = "accounts",
    request_body = BothSteps, responses((status = OK, body = BackupCodes))
)]
async fn turn_two_step_on(
    State(app): State<App>,
    user: Holder,
    device: Device,
    Body(steps): Body<BothSteps>,
) -> Reply<BackupCodes> {
    let Holder { account, session, .. } = user;
    app.store.turn_two_step_on(&app.codes, &account, session, device, &steps).await.map(Json)
}

/// Turn two-step sign-in off
#[utoipa::path(
    post, path = "/account/two-step/off", tag = "accounts",
    request_body = BothSteps, responses((status = NO_CONTENT))
)]
async fn turn_two_step_off(
    State(app): State<App>,
    user: Holder,
    device: Device,
    Body(steps): Body<BothSteps>,
) -> Result<StatusCode> {
    app.store.turn_two_step_off(&app.codes, &user.account, device, &steps).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Turn off someone else's two-step sign-in, and end their sessions
#[utoipa::path(
    post, path = "/two-step/resets", tag = "admin",
    request_body = TwoStepReset, responses((status = NO_CONTENT))
)]
async fn reset_two_step(
    State(app): State<App>,
    Admin(admin): Admin,
    Body(reset): Body<TwoStepReset>,
) -> Result<StatusCode> {
    app.store.reset_two_step(&admin, &reset.username).await?;
    Ok(StatusCode::NO_CONTENT)
}
