use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use uuid::Uuid;

use crate::{Engine, Role};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct AuditEntry {
    pub id: i64,
    pub at: DateTime<Utc>,
    /// Such as `certificate.issued`.
    pub action: String,
    /// None when the server acted by itself.
    pub actor: Option<Uuid>,
    pub actor_role: Option<Role>,
    /// The log holds no names, so this is none once the account is deleted.
    pub actor_name: Option<String>,
    /// The account, model, request, certificate or query that was acted on.
    pub subject: Uuid,
    /// The subject in words, as long as it exists.
    pub subject_name: Option<String>,
}

/// Newest first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct AuditFilter {
    /// Only entries older than the one with this id.
    pub before: Option<i64>,
    /// At most 1,000, which is the default.
    pub limit: Option<u32>,
}

/// The state of the CSP and the queue.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Status {
    pub engine: Engine,
    pub csp: CspStatus,
    pub queue: QueueStatus,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct CspStatus {
    pub reachable: bool,
    pub milliseconds: u32,
    /// Why it is not reachable.
    pub error: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct QueueStatus {
    /// Workers that have lately shown a sign of life.
    pub workers: u32,
    pub queued: u32,
    pub running: u32,
    /// How long the oldest queued query has waited.
    pub longest_wait_seconds: u32,
    pub done_last_day: u32,
    pub failed_last_day: u32,
}
