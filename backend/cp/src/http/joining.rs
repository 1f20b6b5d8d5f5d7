//! Invitations and renewals.

use axum::Json;
use axum::extract::State;
use pmed_api::joining::{
    Acceptance, Invitation, NewInvitation, NewTerms, Renewal, SealedInvitation,
};
use pmed_api::{Search, ServiceRequest};
use utoipa_axum::routes;

use super::body::Body;
use super::callers::{Clinician, Patient, PatientOrHospital, Visitor};
use super::parameters::{Filter, Id};
use super::requests::check_key;
use super::types::{Reply, Routes};
use crate::app::App;

pub(super) fn routes() -> Routes {
    Routes::new()
        .routes(routes!(invitations, invite))
        .routes(routes!(invitation))
        .routes(routes!(accept_invitation))
        .routes(routes!(cancel_invitation))
        .routes(routes!(renewals))
        .routes(routes!(ask_renewal))
        .routes(routes!(renew))
}

/// The hospital's invitations to patients
#[utoipa::path(
    get, path = "/invitations", tag = "joining", params(Search),
    responses((status = OK, body = [Invitation]))
)]
async fn invitations(
    State(app): State<App>,
    Clinician(hospital): Clinician,
    Filter(search): Filter<Search>,
) -> Reply<Vec<Invitation>> {
    app.store.invitations(&hospital, &search).await.map(Json)
}

/// Keep an invitation that the hospital has signed
#[utoipa::path(
    post, path = "/invitations", tag = "joining",
    request_body = NewInvitation, responses((status = OK, body = Invitation))
)]
async fn invite(
    State(app): State<App>,
    Clinician(hospital): Clinician,
    Body(new): Body<NewInvitation>,
) -> Reply<Invitation> {
    app.store.invite(&hospital, &new).await.map(Json)
}

/// An open invitation, whose id only its link gives
#[utoipa::path(
    get, path = "/invitations/{id}", tag = "joining", params(Id), security(()),
    responses((status = OK, body = SealedInvitation))
)]
async fn invitation(State(app): State<App>, _: Visitor, id: Id) -> Reply<SealedInvitation> {
    app.store.open_invitation(id.0).await.map(Json)
}

/// Use an invitation, which makes an approved request
#[utoipa::path(
    post, path = "/invitations/{id}/accept", tag = "joining", params(Id),
    request_body = Acceptance, responses((status = OK, body = ServiceRequest))
)]
async fn accept_invitation(
    State(app): State<App>,
    Patient(patient): Patient,
    id: Id,
    Body(acceptance): Body<Acceptance>,
) -> Reply<ServiceRequest> {
    check_key(&app, &acceptance.result_key).await?;
    app.store.accept(&patient, id.0, &acceptance).await.map(Json)
}

/// Cancel an invitation that has not been used
#[utoipa::path(
    post, path = "/invitations/{id}/cancel", tag = "joining", params(Id),
    responses((status = OK, body = Invitation))
)]
async fn cancel_invitation(
    State(app): State<App>,
    Clinician(hospital): Clinician,
    id: Id,
) -> Reply<Invitation> {
    app.store.cancel_invitation(&hospital, id.0).await.map(Json)
}

/// The caller's services that are running out
#[utoipa::path(
    get, path = "/renewals", tag = "joining", params(Search),
    responses((status = OK, body = [Renewal]))
)]
async fn renewals(
    State(app): State<App>,
    PatientOrHospital(party): PatientOrHospital,
    Filter(search): Filter<Search>,
) -> Reply<Vec<Renewal>> {
    app.store.renewals(&party, &search).await.map(Json)
}

/// Ask the hospital to renew a service
#[utoipa::path(
    post, path = "/requests/{id}/renewal", tag = "joining", params(Id),
    responses((status = OK, body = Renewal))
)]
async fn ask_renewal(State(app): State<App>, Patient(patient): Patient, id: Id) -> Reply<Renewal> {
    app.store.ask_renewal(&patient, id.0).await.map(Json)
}

/// Give a certified patient new terms, for which a certificate is then issued
#[utoipa::path(
    post, path = "/requests/{id}/renew", tag = "joining", params(Id),
    request_body = NewTerms, responses((status = OK, body = ServiceRequest))
)]
async fn renew(
    State(app): State<App>,
    Clinician(hospital): Clinician,
    id: Id,
    Body(new): Body<NewTerms>,
) -> Reply<ServiceRequest> {
    app.store.renew(&hospital, id.0, &new).await.map(Json)
}
