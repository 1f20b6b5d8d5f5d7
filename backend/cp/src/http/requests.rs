use axum::Json;
use axum::extract::State;
use pmed_api::{
    Approval, Code, KeyedRequest, NewRequest, RequestFilter, RequestStatus, Service, ServiceRequest,
};
use utoipa_axum::routes;

use super::body::Body;
use super::callers::{Hospital, Patient, PatientOrHospital, User};
use super::parameters::{Filter, Id};
use super::types::{Reply, Routes};
use crate::app::App;
use crate::error::Error;
use crate::error::off_thread;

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
    get, path = "/services", tag = "requests", responses((status = OK, body = [Service]))
)]
async fn services(State(app): State<App>, user: User) -> Reply<Vec<Service>> {
    app.store.services(&user.account).await.map(Json)
}

/// The caller's requests, or for an admin everyone's
#[utoipa::path(
    get, path = "/requests", tag = "requests", params(RequestFilter),
    responses((status = OK, body = [ServiceRequest]))
)]
async fn requests(
    State(app): State<App>,
    user: User,
    Filter(filter): Filter<RequestFilter>,
) -> Reply<Vec<ServiceRequest>> {
    app.store.requests(&user.account, filter.status).await.map(Json)
}

/// Ask for a service
#[utoipa::path(
    post, path = "/requests", tag = "requests",
    request_body = NewRequest, responses((status = OK, body = ServiceRequest))
)]
async fn ask(
    State(app): State<App>,
    Patient(patient): Patient,
    Body(new): Body<NewRequest>,
) -> Reply<ServiceRequest> {
    let (keys, result_key) = (app.keys.clone(), new.result_key.clone());
    let checked = off_thread(move || result_key.check(&keys.system().paillier)).await?;
    checked.map_err(|error| Error::new(Code::Invalid, error.to_string()))?;
    app.store.ask(&patient, &new).await.map(Json)
}

/// One request, with the key that its results are sealed to
#[utoipa::path(
    get, path = "/requests/{id}", tag = "requests", params(Id),
    responses((status = OK, body = KeyedRequest))
)]
async fn request(State(app): State<App>, user: User, id: Id) -> Reply<KeyedRequest> {
    app.store.request(&user.account, id.0).await.map(Json)
}

/// Approve a request, with a service period and a quota
#[utoipa::path(
    post, path = "/requests/{id}/approve", tag = "requests", params(Id),
    request_body = Approval, responses((status = OK, body = ServiceRequest))
)]
async fn approve(
    State(app): State<App>,
    Hospital(hospital): Hospital,
    id: Id,
    Body(approval): Body<Approval>,
) -> Reply<ServiceRequest> {
    approval.grant.check(&app.keys.system().paillier)?;
    app.store.approve(&hospital, id.0, &approval).await.map(Json)
}

/// Decline a request
#[utoipa::path(
    post, path = "/requests/{id}/decline", tag = "requests", params(Id),
    responses((status = OK, body = ServiceRequest))
)]
async fn decline(
    State(app): State<App>,
    Hospital(hospital): Hospital,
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
