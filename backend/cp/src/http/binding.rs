//! The keys that the KGC vouches for, and the grants of bound forms.

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use pmed_api::Code;
use pmed_api::binding::{Binding, Grantee, HospitalKey, NewGrant, ServiceBinding};
use utoipa_axum::routes;

use super::body::Body;
use super::callers::{Admin, Author, Hospital, Owner, User, Viewer};
use super::parameters::Id;
use super::types::{Reply, Routes};
use crate::app::App;
use crate::error::{Error, Result};

pub(super) fn routes() -> Routes {
    Routes::new()
        .routes(routes!(bind))
        .routes(routes!(announce_key))
        .routes(routes!(hospital_key, endorse_key))
        .routes(routes!(service_bindings))
        .routes(routes!(ungranted))
        .routes(routes!(grantee, grant))
}

/// Vouch for the CSP's key, so that clients bind their records from now on
#[utoipa::path(
    put, path = "/system/binding", tag = "binding",
    request_body = Binding, responses((status = OK, body = Binding))
)]
async fn bind(
    State(app): State<App>,
    Admin(admin): Admin,
    Body(binding): Body<Binding>,
) -> Reply<Binding> {
    if !binding.is_of(app.keys.system()) {
        return Err(Error::new(Code::Invalid, "this is not the KGC's signature on the key"));
    }
    // A mistyped key would make every later record useless.
    let key = app.link.csp_key().await.map_err(|error| {
        Error::new(
            Code::Conflict,
            format!("the key could not be tried, as {error}; upgrade the CSP first"),
        )
    })?;
    if key != binding.csp_key {
        let detail =
            "this is not the CSP's key; have its operator run `pmed-csp --print-key` again";
        return Err(Error::new(Code::Invalid, detail));
    }
    app.store.bind(&admin, &binding).await?;
    Ok(Json(binding))
}

/// Make the hospital's signing key known. Any endorsement in the body is ignored
#[utoipa::path(
    put, path = "/hospital-key", tag = "binding",
    request_body = HospitalKey, responses((status = OK, body = HospitalKey))
)]
async fn announce_key(
    State(app): State<App>,
    Owner(hospital): Owner,
    Body(new): Body<HospitalKey>,
) -> Reply<HospitalKey> {
    app.store.announce_key(&hospital, &new.key).await.map(Json)
}

/// A hospital's signing key, and the KGC's word for it
#[utoipa::path(
    get, path = "/hospitals/{id}/key", tag = "binding", params(Id),
    responses((status = OK, body = HospitalKey))
)]
async fn hospital_key(State(app): State<App>, _: User, id: Id) -> Reply<HospitalKey> {
    app.store.hospital_key(id.0).await.map(Json)
}

/// Vouch for a hospital's signing key
#[utoipa::path(
    put, path = "/hospitals/{id}/key", tag = "binding", params(Id),
    request_body = HospitalKey, responses((status = OK, body = HospitalKey))
)]
async fn endorse_key(
    State(app): State<App>,
    Admin(admin): Admin,
    id: Id,
    Body(endorsed): Body<HospitalKey>,
) -> Reply<HospitalKey> {
    app.store.endorse_key(&admin, &app.keys.system().kgc, id.0, &endorsed).await?;
    Ok(Json(endorsed))
}

/// Which of the hospital's services are bound
#[utoipa::path(
    get, path = "/service-bindings", tag = "binding",
    responses((status = OK, body = [ServiceBinding]))
)]
async fn service_bindings(
    State(app): State<App>,
    Hospital(hospital): Hospital,
) -> Reply<Vec<ServiceBinding>> {
    app.store.service_bindings(&hospital).await.map(Json)
}

/// Up to 100 of a model's certified patients who lack the key to its bound form
#[utoipa::path(
    get, path = "/models/{id}/ungranted", tag = "binding", params(Id),
    responses((status = OK, body = [Grantee]))
)]
async fn ungranted(
    State(app): State<App>,
    Author(hospital): Author,
    id: Id,
) -> Reply<Vec<Grantee>> {
    app.store.ungranted(&hospital, id.0).await.map(Json)
}

/// What it takes to grant or renew a request
#[utoipa::path(
    get, path = "/requests/{id}/grant", tag = "binding", params(Id),
    responses((status = OK, body = Grantee))
)]
async fn grantee(State(app): State<App>, Viewer(viewer): Viewer, id: Id) -> Reply<Grantee> {
    app.store.grantee(&viewer, id.0).await.map(Json)
}

/// Give a patient the key to the bound form, if they lack it
#[utoipa::path(
    put, path = "/requests/{id}/grant", tag = "binding", params(Id),
    request_body = NewGrant, responses((status = NO_CONTENT))
)]
async fn grant(
    State(app): State<App>,
    Author(hospital): Author,
    id: Id,
    Body(new): Body<NewGrant>,
) -> Result<StatusCode> {
    app.store.grant(&hospital, id.0, &new.sealed_grant).await?;
    Ok(StatusCode::NO_CONTENT)
}
