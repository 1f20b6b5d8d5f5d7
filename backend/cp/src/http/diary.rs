//! A patient's diary.

use axum::Json;
use axum::extract::{Request, State};
use axum::http::StatusCode;
use pmed_api::Search;
use pmed_api::diary::{DiarySummary, DiaryUpdate, SealedDiary};
use utoipa_axum::routes;

use super::body;
use super::callers::Patient;
use super::parameters::{Filter, Id};
use super::types::{Reply, Routes};
use crate::app::App;
use crate::error::Result;

pub(super) fn routes() -> Routes {
    Routes::new().routes(routes!(diaries)).routes(routes!(diary, save_diary))
}

/// The patient's diaries, the latest saved first
#[utoipa::path(
    get, path = "/diaries", tag = "queries", params(Search),
    responses((status = OK, body = [DiarySummary]))
)]
async fn diaries(
    State(app): State<App>,
    Patient(patient): Patient,
    Filter(search): Filter<Search>,
) -> Reply<Vec<DiarySummary>> {
    app.store.diaries(&patient, &search).await.map(Json)
}

/// The patient's diary for a model, which is empty until it is first saved
#[utoipa::path(
    get, path = "/diaries/{id}", tag = "queries", params(Id),
    responses((status = OK, body = SealedDiary))
)]
async fn diary(State(app): State<App>, Patient(patient): Patient, id: Id) -> Reply<SealedDiary> {
    app.store.diary(&patient, id.0).await.map(Json)
}

/// Save the next revision of the patient's diary for a model
#[utoipa::path(
    put, path = "/diaries/{id}", tag = "queries", params(Id), request_body = DiaryUpdate,
    responses((status = NO_CONTENT))
)]
async fn save_diary(
    State(app): State<App>,
    Patient(patient): Patient,
    id: Id,
    request: Request,
) -> Result<StatusCode> {
    let _slot = app.uploads.others.take(patient.id)?;
    let (update, _) = body::read(&app, request, app.settings.limits.draft_kib).await?;
    app.store.save_diary(&patient, id.0, &update).await?;
    Ok(StatusCode::NO_CONTENT)
}
