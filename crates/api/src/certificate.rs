use chrono::{DateTime, Utc};
use pmed_crypto::Bytes;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use uuid::Uuid;

use crate::sealed::FormGrant;
use crate::{Party, Service, Terms, wire};

/// Only an `active` certificate can be queried with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum CertificateStatus {
    Active,
    NotYetValid,
    Expired,
    /// No query is left.
    UsedUp,
    /// By an admin.
    Revoked,
    /// The hospital or the patient ended the service.
    Ended,
    /// A newer certificate has taken its place.
    Renewed,
    /// The model is retired, or its hospital is suspended.
    Retired,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Certificate {
    pub number: Uuid,
    pub request: Uuid,
    pub service: Service,
    pub patient: Party,
    pub terms: Terms,
    /// Queries left. Those under way are counted as used.
    pub remaining: u32,
    pub status: CertificateStatus,
    /// Why it was revoked, if the admin said.
    pub reason: Option<String>,
    pub issued_at: DateTime<Utc>,
}

/// Active certificates come first, the soonest to expire at the top; then the rest, newest first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct CertificateSearch {
    /// Part of a number, or of a patient's, hospital's or service's name.
    pub text: Option<String>,
    #[param(inline)]
    pub status: Option<CertificateStatus>,
    /// At most 1,000, which is the default.
    pub limit: Option<u32>,
    pub offset: Option<u32>,
}

/// Issues a request's first certificate, or renews its newest.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewCertificate {
    pub request: Uuid,
    /// The number of the certificate that this one renews.
    pub renews: Option<Uuid>,
    /// The EdDSA JWT that the admin's device signed.
    pub token: String,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Revocation {
    /// Shown to the patient and the hospital. It is not encrypted.
    pub reason: Option<String>,
}

/// All that a patient needs to make a query.
#[derive(Clone, Serialize, Deserialize, ToSchema)]
pub struct SealedForm {
    pub certificate: Certificate,
    /// The certificate as the KGC signed it.
    pub token: String,
    /// The model's newest version, whose form this is.
    pub version: u32,
    #[schema(value_type = wire::Bytes)]
    pub form: Bytes,
    #[schema(value_type = wire::Ciphertext)]
    pub grant: FormGrant,
}
