use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use uuid::Uuid;

use crate::{Engine, Role, StaffRole};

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

/// An entry, with what tells one member of staff from another.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct AuditRecord {
    pub entry: AuditEntry,
    pub actor_username: Option<String>,
    /// The actor's role at the time, if they acted for a hospital.
    pub staff_role: Option<StaffRole>,
    /// That hospital, as long as it exists.
    pub hospital_name: Option<String>,
}

impl From<AuditEntry> for AuditRecord {
    fn from(entry: AuditEntry) -> Self {
        Self { entry, actor_username: None, staff_role: None, hospital_name: None }
    }
}

/// Newest first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
#[non_exhaustive]
pub struct AuditSearch {
    /// Only entries older than the one with this id.
    pub before: Option<i64>,
    /// At most 1,000, which is the default.
    pub limit: Option<u32>,
    /// Part of an action, or of the name of a person, hospital or service; or a whole id.
    pub search: Option<String>,
}

impl From<AuditFilter> for AuditSearch {
    fn from(AuditFilter { before, limit }: AuditFilter) -> Self {
        Self { before, limit, search: None }
    }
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
