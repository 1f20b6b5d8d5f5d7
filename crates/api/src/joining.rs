//! Invitations, renewals, and what proves to the KGC that a hospital wants a patient certified.

use chrono::{DateTime, SubsecRound, TimeDelta, Utc};
use pmed_crypto::{Bytes, Context, PublicKey, VerifyingKey};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use crate::binding::HospitalKey;
use crate::{HospitalSignature, KeyedRequest, Service, ServiceRequest, StaffRole, Terms, wire};

/// What a certificate is to say.
#[derive(Clone, Copy, Debug)]
pub struct Admission<'a> {
    pub request: Uuid,
    pub service: &'a Service,
    pub patient: Uuid,
    pub result_key: &'a PublicKey,
    pub terms: Terms,
}

impl Admission<'_> {
    /// What a hospital, or the holder of its invitation, signs. Times count in whole seconds.
    pub fn statement(&self) -> Context {
        Context::new("admission 1")
            .with(self.request)
            .with(self.service.hospital.id)
            .with(self.service.model)
            .with(self.patient)
            .with(&self.result_key.paillier)
            .with(&self.result_key.hpke)
            .with(self.terms.not_before.timestamp().to_be_bytes())
            .with(self.terms.expires.timestamp().to_be_bytes())
            .with(self.terms.quota.to_be_bytes())
    }
}

/// An invitation's terms, and the key with which its holder accepts them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Offer {
    pub model: Uuid,
    /// The service period, which starts when the patient joins.
    pub days: u32,
    pub quota: u32,
    /// The last moment to join.
    pub expires: DateTime<Utc>,
    #[schema(value_type = wire::Bytes)]
    pub guest_key: VerifyingKey,
}

impl Offer {
    pub fn new(
        model: Uuid,
        days: u32,
        quota: u32,
        expires: DateTime<Utc>,
        guest_key: VerifyingKey,
    ) -> Self {
        Self { model, days, quota, expires: expires.trunc_subsecs(0), guest_key }
    }

    pub fn statement(&self) -> Context {
        Context::new("offer 1")
            .with(self.model)
            .with(self.days.to_be_bytes())
            .with(self.quota.to_be_bytes())
            .with(self.expires.timestamp().to_be_bytes())
            .with(&self.guest_key)
    }

    pub fn terms_from(&self, joined: DateTime<Utc>) -> Terms {
        Terms::from_moment(joined, self.days, self.quota)
    }

    /// Whether the offer's key signed an admission on the offer's terms.
    pub fn is_accepted(&self, admission: &Admission<'_>, signature: &[u8]) -> bool {
        let joined = admission.terms.not_before.checked_add_signed(Terms::LEEWAY);
        joined.is_some_and(|at| at <= self.expires && admission.terms == self.terms_from(at))
            && self.model == admission.service.model
            && self.guest_key.verifies(&admission.statement(), signature)
    }
}

/// A hospital's word that it wants an [`Admission`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Mandate {
    /// The hospital signed the admission.
    Approval(HospitalSignature),
    /// The hospital signed the offer, and the offer's key signed the admission.
    Invitation {
        offer: Offer,
        signature: HospitalSignature,
        #[schema(value_type = wire::Bytes)]
        acceptance: Bytes,
    },
}

impl Mandate {
    pub fn proves(&self, hospital: &VerifyingKey, admission: &Admission<'_>) -> bool {
        match self {
            Self::Approval(signature) => {
                signature.verifies(hospital, StaffRole::Clinician, &admission.statement())
            }
            Self::Invitation { offer, signature, acceptance } => {
                signature.verifies(hospital, StaffRole::Clinician, &offer.statement())
                    && offer.is_accepted(admission, acceptance)
            }
        }
    }
}

