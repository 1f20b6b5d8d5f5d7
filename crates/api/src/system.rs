use pmed_crypto::SystemKeys;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::wire;

/// What anyone may know of a deployment.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct System {
    /// The server's release.
    pub version: String,
    /// The Paillier parameters and the KGC's public key, which clients pin.
    #[schema(value_type = wire::SystemKeys)]
    pub keys: SystemKeys,
    pub engine: Engine,
    /// Both servers run on one machine, so this is no place for real patients.
    pub demo: bool,
    /// Queries and results are deleted this long after they were submitted.
    pub retention_days: u32,
}

/// How the two servers compute.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Engine {
    #[default]
    Garbled,
    Paillier,
}
