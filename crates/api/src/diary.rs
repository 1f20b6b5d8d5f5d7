//! A patient's diary, which only they can open. There is one for each model.

use chrono::{DateTime, Utc};
use pmed_crypto::Bytes;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use crate::wire;

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct SealedDiary {
    /// 0 before the first save.
    pub revision: u32,
    /// Empty before the first save.
    #[schema(value_type = wire::Bytes)]
    pub content: Bytes,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct DiaryUpdate {
    /// The revision that this one replaces, which must be the newest.
    pub replaces: u32,
    #[schema(value_type = wire::Bytes)]
    pub content: Bytes,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct DiarySummary {
    pub model: Uuid,
    /// The service's listing name when the diary was begun.
    pub service: String,
    pub revision: u32,
    pub saved_at: DateTime<Utc>,
}

impl SealedDiary {
    pub fn new(revision: u32, content: Bytes) -> Self {
        Self { revision, content }
    }
}

impl DiaryUpdate {
    pub fn new(replaces: u32, content: Bytes) -> Self {
        Self { replaces, content }
    }
}
