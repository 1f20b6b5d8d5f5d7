use chrono::{DateTime, Datelike, SubsecRound, TimeDelta, Utc};
use pmed_crypto::Bytes;
use pmed_model::InputError;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use uuid::Uuid;

use super::{Party, Service, wire};
use crate::sealing::FormGrant;

/// A service period and how many queries it allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Terms {
    pub not_before: DateTime<Utc>,
    pub expires: DateTime<Utc>,
    #[schema(minimum = 1, maximum = 100_000)]
    pub quota: u32,
}

impl Terms {
    pub const MAX_QUOTA: u32 = 100_000;
    pub const MAX_DAYS: u32 = 3_660;

    /// A period that has just begun, even for a server whose clock is a few minutes behind.
    pub fn for_days(days: u32, quota: u32) -> Self {
        let now = Utc::now().trunc_subsecs(0);
        // Kept within the calendar, but still too long to pass `check`.
        let length = TimeDelta::days(days.min(2 * Self::MAX_DAYS).into());
        Self { not_before: now - TimeDelta::minutes(5), expires: now + length, quota }
    }

    pub fn check(&self, now: DateTime<Utc>) -> Result<(), InputError> {
        let fault = if !(1..=Self::MAX_QUOTA).contains(&self.quota) {
            format!("the quota must be from 1 to {} queries", Self::MAX_QUOTA)
        } else if self.expires.timestamp() <= self.not_before.timestamp() {
            "the service period must end after it starts".into()
        } else if self.expires <= now {
            "the service period is already over; choose an end in the future".into()
        } else if (self.expires - now).num_days() > i64::from(Self::MAX_DAYS) {
            format!("the service period must end within {} days", Self::MAX_DAYS)
        } else if self.not_before.year() < 2000 {
            "the service period must start in 2000 or later".into()
        } else {
            return Ok(());
        };
        Err(InputError::Value(fault))
    }
}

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
