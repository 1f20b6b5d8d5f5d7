//! Keys that the CP cannot swap, and records that it cannot reuse.

use pmed_crypto::{Bytes, Context, KgcKey, KgcPublicKey, SealingKey, SystemKeys, VerifyingKey};
use pmed_model::v2::{ModelShape, QueryShape};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use crate::sealed::FormGrant;
use crate::{Certificate, HospitalSignature, ModelVersion, StaffRole, wire};

/// The CSP's key, and the KGC's word for it. A system that has one binds its records.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Binding {
    #[schema(value_type = wire::Bytes)]
    pub csp_key: SealingKey,
    #[schema(value_type = wire::Bytes)]
    pub endorsement: Bytes,
}

impl Binding {
    pub fn new(kgc: &KgcKey, system: &SystemKeys, csp_key: SealingKey) -> Self {
        Self { endorsement: kgc.prove(&Self::statement(system, &csp_key)), csp_key }
    }

    pub fn is_of(&self, system: &SystemKeys) -> bool {
        system.kgc.is_proof(&Self::statement(system, &self.csp_key), &self.endorsement)
    }

    fn statement(system: &SystemKeys, csp_key: &SealingKey) -> Context {
        Context::new("csp key 1").with(system.fingerprint()).with(csp_key)
    }
}

/// A hospital's signing key, and the KGC's word for it once an admin has approved the hospital.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct HospitalKey {
    #[schema(value_type = wire::Bytes)]
    pub key: VerifyingKey,
    #[schema(value_type = Option<wire::Bytes>)]
    pub endorsement: Option<Bytes>,
}

impl HospitalKey {
    pub fn new(key: VerifyingKey, endorsement: Option<Bytes>) -> Self {
        Self { key, endorsement }
    }

    pub fn endorsed(kgc: &KgcKey, hospital: Uuid, key: VerifyingKey) -> Self {
        Self { endorsement: Some(kgc.prove(&Self::statement(hospital, &key))), key }
    }

    /// The key, if the KGC says that it is this hospital's.
    pub fn vouched(&self, kgc: &KgcPublicKey, hospital: Uuid) -> Option<&VerifyingKey> {
        let statement = Self::statement(hospital, &self.key);
        kgc.is_proof(&statement, self.endorsement.as_ref()?).then_some(&self.key)
    }

    fn statement(hospital: Uuid, key: &VerifyingKey) -> Context {
        Context::new("hospital key 1").with(hospital).with(key)
    }
}

/// What a model's envelope opens for.
pub fn model_record(which: ModelVersion, shape: &ModelShape, hospital: &VerifyingKey) -> Context {
    of_version("model record 1", which).with(bytes_of(shape)).with(hospital)
}

/// What a query's envelope opens for. The certificate holds the result key.
pub fn query_record(
    id: Uuid,
    which: ModelVersion,
    shape: QueryShape,
    widths: &[u8],
    certificate: &str,
) -> Context {
    let version = of_version("query record 1", which);
    version.with(id).with(bytes_of(&shape)).with(widths).with(certificate)
}

/// What the envelope of a query opens for if that is split between the servers, not encrypted.
pub fn split_record(query: &Context) -> Context {
    Context::new("split record 1").with(query.digest())
}

fn of_version(purpose: &str, which: ModelVersion) -> Context {
    Context::new(purpose).with(which.model).with(which.version.to_be_bytes())
}

fn bytes_of(shape: &impl Serialize) -> Vec<u8> {
    postcard::to_stdvec(shape).expect("it is plain data")
}

/// A bound version's form, and the hospital's word for all that a patient is shown.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SignedVersion {
    #[schema(value_type = wire::Bytes)]
    pub hospital_key: VerifyingKey,
    /// Under a key that only a sealed grant or an invitation gives.
    #[schema(value_type = wire::Bytes)]
    pub form: Bytes,
    /// SHA-256 of the cards.
    #[schema(value_type = wire::Bytes)]
    pub cards: Bytes,
    pub signature: HospitalSignature,
}

impl SignedVersion {
    /// `unbound_form` is the copy for release 0.1.0's clients, and may be empty.
    pub fn new(
        which: ModelVersion,
        hospital_key: VerifyingKey,
        [form, unbound_form]: [Bytes; 2],
        cards: [u8; 32],
        sign: impl FnOnce(&Context) -> HospitalSignature,
    ) -> Self {
        let signature = sign(&Self::statement(which, &form, &unbound_form, &cards));
        Self { hospital_key, form, cards: cards.as_slice().into(), signature }
    }

    /// Whether [`Self::hospital_key`] signed it. Whose key that is, is for the caller to check.
    pub fn is_signed(&self, which: ModelVersion, unbound_form: &[u8]) -> bool {
        let statement = Self::statement(which, &self.form, unbound_form, &self.cards);
        self.signature.verifies(&self.hospital_key, StaffRole::Author, &statement)
    }

    fn statement(which: ModelVersion, form: &[u8], unbound_form: &[u8], cards: &[u8]) -> Context {
        of_version("version 1", which).with(form).with(unbound_form).with(cards)
    }
}

/// What a publication adds to be bound.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct BoundVersion {
    /// The pad of its numbers, sealed to the CSP.
    #[schema(value_type = wire::Bytes)]
    pub envelope: Bytes,
    pub signed: SignedVersion,
}

impl BoundVersion {
    pub fn new(envelope: Bytes, signed: SignedVersion) -> Self {
        Self { envelope, signed }
    }
}

/// All that a patient needs to make a query where the system binds.
#[derive(Clone, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct BoundForm {
    pub certificate: Certificate,
    /// The certificate as the KGC signed it.
    pub token: String,
    pub version: u32,
    /// None if the newest version is not bound.
    pub signed: Option<SignedVersion>,
    /// Under the key that release 0.1.0 grants. Empty if a bound version has no such copy.
    #[schema(value_type = wire::Bytes)]
    pub unbound_form: Bytes,
    #[schema(value_type = Option<wire::Bytes>)]
    pub sealed_grant: Option<Bytes>,
    #[schema(value_type = Option<wire::Ciphertext>)]
    pub unbound_grant: Option<FormGrant>,
    pub hospital_key: Option<HospitalKey>,
}

impl BoundForm {
    pub fn new(certificate: Certificate, token: String, version: u32, unbound_form: Bytes) -> Self {
        let (signed, sealed_grant, unbound_grant, hospital_key) = Default::default();
        Self {
            certificate,
            token,
            version,
            signed,
            unbound_form,
            sealed_grant,
            unbound_grant,
            hospital_key,
        }
    }
}

/// How far one of a hospital's services is protected from a cheating CP.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct ServiceBinding {
    pub model: Uuid,
    /// If not, it needs publishing again.
    pub bound: bool,
    /// Whether a grant in release 0.1.0's way, which a cheating CP can open, opens its form.
    pub form_exposed: bool,
}

/// What a hospital needs to know to grant a request the form's key.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Grantee {
    pub request: Uuid,
    /// The newest certificate as the KGC signed it, which names the patient's key.
    pub token: Option<String>,
    /// Whether the patient's program can open a sealed grant.
    pub binds: bool,
    pub service_bound: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct NewGrant {
    /// The form's keys by K2C, inside HPKE to the result key.
    #[schema(value_type = wire::Bytes)]
    pub sealed_grant: Bytes,
}

impl NewGrant {
    pub fn new(sealed_grant: Bytes) -> Self {
        Self { sealed_grant }
    }
}
