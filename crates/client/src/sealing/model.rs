use pmed_api::sealed::{FormGrant, SealingError};
use pmed_api::v2::EncryptedModel;
use pmed_crypto::{
    Context, CryptoError, Encryptor, Packed, PublicKey, PublicParams, SecretKey, SymmetricKey,
};
use pmed_model::v2::{EncodedModel, Intake, Model};
use uuid::Uuid;
use zeroize::Zeroizing;

use super::cards;
use super::padding::{self, Text};

const LEAST_PADDED_BYTES: usize = 4096;

/// Checks and encrypts a model. `progress` hears how many ciphertexts are done, of how many.
pub fn seal_model(
    params: &PublicParams,
    hospital: &SecretKey,
    id: Uuid,
    model: &Model,
    mut progress: impl FnMut(usize, usize),
) -> Result<EncryptedModel, SealingError> {
    let mut keys = Zeroizing::default();
    let EncodedModel { shape, slots, cards, .. } = model.encode(|count| {
        keys = cards::fresh_keys(count);
        keys.clone()
    })?;
    let slots = Zeroizing::new(slots);
    let encryptor = Encryptor::new(params, &hospital.public(params))?;
    let seal = |text: Text, key: SymmetricKey, context: Context| {
        text.seal(&key, &context, text.padded_length(LEAST_PADDED_BYTES))
    };
    let numbers = Packed::encrypt(&encryptor, &slots, &shape.widths(), &mut progress)?;
    let form = seal(Text::of(&model.intake()?), form_key(hospital, id), form_context(id));
    let source = seal(Text::of(model), source_key(hospital), source_context(id));
    Ok(EncryptedModel::new(shape, numbers, cards::seal(&cards, &keys), form, source))
}

/// Opens the hospital's own copy.
pub fn open_source(hospital: &SecretKey, id: Uuid, source: &[u8]) -> Result<Model, SealingError> {
    Ok(Model::from_json(&source_key(hospital).open(&source_context(id), source)?)?)
}

/// Lets the holder of a certificate's key read a model's form, by the paper's K2C.
pub fn grant_form(
    params: &PublicParams,
    hospital: &SecretKey,
    id: Uuid,
    result_key: &PublicKey,
) -> Result<FormGrant, SealingError> {
    let encryptor = Encryptor::new(params, result_key)?;
    Ok(FormGrant(encryptor.encrypt_keyword(form_key(hospital, id).expose_bytes())?))
}

pub fn open_form(
    params: &PublicParams,
    result_key: &SecretKey,
    id: Uuid,
    grant: &FormGrant,
    form: &[u8],
) -> Result<Intake, SealingError> {
    let key = result_key.decrypt_keyword(params, &grant.0)?;
    let key = key.as_slice().try_into().map_err(|_| CryptoError::Undecryptable)?;
    Ok(padding::open(&SymmetricKey::from_bytes(key), &form_context(id), form)?)
}

fn form_key(hospital: &SecretKey, id: Uuid) -> SymmetricKey {
    hospital.derive("forms").derive(id)
}

fn form_context(id: Uuid) -> Context {
    Context::new("form 1").with(id)
}

fn source_key(hospital: &SecretKey) -> SymmetricKey {
    hospital.derive("sources")
}

fn source_context(id: Uuid) -> Context {
    Context::new("source 1").with(id)
}
