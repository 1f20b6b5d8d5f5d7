//! What a patient shares with the care team, and the team's replies.

use axum::Json;
use axum::extract::{Request, State};
use axum::http::StatusCode;
use pmed_api::Code;
use pmed_api::care::{
    BATCH, InboxPage, InboxStamp, NewShare, SealedFolders, SealedNote, SealedShare, SealedSharing,
    Selection, ShareStatus, SharingChoice,
};
use utoipa_axum::routes;
use uuid::Uuid;

use super::body::{self, Body};
use super::callers::{Clinician, Patient};
use super::parameters::{Filter, Id};
use super::types::{Reply, Routes};
use crate::app::App;
use crate::error::{Error, Result};

pub(super) fn routes() -> Routes {
    Routes::new()
        .routes(routes!(sharing, choose_sharing))
        .routes(routes!(share_statuses))
        .routes(routes!(add_share))
        .routes(routes!(inbox))
        .routes(routes!(folders))
        .routes(routes!(shared_results))
        .routes(routes!(add_note))
}

fn ids(selection: &Selection) -> Result<Vec<Uuid>> {
    let detail = || format!("`ids` takes at most {BATCH} UUIDs, with commas between them");
    selection.ids().ok_or_else(|| Error::new(Code::Invalid, detail()))
}

/// Whether the patient shares this service's results, and which have yet to be forwarded
#[utoipa::path(
    get, path = "/requests/{id}/sharing", tag = "care", params(Id),
    responses((status = OK, body = SealedSharing))
)]
async fn sharing(
    State(app): State<App>,
    Patient(patient): Patient,
    id: Id,
) -> Reply<SealedSharing> {
    app.store.sharing(&patient, id.0).await.map(Json)
}

/// Start or stop sharing a service's results
#[utoipa::path(
    put, path = "/requests/{id}/sharing", tag = "care", params(Id),
    request_body = SharingChoice, responses((status = NO_CONTENT))
)]
async fn choose_sharing(
    State(app): State<App>,
    Patient(patient): Patient,
    id: Id,
    Body(choice): Body<SharingChoice>,
) -> Result<StatusCode> {
    app.store.choose_sharing(&patient, id.0, &choice).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Which of these queries have reached the care team, and its notes on them
#[utoipa::path(
    get, path = "/shares", tag = "care", params(Selection),
    responses((status = OK, body = [ShareStatus]))
)]
async fn share_statuses(
    State(app): State<App>,
    Patient(patient): Patient,
    Filter(queries): Filter<Selection>,
) -> Reply<Vec<ShareStatus>> {
    app.store.share_statuses(&patient, &ids(&queries)?).await.map(Json)
}

/// Forward a query's result to the care team. Only the first has an effect
#[utoipa::path(
    put, path = "/shares/{id}", tag = "care", params(Id),
    request_body = NewShare, responses((status = NO_CONTENT))
)]
async fn add_share(
    State(app): State<App>,
    Patient(patient): Patient,
    id: Id,
    request: Request,
) -> Result<StatusCode> {
    let _slot = app.uploads.others.take(patient.id)?;
    let (share, _) = body::read(&app, request, app.settings.limits.query_kib).await?;
    app.store.add_share(&patient, id.0, &share).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// The requests whose patients share, each with a stamp that changes when its folder does
#[utoipa::path(
    get, path = "/inbox", tag = "care", params(InboxPage),
    responses((status = OK, body = [InboxStamp]))
)]
async fn inbox(
    State(app): State<App>,
    Clinician(hospital): Clinician,
    Filter(page): Filter<InboxPage>,
) -> Reply<Vec<InboxStamp>> {
    app.store.inbox(hospital.id, &page).await.map(Json)
}

/// The heads of these requests' shared results: the unread, the recent and the newest
#[utoipa::path(
    get, path = "/inbox/folders", tag = "care", params(Selection),
    responses((status = OK, body = SealedFolders))
)]
async fn folders(
    State(app): State<App>,
    Clinician(hospital): Clinician,
    Filter(requests): Filter<Selection>,
) -> Reply<SealedFolders> {
    let whole = requests.whole.unwrap_or(false);
    app.store.folders(hospital.id, &ids(&requests)?, whole).await.map(Json)
}

/// These queries' shared results, whole
#[utoipa::path(
    get, path = "/inbox/results", tag = "care", params(Selection),
    responses((status = OK, body = [SealedShare]))
)]
async fn shared_results(
    State(app): State<App>,
    Clinician(hospital): Clinician,
    Filter(queries): Filter<Selection>,
) -> Reply<Vec<SealedShare>> {
    app.store.shares(hospital.id, &ids(&queries)?).await.map(Json)
}

/// Mark a shared result as read, with or without a reply
#[utoipa::path(
    post, path = "/inbox/results/{id}/notes", tag = "care", params(Id),
    request_body = SealedNote, responses((status = NO_CONTENT))
)]
async fn add_note(
    State(app): State<App>,
    Clinician(hospital): Clinician,
    id: Id,
    Body(note): Body<SealedNote>,
) -> Result<StatusCode> {
    app.store.add_note(hospital.id, hospital.person.id, id.0, &note).await?;
    Ok(StatusCode::NO_CONTENT)
}
