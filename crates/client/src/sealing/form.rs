//! A service's intake form, and the grants that open it.

use pmed_api::sealed::{FormGrant, SealingError};
use pmed_crypto::{
    Bytes, Ciphertext, Context, CryptoError, Encryptor, PublicKey, PublicParams, SecretKey,
    SymmetricKey,
};
use pmed_model::v2::Intake;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::padding::{self, Text};
use crate::authority::{Authority, FormKeys};

const LEAST_PADDED_BYTES: usize = 4096;

/// The keys to one service's form, which serve for every version.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct ServiceKeys {
    /// Never travels under Paillier alone.
    pub(crate) bound: SymmetricKey,
    pub(crate) unbound: SymmetricKey,
}

impl ServiceKeys {
    pub(crate) fn of(hospital: &FormKeys, model: Uuid) -> Self {
        Self { bound: hospital.bound.derive(model), unbound: hospital.unbound.derive(model) }
    }

    /// Both keys by the paper's K2C, inside HPKE: the servers' shares open only the inner layer.
    pub(crate) fn sealed_grant(
        &self,
        params: &PublicParams,
        model: Uuid,
        result_key: &PublicKey,
    ) -> Result<Bytes, CryptoError> {
        let encryptor = Encryptor::new(params, result_key)?;
        let [bound, unbound] =
            [&self.bound, &self.unbound].map(|key| encryptor.encrypt_keyword(key.expose_bytes()));
        let both = serde_json::to_vec(&[bound?, unbound?]).expect("it is plain data");
        result_key.seal(&grant_context(model), &both)
    }

    pub(crate) fn from_sealed_grant(
        params: &PublicParams,
        result_key: &SecretKey,
        model: Uuid,
        sealed: &[u8],
    ) -> Result<Self, CryptoError> {
        let both = result_key.open(&grant_context(model), sealed)?;
        let [bound, unbound]: [Ciphertext; 2] =
            serde_json::from_slice(&both).map_err(|_| CryptoError::Malformed("the grant"))?;
        let key = |granted| granted_key(params, result_key, granted);
        Ok(Self { bound: key(&bound)?, unbound: key(&unbound)? })
    }

    /// Release 0.1.0's grant, which a cheating CP can have the CSP open.
    pub(crate) fn unbound_grant(
        &self,
        params: &PublicParams,
        result_key: &PublicKey,
    ) -> Result<FormGrant, CryptoError> {
        let encryptor = Encryptor::new(params, result_key)?;
        Ok(FormGrant(encryptor.encrypt_keyword(self.unbound.expose_bytes())?))
    }
}

/// Lets the holder of a certificate's key read an unbound model's form, by the paper's K2C.
pub fn grant_form(
    params: &PublicParams,
    hospital: &SecretKey,
    id: Uuid,
    result_key: &PublicKey,
) -> Result<FormGrant, SealingError> {
    let keys = ServiceKeys::of(Authority::of_owner(Uuid::nil(), hospital).forms(), id);
    Ok(keys.unbound_grant(params, result_key)?)
}

/// Opens an unbound model's form.
pub fn open_form(
    params: &PublicParams,
    result_key: &SecretKey,
    id: Uuid,
    grant: &FormGrant,
    form: &[u8],
) -> Result<Intake, SealingError> {
    open(&granted_key(params, result_key, &grant.0)?, id, form)
}

pub(super) fn seal(key: &SymmetricKey, model: Uuid, intake: &Intake) -> Bytes {
    let text = Text::of(intake);
    text.seal(key, &form_context(model), text.padded_length(LEAST_PADDED_BYTES))
}

pub(crate) fn open(key: &SymmetricKey, model: Uuid, form: &[u8]) -> Result<Intake, SealingError> {
    let intake: Intake = padding::open(key, &form_context(model), form)?;
    intake.check()?;
    Ok(intake)
}

fn granted_key(
    params: &PublicParams,
    result_key: &SecretKey,
    granted: &Ciphertext,
) -> Result<SymmetricKey, CryptoError> {
    let key = result_key.decrypt_keyword(params, granted)?;
    key.as_slice().try_into().map(SymmetricKey::from_bytes).map_err(|_| CryptoError::Undecryptable)
}

fn form_context(model: Uuid) -> Context {
    Context::new("form 1").with(model)
}

fn grant_context(model: Uuid) -> Context {
    Context::new("form grant 1").with(model)
}
