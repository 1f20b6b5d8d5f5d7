use std::time::Duration;

use axum::Json;
use axum::extract::{Request, State};
use axum::http::StatusCode;
use pmed_api::v2::Submission;
use pmed_api::{Code, Query, QueryFilter, SealedQuery, Search, Wait};
use tokio::time::{Instant, sleep_until};
use utoipa_axum::routes;

use super::body;
use super::callers::Patient;
use super::parameters::{Filter, Format, Id, IdempotencyKey, Unbound};
use super::types::{Reply, Routes};
use crate::app::App;
use crate::error::{Error, Result};
use crate::store::Idempotency;

/// Shorter than the idle timeouts of common proxies.
const LONG_POLL: Duration = Duration::from_secs(20);

pub(super) fn routes() -> Routes {
    Routes::new()
        .routes(routes!(queries, submit, delete_queries))
        .routes(routes!(query, delete_query))
        .routes(routes!(result))
        .routes(routes!(cancel))
}

/// The patient's queries
#[utoipa::path(
    get, path = "/queries", tag = "queries",
    params(QueryFilter, ("text" = Option<String>, Query, description = "Part of a name or a date")),
    responses((status = OK, body = [Query]))
)]
async fn queries(
    State(app): State<App>,
    Patient(patient): Patient,
    Filter(filter): Filter<QueryFilter>,
    Filter(search): Filter<Search>,
) -> Reply<Vec<Query>> {
    app.store.queries(&patient, &filter, search.text.as_deref()).await.map(Json)
}

/// Submit a query. The idempotency key becomes its id
#[utoipa::path(
    post, path = "/queries", tag = "queries", params(IdempotencyKey, Format),
    request_body = Submission, responses((status = OK, body = Query))
)]
async fn submit(
    State(app): State<App>,
    Patient(patient): Patient,
    IdempotencyKey(key): IdempotencyKey,
    Format(known): Format,
    unbound: Unbound,
    request: Request,
) -> Reply<Query> {
    let _slot = app.uploads.others.take(patient.id)?;
    let (submission, digest): (Submission, _) =
        body::read(&app, request, app.settings.limits.query_kib).await?;
    unbound.admit(submission.envelope.is_some(), "send a query here")?;
    let (query, is_new) = app
        .store
        .submit(&patient, &app.keys, Idempotency { key, digest }, submission, known)
        .await?;
    if is_new {
        app.metrics.submitted.inc();
        tracing::info!(query_id = %query.id, "accepted a query");
    }
    Ok(Json(query))
}

/// Delete all of the patient's queries and results
#[utoipa::path(delete, path = "/queries", tag = "queries", responses((status = NO_CONTENT)))]
async fn delete_queries(State(app): State<App>, Patient(patient): Patient) -> Result<StatusCode> {
    app.store.delete_queries(&patient, None).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// A query's status, at once or when it next changes
#[utoipa::path(
    get, path = "/queries/{id}", tag = "queries", params(Id, Wait),
    responses((status = OK, body = Query))
)]
async fn query(
    State(app): State<App>,
    Patient(patient): Patient,
    id: Id,
    Filter(wait): Filter<Wait>,
) -> Reply<Query> {
    let deadline = Instant::now() + LONG_POLL;
    let mut watch = app.changes.watch(id.0);
    loop {
        let query = app.store.query(&patient, id.0).await?;
        if query.status.has_ended() || wait.after.is_none_or(|after| query.revision > after) {
            return Ok(Json(query));
        }
        tokio::select! {
            () = watch.next() => {}
            () = sleep_until(deadline) => return Ok(Json(query)),
            // An error, unlike an unchanged status, makes the client pause before it asks again.
            () = app.draining.cancelled() => {
                return Err(Error::new(Code::Unavailable, "the server is restarting; ask again"));
            }
        }
    }
}

/// A query's sealed input and, once it is done, its sealed result
#[utoipa::path(
    get, path = "/queries/{id}/result", tag = "queries", params(Id, Format),
    responses((status = OK, body = SealedQuery))
)]
async fn result(
    State(app): State<App>,
    Patient(patient): Patient,
    id: Id,
    Format(known): Format,
) -> Reply<SealedQuery> {
    app.store.sealed_query(&patient, id.0, known).await.map(Json)
}

/// Cancel a query that has not ended
#[utoipa::path(
    post, path = "/queries/{id}/cancel", tag = "queries", params(Id),
    responses((status = OK, body = Query))
)]
async fn cancel(State(app): State<App>, Patient(patient): Patient, id: Id) -> Reply<Query> {
    app.store.cancel(&patient, id.0).await.map(Json)
}

/// Delete a query and its result
#[utoipa::path(
    delete, path = "/queries/{id}", tag = "queries", params(Id), responses((status = NO_CONTENT))
)]
async fn delete_query(
    State(app): State<App>,
    Patient(patient): Patient,
    id: Id,
) -> Result<StatusCode> {
    app.store.delete_queries(&patient, Some(id.0)).await?;
    Ok(StatusCode::NO_CONTENT)
}
