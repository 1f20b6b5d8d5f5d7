//! The routes. A handler says who may call it and hands over to the store.

mod accounts;
mod admin;
mod binding;
mod body;
mod callers;
mod care;
mod certificates;
mod device;
mod diary;
mod document;
mod joining;
mod models;
mod parameters;
mod queries;
mod requests;
mod staff;
mod two_step;
mod types;

use std::sync::LazyLock;

use axum::extract::State;
use axum::http::{HeaderValue, header};
use axum::response::IntoResponse;
use axum::routing::any;
use axum::{Json, Router};
use pmed_api::v2::System;
use pmed_api::{Code, PREFIX};
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::set_header::SetResponseHeaderLayer;
use utoipa::openapi::OpenApi;
use utoipa_axum::routes;

use self::callers::Visitor;
use self::types::{Reply, Routes};
use crate::app::App;
use crate::error::Error;

/// Every route is added here, with its description, so the document cannot leave one out.
fn routes() -> Routes {
    let routes = Routes::new()
        .routes(routes!(system))
        .routes(routes!(serve_document))
        .merge(accounts::routes())
        .merge(models::routes())
        .merge(requests::routes())
        .merge(certificates::routes())
        .merge(binding::routes())
        .merge(joining::routes())
        .merge(queries::routes())
        .merge(care::routes())
        .merge(diary::routes())
        .merge(staff::routes())
        .merge(two_step::routes())
        .merge(admin::routes());
    Routes::new().nest(PREFIX, routes)
}

pub fn openapi() -> OpenApi {
    document::complete(routes().into_openapi())
}

pub(crate) fn router(app: App) -> Router {
    let no_route = any(async || Error::not_found("route; see /api/v1/openapi.json"));
    let wrong_method = async || Error::new(Code::MethodNotAllowed, "the route has no such method");
    let panicked = |_| Error::from(anyhow::anyhow!("a handler panicked")).into_response();
    let always =
        |name, value| SetResponseHeaderLayer::overriding(name, HeaderValue::from_static(value));
    Router::from(routes())
        .method_not_allowed_fallback(wrong_method)
        .route("/api", no_route.clone())
        .route("/api/", no_route.clone())
        .route("/api/{*rest}", no_route)
        .route_layer(CatchPanicLayer::custom(panicked))
        .route_layer(always(header::CACHE_CONTROL, "no-store"))
        .route_layer(always(header::X_CONTENT_TYPE_OPTIONS, "nosniff"))
        .with_state(app)
}

/// The public keys to pin, and how this deployment is set up
#[utoipa::path(
    get, path = "/system", tag = "system", security(()), responses((status = OK, body = System))
)]
async fn system(State(app): State<App>, _: Visitor) -> Reply<System> {
    let binding = match app.keys.binding() {
        Some(binding) => Some(binding.clone()),
        None => app.store.binding().await?,
    };
    let system = pmed_api::System {
        version: env!("CARGO_PKG_VERSION").into(),
        keys: app.keys.system().clone(),
        engine: app.settings.engine,
        demo: app.settings.demo,
        retention_days: app.settings.retention_days,
    };
    Ok(Json(System::new(system, binding)))
}

/// This document
#[utoipa::path(
    get, path = "/openapi.json", operation_id = "openapi", tag = "system", security(()),
    responses((status = OK, body = Object))
)]
async fn serve_document(_: Visitor) -> Json<&'static OpenApi> {
    static DOCUMENT: LazyLock<OpenApi> = LazyLock::new(openapi);
    Json(&DOCUMENT)
}