/// A request that waits for a certificate, its first or a renewal.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Issuable {
    pub request: ServiceRequest,
    #[schema(value_type = wire::PublicKey)]
    pub result_key: PublicKey,
    pub mandate: Option<Mandate>,
    pub hospital_key: Option<HospitalKey>,
    pub service_bound: bool,
    /// Whether an admin has revoked a certificate of this patient's for this service.
    pub was_revoked: bool,
}

impl Issuable {
    pub fn new(KeyedRequest { request, result_key }: KeyedRequest) -> Self {
        let (mandate, hospital_key, service_bound, was_revoked) = Default::default();
        Self { request, result_key, mandate, hospital_key, service_bound, was_revoked }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct NewInvitation {
    /// Derived from the link's secret.
    pub id: Uuid,
    /// Who it is for, for the hospital's own list. It is not encrypted.
    pub label: Option<String>,
    pub offer: Offer,
    pub signature: HospitalSignature,
    /// The hospital's key and the form's, under the link's secret.
    #[schema(value_type = wire::Bytes)]
    pub keys: Bytes,
}

impl NewInvitation {
    pub fn new(
        id: Uuid,
        label: Option<String>,
        offer: Offer,
        signature: HospitalSignature,
        keys: Bytes,
    ) -> Self {
        Self { id, label, offer, signature, keys }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum InvitationStatus {
    Open,
    Used,
    Expired,
    Cancelled,
}

/// An invitation, as its hospital sees it listed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Invitation {
    pub id: Uuid,
    pub service: Service,
    pub label: Option<String>,
    pub status: InvitationStatus,
    pub days: u32,
    pub quota: u32,
    pub expires: DateTime<Utc>,
    /// The name of the patient who used it.
    pub used_by: Option<String>,
    pub created_at: DateTime<Utc>,
}

/// An open invitation, as whoever has its link gets it.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct SealedInvitation {
    pub service: Service,
    pub offer: Offer,
    pub signature: HospitalSignature,
    #[schema(value_type = wire::Bytes)]
    pub keys: Bytes,
    /// The period starts by this clock, since a phone's may be wrong.
    pub now: DateTime<Utc>,
}

impl SealedInvitation {
    pub fn new(
        service: Service,
        offer: Offer,
        signature: HospitalSignature,
        keys: Bytes,
        now: DateTime<Utc>,
    ) -> Self {
        Self { service, offer, signature, keys, now }
    }
}

/// Makes a request that is approved at once.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Acceptance {
    pub request: Uuid,
    #[schema(value_type = wire::PublicKey)]
    pub result_key: PublicKey,
    pub terms: Terms,
    /// The offer's key's signature on the admission.
    #[schema(value_type = wire::Bytes)]
    pub signature: Bytes,
    #[schema(value_type = wire::Bytes)]
    pub sealed_grant: Bytes,
}

impl Acceptance {
    pub fn new(admission: &Admission<'_>, signature: Bytes, sealed_grant: Bytes) -> Self {
        let (request, terms) = (admission.request, admission.terms);
        Self { request, result_key: admission.result_key.clone(), terms, signature, sealed_grant }
    }
}

/// A hospital's new terms for a patient who has a certificate.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct NewTerms {
    pub terms: Terms,
    /// On the admission. Without it the renewal waits for an admin.
    pub signature: Option<HospitalSignature>,
}

impl NewTerms {
    pub fn new(terms: Terms, signature: Option<HospitalSignature>) -> Self {
        Self { terms, signature }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum RenewalStatus {
    /// The period or the quota is running out, or lately has.
    Due,
    /// By the patient.
    Asked,
    /// By the hospital. The certificate has yet to be issued.
    Approved,
}

/// A service whose newest certificate needs renewing.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Renewal {
    pub certificate: crate::Certificate,
    pub status: RenewalStatus,
}

impl Renewal {
    /// A renewal is due this long before the end, or in the last third of a shorter period.
    pub const NOTICE: TimeDelta = TimeDelta::days(14);
    /// It is also due with this many queries left, or in the last third of a smaller quota.
    pub const NOTICE_QUERIES: u32 = 14;
}
