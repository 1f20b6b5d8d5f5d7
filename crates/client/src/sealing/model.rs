use pmed_api::ModelVersion;
use pmed_api::binding::{BoundVersion, SignedVersion, model_record};
use pmed_api::sealed::SealingError;
use pmed_api::v2::EncryptedModel;
use pmed_crypto::{Bytes, Context, Encryptor, Packed, Pad, PublicParams, SecretKey, SymmetricKey};
use pmed_model::v2::{EncodedModel, InputError, Model};
use uuid::Uuid;
use zeroize::Zeroizing;

use super::binder::Binder;
use super::cards;
use super::form::{self, ServiceKeys};
use super::padding::Text;
use crate::authority::Authority;

const LEAST_PADDED_BYTES: usize = 4096;

/// Someone who seals a hospital's models.
pub(crate) struct Publisher<'a> {
    pub(crate) params: &'a PublicParams,
    pub(crate) own: &'a SecretKey,
    pub(crate) authority: &'a Authority,
    pub(crate) binder: Option<&'a Binder>,
    /// Whether a bound form in format 1 also gets a copy that release 0.1.0's grants open.
    pub(crate) serves_released_clients: bool,
}

impl Publisher<'_> {
    pub(crate) fn seal(
        &self,
        which: ModelVersion,
        model: &Model,
        mut progress: impl FnMut(usize, usize),
    ) -> Result<(EncryptedModel, Option<BoundVersion>), SealingError> {
        let (Self { params, authority, .. }, id) = (self, which.model);
        let sources = authority.sources().map_err(|why| InputError::Value(why.to_string()))?;
        let mut keys = Zeroizing::default();
        let EncodedModel { shape, slots, cards, .. } = model.encode(|count| {
            keys = cards::fresh_keys(count);
            keys.clone()
        })?;
        let (slots, cards) = (Zeroizing::new(slots), cards::seal(&cards, &keys));
        let encryptor = Encryptor::new(params, &self.own.public(params))?;
        let (widths, pad) = (shape.widths(), self.binder.map(|_| Pad::generate()));
        let numbers =
            Packed::encrypt_padded(&encryptor, &slots, &widths, pad.as_ref(), &mut progress)?;

        let (intake, form_keys) = (model.intake()?, ServiceKeys::of(authority.forms(), id));
        let unbound_form = if pad.is_none() || self.serves_released_clients && shape.format() == 1 {
            form::seal(&form_keys.unbound, id, &intake)
        } else {
            Bytes::default()
        };
        let bound = self.binder.zip(pad).map(|(binder, pad)| {
            let forms = [form::seal(&form_keys.bound, id, &intake), unbound_form.clone()];
            let sign = |statement: &Context| authority.sign(statement);
            let signed =
                SignedVersion::new(which, authority.key.clone(), forms, cards.digest(), sign);
            let envelope = binder.envelope(&pad, &model_record(which, &shape, &authority.key));
            envelope.map(|envelope| BoundVersion::new(envelope, signed))
        });
        let bound = bound.transpose()?;

        let text = Text::of(model);
        let source =
            text.seal(sources, &source_context(id), text.padded_length(LEAST_PADDED_BYTES));
        Ok((EncryptedModel::new(shape, numbers, cards, unbound_form, source), bound))
    }
}

/// Checks and encrypts a model, and binds it if there is a `binder`. `progress` hears how many
/// ciphertexts are done, of how many.
pub fn seal_model(
    params: &PublicParams,
    hospital: &SecretKey,
    which: ModelVersion,
    model: &Model,
    binder: Option<&Binder>,
    progress: impl FnMut(usize, usize),
) -> Result<(EncryptedModel, Option<BoundVersion>), SealingError> {
    let authority = &Authority::of_owner(Uuid::nil(), hospital);
    Publisher { params, own: hospital, authority, binder, serves_released_clients: false }
        .seal(which, model, progress)
}

/// Opens the hospital's own copy.
pub fn open_source(hospital: &SecretKey, id: Uuid, source: &[u8]) -> Result<Model, SealingError> {
    let authority = Authority::of_owner(Uuid::nil(), hospital);
    open_with(authority.sources().expect("an owner reads them"), id, source)
}

pub(crate) fn open_with(
    key: &SymmetricKey,
    id: Uuid,
    source: &[u8],
) -> Result<Model, SealingError> {
    Ok(Model::from_json(&key.open(&source_context(id), source)?)?)
}

fn source_context(id: Uuid) -> Context {
    Context::new("source 1").with(id)
}
