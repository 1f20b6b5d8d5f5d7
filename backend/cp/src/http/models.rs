use axum::Json;
use axum::extract::{Request, State};
use axum::http::StatusCode;
use pmed_api::v2::Publication;
use pmed_api::{DraftUpdate, PublishedModel, PublishedVersion, SealedDraft, SealedSource};
use utoipa_axum::routes;

use super::body;
use super::callers::{Author, Hospital};
use super::parameters::{Format, Id, IdAndVersion, IdempotencyKey, Unbound};
use super::types::{Reply, Routes};
use crate::app::App;
use crate::error::Result;
use crate::publishing;
use crate::store::{Idempotency, NewVersion};

pub(super) fn routes() -> Routes {
    Routes::new()
        .routes(routes!(drafts))
        .routes(routes!(draft, save_draft, delete_draft))
        .routes(routes!(models))
        .routes(routes!(model))
        .routes(routes!(versions, publish))
        .routes(routes!(version))
        .routes(routes!(retire))
}

/// The hospital's drafts, without their content
#[utoipa::path(
    get, path = "/drafts", tag = "models", responses((status = OK, body = [SealedDraft]))
)]
async fn drafts(State(app): State<App>, Author(hospital): Author) -> Reply<Vec<SealedDraft>> {
    app.store.drafts(&hospital).await.map(Json)
}

/// One draft
#[utoipa::path(
    get, path = "/drafts/{id}", tag = "models", params(Id),
    responses((status = OK, body = SealedDraft))
)]
async fn draft(State(app): State<App>, Author(hospital): Author, id: Id) -> Reply<SealedDraft> {
    app.store.draft(&hospital, id.0).await.map(Json)
}

/// Save a draft, unless it was saved elsewhere meanwhile
#[utoipa::path(
    put, path = "/drafts/{id}", tag = "models", params(Id),
    request_body = DraftUpdate, responses((status = OK, body = SealedDraft))
)]
async fn save_draft(
    State(app): State<App>,
    Author(hospital): Author,
    id: Id,
    request: Request,
) -> Reply<SealedDraft> {
    let _slot = app.uploads.others.take(hospital.id)?;
    let (update, _) = body::read(&app, request, app.settings.limits.draft_kib).await?;
    app.store.save_draft(&hospital, id.0, &update).await.map(Json)
}

/// Delete a draft
#[utoipa::path(
    delete, path = "/drafts/{id}", tag = "models", params(Id), responses((status = NO_CONTENT))
)]
async fn delete_draft(
    State(app): State<App>,
    Author(hospital): Author,
    id: Id,
) -> Result<StatusCode> {
    app.store.delete_draft(&hospital, id.0).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// The hospital's published models
#[utoipa::path(
    get, path = "/models", tag = "models", responses((status = OK, body = [PublishedModel]))
)]
async fn models(
    State(app): State<App>,
    Hospital(hospital): Hospital,
) -> Reply<Vec<PublishedModel>> {
    app.store.models(&hospital).await.map(Json)
}

/// The hospital's own sealed copy of a model's newest version
#[utoipa::path(
    get, path = "/models/{id}", tag = "models", params(Id, Format),
    responses((status = OK, body = SealedSource))
)]
async fn model(
    State(app): State<App>,
    Author(hospital): Author,
    id: Id,
    Format(known): Format,
) -> Reply<SealedSource> {
    app.store.source(&hospital, id.0, None, known).await.map(Json)
}

/// The versions of a model that can still be opened, newest first
#[utoipa::path(
    get, path = "/models/{id}/versions", tag = "models", params(Id),
    responses((status = OK, body = [PublishedVersion]))
)]
async fn versions(
    State(app): State<App>,
    Author(hospital): Author,
    id: Id,
) -> Reply<Vec<PublishedVersion>> {
    app.store.versions(&hospital, id.0).await.map(Json)
}

/// The hospital's own sealed copy of one version
#[utoipa::path(
    get, path = "/models/{id}/versions/{version}", tag = "models", params(IdAndVersion, Format),
    responses((status = OK, body = SealedSource))
)]
async fn version(
    State(app): State<App>,
    Author(hospital): Author,
    IdAndVersion(id, version): IdAndVersion,
    Format(known): Format,
) -> Reply<SealedSource> {
    app.store.source(&hospital, id, Some(version), known).await.map(Json)
}

/// Publish a model's next version, or its first under an id of the hospital's choosing
#[utoipa::path(
    post, path = "/models/{id}/versions", tag = "models", params(Id, IdempotencyKey),
    request_body = Publication, responses((status = OK, body = PublishedModel))
)]
async fn publish(
    State(app): State<App>,
    Author(hospital): Author,
    id: Id,
    IdempotencyKey(key): IdempotencyKey,
    unbound: Unbound,
    request: Request,
) -> Reply<PublishedModel> {
    let _slot = app.uploads.publications.take(hospital.id)?;
    let (publication, digest) = body::read(&app, request, app.settings.limits.model_kib).await?;
    let new = NewVersion { model: id.0, publication, idempotency: Idempotency { key, digest } };
    unbound.admit(new.publication.bound.is_some(), "publish here")?;
    publishing::publish(&app, &hospital, new).await.map(Json)
}

/// Unlist a model and refuse new queries
#[utoipa::path(
    post, path = "/models/{id}/retire", tag = "models", params(Id),
    responses((status = OK, body = PublishedModel))
)]
async fn retire(State(app): State<App>, Author(hospital): Author, id: Id) -> Reply<PublishedModel> {
    app.store.retire(&hospital, id.0).await.map(Json)
}
