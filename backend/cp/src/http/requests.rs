use axum::Json;
use axum::extract::State;
use pmed_api::v2::{Approval, NewRequest};
use pmed_api::{Code, KeyedRequest, RequestFilter, RequestStatus, Search, Service, ServiceRequest};
use pmed_crypto::PublicKey;
use utoipa_axum::routes;

use super::body::Body;
use super::callers::{Clinician, Patient, PatientOrHospital, User, Viewer};
use super::parameters::{Filter, Id, Unbound};
use super::types::{Reply, Routes};
use crate::app::App;
use crate::error::{Error, Result, off_thread};

pub(super) async fn check_key(app: &App, result_key: &PublicKey) -> Result<()> {
    let (keys, result_key) = (app.keys.clone(), result_key.clone());
    let checked = off_thread(move || result_key.check(&keys.system().paillier)).await?;
    checked.map_err(|error| Error::new(Code::Invalid, error.to_string()))
}

pub(super) fn routes() -> Routes {
    Routes::new()
        .routes(routes!(services))
        .routes(routes!(requests, ask))
        .routes(routes!(request))
        .routes(routes!(approve))
        .routes(routes!(decline))
        .routes(routes!(end_service))
}

/// The services that can be asked for
#[utoipa::path(
    get, path = "/services", tag = "requests", params(Search),
    responses((status = OK, body = [Service]))
)]
async fn services(
    State(app): State<App>,
    user: User,
    Filter(search): Filter<Search>,
) -> Reply<Vec<Service>> {
    app.store.services(&user.account, &search).await.map(Json)
}

/// The caller's requests, or for an admin everyone's
#[utoipa::path(
    get, path = "/requests", tag = "requests", params(RequestFilter, Search),
    responses((status = OK, body = [ServiceRequest]))
)]
async fn requests(
    State(app): State<App>,
    Viewer(viewer): Viewer,
    Filter(filter): Filter<RequestFilter>,
    Filter(search): Filter<Search>,
) -> Reply<Vec<ServiceRequest>> {
    app.store.requests(&viewer, filter.status, &search).await.map(Json)
}

/// Ask for a service
#[utoipa::path(
    post, path = "/requests", tag = "requests",
    request_body = NewRequest, responses((status = OK, body = ServiceRequest))
)]
async fn ask(
    State(app): State<App>,
    Patient(patient): Patient,
    unbound: Unbound,
    Body(new): Body<NewRequest>,
) -> Reply<ServiceRequest> {
    unbound.admit(new.binds, "ask for a service here")?;
    check_key(&app, &new.result_key).await?;
    app.store.ask(&patient, &new).await.map(Json)
}

/// One request, with the key that its results are sealed to
#[utoipa::path(
    get, path = "/requests/{id}", tag = "requests", params(Id),
    responses((status = OK, body = KeyedRequest))
)]
async fn request(State(app): State<App>, Viewer(viewer): Viewer, id: Id) -> Reply<KeyedRequest> {
    app.store.request(&viewer, id.0).await.map(Json)
}

/// Approve a request, with a service period and a quota
#[utoipa::path(
    post, path = "/requests/{id}/approve", tag = "requests", params(Id),
    request_body = Approval, responses((status = OK, body = ServiceRequest))
)]
async fn approve(
    State(app): State<App>,
    Clinician(hospital): Clinician,
    id: Id,
    unbound: Unbound,
    Body(mut approval): Body<Approval>,
) -> Reply<ServiceRequest> {
    unbound.admit(approval.sealed_grant.is_some(), "approve a request here")?;
    if unbound.is_refused() {
        approval.grant = None;
    }
    match &approval.grant {
        Some(grant) => grant.check(&app.keys.system().paillier)?,
        None if approval.sealed_grant.is_some() => {}
        None => return Err(Error::new(Code::Invalid, "an approval needs a grant")),
    }
    app.store.approve(&hospital, id.0, &approval).await.map(Json)
}

/// Decline a request
#[utoipa::path(
    post, path = "/requests/{id}/decline", tag = "requests", params(Id),
    responses((status = OK, body = ServiceRequest))
)]
async fn decline(
    State(app): State<App>,
    Clinician(hospital): Clinician,
    id: Id,
) -> Reply<ServiceRequest> {
    app.store.close_request(&hospital, id.0, RequestStatus::Declined).await.map(Json)
}

/// End a service, or withdraw a request
#[utoipa::path(
    post, path = "/requests/{id}/end", tag = "requests", params(Id),
    responses((status = OK, body = ServiceRequest))
)]
async fn end_service(
    State(app): State<App>,
    PatientOrHospital(party): PatientOrHospital,
    id: Id,
) -> Reply<ServiceRequest> {
    app.store.close_request(&party, id.0, RequestStatus::Ended).await.map(Json)
}
