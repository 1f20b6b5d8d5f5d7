//! The wire types that hold both pathway formats, and bound records. For format 1 and no binding,
//! their JSON is the root types'.

use pmed_crypto::{Bytes, CryptoError, Packed, Pad, PublicKey, PublicParams, SystemKeys};
use pmed_model::v2::{InputError, ModelShape};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use crate::binding::{Binding, BoundVersion};
use crate::sealed::{self, Cards, EncryptedQuery, FormGrant, SealingError};
use crate::{Engine, HospitalSignature, ModelVersion, Terms, wire};

/// What anyone may know of a deployment.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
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
    /// None until the admin has vouched for the CSP's key.
    pub binding: Option<Binding>,
    /// Only `pmed app` gives it, and only the web app reads it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub device: Option<DeviceSettings>,
}

/// What `pmed app` tells the page that it serves.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct DeviceSettings {
    /// Where invitations lead.
    pub site: String,
    pub require_bound: bool,
}

impl DeviceSettings {
    pub fn new(site: String, require_bound: bool) -> Self {
        Self { site, require_bound }
    }
}

impl System {
    pub fn new(system: crate::System, binding: Option<Binding>) -> Self {
        let crate::System { version, keys, engine, demo, retention_days } = system;
        Self { version, keys, engine, demo, retention_days, binding, device: None }
    }
}

impl From<System> for crate::System {
    fn from(System { version, keys, engine, demo, retention_days, .. }: System) -> Self {
        Self { version, keys, engine, demo, retention_days }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct NewRequest {
    /// Chosen by the patient, who derives the paper's sk_σ from it.
    pub id: Uuid,
    pub model: Uuid,
    /// The paper's pk_σ.
    #[schema(value_type = wire::PublicKey)]
    pub result_key: PublicKey,
    /// Whether the patient's program can open a sealed grant.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub binds: bool,
}

impl NewRequest {
    pub fn new(id: Uuid, model: Uuid, result_key: PublicKey, binds: bool) -> Self {
        Self { id, model, result_key, binds }
    }
}

/// It needs at least one of the two grants.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Approval {
    pub terms: Terms,
    /// The unbound form's key, by K2C alone.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<wire::Ciphertext>)]
    pub grant: Option<FormGrant>,
    /// The form's keys by K2C, inside HPKE to the result key.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<wire::Bytes>)]
    pub sealed_grant: Option<Bytes>,
    /// On the admission. Without it the request waits for an admin.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub signature: Option<HospitalSignature>,
}

impl Approval {
    pub fn new(terms: Terms) -> Self {
        Self { terms, grant: None, sealed_grant: None, signature: None }
    }
}

#[derive(Clone, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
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
    /// The pad of a bound query's numbers, sealed to the CSP.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<wire::Bytes>)]
    pub envelope: Option<Bytes>,
    /// The CP's share of a long DNA sample, in place of `query.numbers`. The pad is the CSP's.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<wire::Bytes>)]
    pub share: Option<Bytes>,
}

impl Submission {
    pub fn new(submission: crate::Submission, envelope: Option<Bytes>) -> Self {
        let crate::Submission { certificate, model, query, input } = submission;
        Self { certificate, model, query, input, envelope, share: None }
    }

    /// Checks all that a server can check of the numbers of a query that came from outside.
    pub fn check(&self, params: &PublicParams, model: &ModelShape) -> Result<(), SealingError> {
        let Some(share) = &self.share else { return self.query.check_v2(params, model) };
        let bytes = Pad::share_bytes(&model.query_widths(self.query.shape)?);
        let is_whole = share.len() == bytes && self.envelope.is_some();
        let malformed = CryptoError::Malformed("the query's share");
        (is_whole && self.query.numbers.0.is_empty()).then_some(()).ok_or(malformed.into())
    }
}

/// A pathway or a pattern as the CP receives it. See [`sealed::EncryptedModel`] for the fields.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct EncryptedModel {
    pub shape: ModelShape,
    pub numbers: Packed,
    pub cards: Cards,
    pub form: Bytes,
    pub source: Bytes,
}

#[derive(Clone, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Publication {
    pub name: String,
    /// The version that this one replaces, which must be the newest; 0 for a new model.
    pub replaces: u32,
    #[schema(value_type = wire::EncryptedModel)]
    pub model: EncryptedModel,
    /// Once a version has it, every later one must.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<BoundVersion>,
}

impl Publication {
    pub fn new(
        name: String,
        replaces: u32,
        model: EncryptedModel,
        bound: Option<BoundVersion>,
    ) -> Self {
        Self { name, replaces, model, bound }
    }
}

impl EncryptedModel {
    pub fn new(
        shape: ModelShape,
        numbers: Packed,
        cards: Cards,
        form: Bytes,
        source: Bytes,
    ) -> Self {
        Self { shape, numbers, cards, form, source }
    }

    /// Checks all that a server can check of a model that came from outside.
    pub fn check(&self, params: &PublicParams) -> Result<(), SealingError> {
        sealed::check_model(params, &self.shape, &self.cards, &self.numbers)
    }
}

impl TryFrom<EncryptedModel> for sealed::EncryptedModel {
    type Error = InputError;

    fn try_from(new: EncryptedModel) -> Result<Self, InputError> {
        let EncryptedModel { shape, numbers, cards, form, source } = new;
        Ok(Self { shape: shape.try_into()?, numbers, cards, form, source })
    }
}
