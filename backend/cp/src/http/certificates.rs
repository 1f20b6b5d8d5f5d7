use axum::Json;
use axum::extract::State;
use pmed_api::binding::BoundForm;
use pmed_api::joining::Issuable;
use pmed_api::{Certificate, CertificateSearch, NewCertificate, Revocation, SealedForm, Search};
use utoipa_axum::routes;

use super::body::Body;
use super::callers::{Admin, Patient, Viewer};
use super::parameters::{Filter, Format, Id};
use super::types::{Reply, Routes};
use crate::app::App;

pub(super) fn routes() -> Routes {
    Routes::new()
        .routes(routes!(certificates, issue))
        .routes(routes!(certificate))
        .routes(routes!(form))
        .routes(routes!(bound_form))
        .routes(routes!(issuable))
        .routes(routes!(revoke))
}

/// Search the caller's certificates, or for an admin everyone's
#[utoipa::path(
    get, path = "/certificates", tag = "certificates", params(CertificateSearch),
    responses((status = OK, body = [Certificate]))
)]
async fn certificates(
    State(app): State<App>,
    Viewer(viewer): Viewer,
    Filter(search): Filter<CertificateSearch>,
) -> Reply<Vec<Certificate>> {
    app.store.certificates(&viewer, &search).await.map(Json)
}

/// Issue or renew a certificate that the admin's device signed
#[utoipa::path(
    post, path = "/certificates", tag = "certificates",
    request_body = NewCertificate, responses((status = OK, body = Certificate))
)]
async fn issue(
    State(app): State<App>,
    Admin(admin): Admin,
    Body(new): Body<NewCertificate>,
) -> Reply<Certificate> {
    app.store.issue(&admin, &app.keys.system().kgc, &new).await.map(Json)
}

/// One certificate, by its number
#[utoipa::path(
    get, path = "/certificates/{id}", tag = "certificates", params(Id),
    responses((status = OK, body = Certificate))
)]
async fn certificate(State(app): State<App>, Viewer(viewer): Viewer, id: Id) -> Reply<Certificate> {
    app.store.certificate(&viewer, id.0).await.map(Json)
}

/// The sealed intake form that an active certificate opens
#[utoipa::path(
    get, path = "/certificates/{id}/form", tag = "certificates", params(Id, Format),
    responses((status = OK, body = SealedForm))
)]
async fn form(
    State(app): State<App>,
    Patient(patient): Patient,
    id: Id,
    Format(known): Format,
) -> Reply<SealedForm> {
    app.store.form(&patient, id.0, known).await.map(Json)
}

/// The same where the system binds, with the hospital's signature
#[utoipa::path(
    get, path = "/certificates/{id}/bound-form", tag = "certificates", params(Id, Format),
    responses((status = OK, body = BoundForm))
)]
async fn bound_form(
    State(app): State<App>,
    Patient(patient): Patient,
    id: Id,
    Format(known): Format,
) -> Reply<BoundForm> {
    app.store.bound_form(&patient, id.0, known).await.map(Json)
}

/// The requests and renewals that wait for a certificate, with their hospitals' signatures
#[utoipa::path(
    get, path = "/issuable", tag = "certificates", params(Search),
    responses((status = OK, body = [Issuable]))
)]
async fn issuable(
    State(app): State<App>,
    _: Admin,
    Filter(search): Filter<Search>,
) -> Reply<Vec<Issuable>> {
    app.store.issuable(&search).await.map(Json)
}

/// Revoke a certificate, and stop its queries that are under way
#[utoipa::path(
    post, path = "/certificates/{id}/revoke", tag = "certificates", params(Id),
    request_body = Revocation, responses((status = OK, body = Certificate))
)]
async fn revoke(
    State(app): State<App>,
    Admin(admin): Admin,
    id: Id,
    Body(revocation): Body<Revocation>,
) -> Reply<Certificate> {
    app.store.revoke(&admin, id.0, revocation.reason.as_deref()).await.map(Json)
}
