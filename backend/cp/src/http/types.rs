use axum::Json;
use utoipa_axum::router::OpenApiRouter;

use crate::app::App;
use crate::error::Result;

pub(super) type Routes = OpenApiRouter<App>;
pub(super) type Reply<T> = Result<Json<T>>;
