use chrono::{DateTime, Utc};
use pmed_crypto::Bytes;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use uuid::Uuid;

use crate::sealed::{Cards, EncryptedQuery, SealedResult};
use crate::{ModelKind, ModelVersion, Problem, wire};

#[derive(Clone, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Submission {
    /// The certificate as the KGC signed it.
    pub certificate: String,
    /// The model and version whose form the query was made for.
    pub model: ModelVersion,
    #[schema(value_type = wire::EncryptedQuery)]
    pub query: EncryptedQuery,
    /// The form and what was entered in it, sealed to the patient for later.
    #[schema(value_type = wire::Bytes)]
    pub input: Bytes,
}

/// Only a query that ends as `done` counts against the quota.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum QueryStatus {
    Queued,
    Running,
    Done,
    Failed,
    Cancelled,
}

impl QueryStatus {
    pub fn has_ended(self) -> bool {
        !matches!(self, Self::Queued | Self::Running)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct Query {
    pub id: Uuid,
    /// The certificate's number.
    pub certificate: Uuid,
    pub model: ModelVersion,
    pub kind: ModelKind,
    /// The service's listing name when the query was submitted.
    pub service: String,
    /// The hospital's name.
    pub hospital: String,
    pub status: QueryStatus,
    /// Rises with every change of status or progress.
    pub revision: u32,
    /// How often a worker has started on it.
    pub attempts: u32,
    /// The round between the servers that has begun; 0 before the first. While a long DNA sample
    /// is matched, each 1,000 bases count as one.
    pub round: u32,
    /// Rounds in all; 0 until that is known.
    pub rounds: u32,
    /// Why it failed.
    pub failure: Option<Problem>,
    pub stats: Option<QueryStats>,
    pub submitted_at: DateTime<Utc>,
    pub ended_at: Option<DateTime<Utc>>,
}

/// What the two servers spent on a query.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct QueryStats {
    pub query_seconds: f64,
    pub rounds: u32,
    pub bytes: u64,
}

/// Newest first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct QueryFilter {
    pub model: Option<Uuid>,
    /// At most 1,000, which is the default.
    pub limit: Option<u32>,
    pub offset: Option<u32>,
}

/// Makes a request for a query a long poll.
#[derive(Clone, Debug, Default, Serialize, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Wait {
    /// Answer as soon as the query has ended or its revision is past this one, or after 20 seconds.
    pub after: Option<u32>,
}

/// All that a patient needs to read a past query. It outlives the certificate and the model.
#[derive(Clone, Serialize, Deserialize, ToSchema)]
pub struct SealedQuery {
    pub query: Query,
    #[schema(value_type = wire::Bytes)]
    pub input: Bytes,
    /// The request whose key the result is sealed to.
    pub request: Uuid,
    /// Present when the query is done.
    #[schema(value_type = Option<wire::SealedResult>)]
    pub result: Option<SealedResult>,
    /// Every card of the model's version, present when the query is done.
    #[schema(value_type = Option<Vec<wire::Bytes>>)]
    pub cards: Option<Cards>,
}
