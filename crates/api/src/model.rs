use chrono::{DateTime, Utc};
use pmed_crypto::Bytes;
use pmed_model::{Model, ModelShape, v2};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use crate::sealed::EncryptedModel;
use crate::wire;

/// Where the count of a published pathway's paths stops.
pub const MOST_PATHS: u32 = i32::MAX as u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum ModelKind {
    Pathway,
    Pattern,
}

impl From<&Model> for ModelKind {
    fn from(model: &Model) -> Self {
        match model {
            Model::Pathway(_) => Self::Pathway,
            Model::Pattern(_) => Self::Pattern,
        }
    }
}

impl From<&ModelShape> for ModelKind {
    fn from(shape: &ModelShape) -> Self {
        match shape {
            ModelShape::Pathway(_) => Self::Pathway,
            ModelShape::Pattern(_) => Self::Pattern,
        }
    }
}

impl ModelKind {
    pub fn of_model(model: &v2::Model) -> Self {
        if matches!(model, v2::Model::Pattern(_)) { Self::Pattern } else { Self::Pathway }
    }

    pub fn of_shape(shape: &v2::ModelShape) -> Self {
        if shape.graph().is_some() { Self::Pathway } else { Self::Pattern }
    }
}

/// A published pathway or pattern, as its hospital sees it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct PublishedModel {
    pub id: Uuid,
    /// The listing name. Unlike the title it is not encrypted.
    pub name: String,
    pub kind: ModelKind,
    /// The newest version. The first is 1.
    pub version: u32,
    /// For a pathway, how many paths it has, up to 2,147,483,647.
    pub paths: Option<u32>,
    pub retired: bool,
    pub published_at: DateTime<Utc>,
    pub waiting_requests: u32,
    /// Patients who were approved and whose service has not been ended.
    pub patients: u32,
}

/// One version of one model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct ModelVersion {
    pub model: Uuid,
    pub version: u32,
}

/// A version that its hospital can still open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct PublishedVersion {
    pub version: u32,
    pub published_at: DateTime<Utc>,
}

#[derive(Clone, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Publication {
    pub name: String,
    /// The version that this one replaces, which must be the newest; 0 for a new model.
    pub replaces: u32,
    #[schema(value_type = wire::EncryptedModel)]
    pub model: EncryptedModel,
}

/// The hospital's own editable copy of a version. `model` is always as it is now.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct SealedSource {
    pub model: PublishedModel,
    #[schema(value_type = wire::Bytes)]
    pub source: Bytes,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct SealedDraft {
    pub id: Uuid,
    pub revision: u32,
    pub saved_at: DateTime<Utc>,
    /// What a list shows of it.
    #[schema(value_type = wire::Bytes)]
    pub summary: Bytes,
    /// Left out of lists.
    #[schema(value_type = Option<wire::Bytes>)]
    pub content: Option<Bytes>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct DraftUpdate {
    /// The revision that this one replaces, which must be the newest; 0 for a new draft.
    pub replaces: u32,
    #[schema(value_type = wire::Bytes)]
    pub summary: Bytes,
    #[schema(value_type = wire::Bytes)]
    pub content: Bytes,
}
