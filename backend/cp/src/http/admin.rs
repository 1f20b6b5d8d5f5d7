use std::time::Instant;

use axum::Json;
use axum::extract::State;
use pmed_api::{
    Account, AuditEntry, AuditFilter, AuditRecord, AuditSearch, CspStatus, Search, Status,
};
use utoipa_axum::routes;

use super::callers::Admin;
use super::parameters::{Filter, Id};
use super::types::{Reply, Routes};
use crate::app::App;

pub(super) fn routes() -> Routes {
    Routes::new()
        .routes(routes!(hospitals))
        .routes(routes!(approve_hospital))
        .routes(routes!(decline_hospital))
        .routes(routes!(audit))
        .routes(routes!(search_audit))
        .routes(routes!(status))
}

/// All hospitals, those that wait for approval first
#[utoipa::path(
    get, path = "/hospitals", tag = "admin", params(Search),
    responses((status = OK, body = [Account]))
)]
async fn hospitals(
    State(app): State<App>,
    _: Admin,
    Filter(search): Filter<Search>,
) -> Reply<Vec<Account>> {
    app.store.hospitals(&search).await.map(Json)
}

/// Let a hospital publish
#[utoipa::path(
    post, path = "/hospitals/{id}/approve", tag = "admin", params(Id),
    responses((status = OK, body = Account))
)]
async fn approve_hospital(State(app): State<App>, Admin(admin): Admin, id: Id) -> Reply<Account> {
    app.store.judge_hospital(&admin, id.0, true).await.map(Json)
}

/// Turn a hospital down, or suspend it
#[utoipa::path(
    post, path = "/hospitals/{id}/decline", tag = "admin", params(Id),
    responses((status = OK, body = Account))
)]
async fn decline_hospital(State(app): State<App>, Admin(admin): Admin, id: Id) -> Reply<Account> {
    app.store.judge_hospital(&admin, id.0, false).await.map(Json)
}

/// The audit log
#[utoipa::path(
    get, path = "/audit", tag = "admin", params(AuditFilter),
    responses((status = OK, body = [AuditEntry]))
)]
async fn audit(
    State(app): State<App>,
    _: Admin,
    Filter(filter): Filter<AuditFilter>,
) -> Reply<Vec<AuditEntry>> {
    let records = app.store.audit(&filter.into()).await?;
    Ok(Json(records.into_iter().map(|record| record.entry).collect()))
}

/// Search the audit log, with each actor's username, hospital and role there
#[utoipa::path(
    get, path = "/audit/search", tag = "admin", params(AuditSearch),
    responses((status = OK, body = [AuditRecord]))
)]
async fn search_audit(
    State(app): State<App>,
    _: Admin,
    Filter(search): Filter<AuditSearch>,
) -> Reply<Vec<AuditRecord>> {
    app.store.audit(&search).await.map(Json)
}

/// The state of the CSP and the queue
#[utoipa::path(get, path = "/status", tag = "admin", responses((status = OK, body = Status)))]
async fn status(State(app): State<App>, _: Admin) -> Reply<Status> {
    let asked = Instant::now();
    let error = app.link.health().await.err().map(|error| error.to_string());
    let milliseconds = asked.elapsed().as_millis() as u32;
    Ok(Json(Status {
        engine: app.settings.engine,
        csp: CspStatus { reachable: error.is_none(), milliseconds, error },
        queue: app.store.queue_status(app.settings.worker_silence).await?,
    }))
}
