use chrono::{DateTime, Utc};
use pmed_crypto::PublicKey;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use uuid::Uuid;

use crate::sealed::FormGrant;
use crate::{ModelKind, Party, Terms, wire};

/// A published model, as patients see it listed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Service {
    pub model: Uuid,
    pub name: String,
    pub kind: ModelKind,
    pub hospital: Party,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum RequestStatus {
    /// For the hospital's decision.
    Waiting,
    /// By the hospital. An admin has yet to issue the certificate.
    Approved,
    Certified,
    Declined,
    /// By the hospital or the patient.
    Ended,
}

/// A patient's request for a service, from asking to its end.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct ServiceRequest {
    pub id: Uuid,
    pub service: Service,
    pub patient: Party,
    pub status: RequestStatus,
    /// What the hospital approved.
    pub terms: Option<Terms>,
    /// The number of the newest certificate.
    pub certificate: Option<Uuid>,
    pub created_at: DateTime<Utc>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct RequestFilter {
    #[param(inline)]
    pub status: Option<RequestStatus>,
}

/// A request with the key that its results are sealed to: the paper's pk_σ.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct KeyedRequest {
    pub request: ServiceRequest,
    #[schema(value_type = wire::PublicKey)]
    pub result_key: PublicKey,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewRequest {
    /// Chosen by the patient, who derives the paper's sk_σ from it.
    pub id: Uuid,
    pub model: Uuid,
    /// The paper's pk_σ.
    #[schema(value_type = wire::PublicKey)]
    pub result_key: PublicKey,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Approval {
    pub terms: Terms,
    /// The intake form's key, encrypted to the request's result key.
    #[schema(value_type = wire::Ciphertext)]
    pub grant: FormGrant,
}
