//! What users encrypt, as a server sees it. `pmed_client::sealing` makes and opens these.

pub use pmed_crypto::SealedResult;
use pmed_crypto::{Bytes, Ciphertext, Context, CryptoError, Packed, PublicParams};
use pmed_model::{InputError, ModelShape, QueryShape, v2};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SealingError {
    #[error("{0}")]
    Input(#[from] InputError),
    #[error(transparent)]
    Crypto(#[from] CryptoError),
}

/// A pathway or a pattern as the CP receives it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct EncryptedModel {
    pub shape: ModelShape,
    /// Bounds, weights and card keys, or a pattern's bases, under the hospital's PCTD key.
    pub numbers: Packed,
    pub cards: Cards,
    /// What certified patients are told. A [`FormGrant`] opens it.
    pub form: Bytes,
    /// The hospital's own editable copy.
    pub source: Bytes,
}

/// The key of a model's form, encrypted to a certificate's key. It serves for every version.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct FormGrant(pub Ciphertext);

impl EncryptedModel {
    /// Checks all that a server can check of a model that came from outside.
    pub fn check(&self, params: &PublicParams) -> Result<(), SealingError> {
        check_model(params, &self.shape.clone().into(), &self.cards, &self.numbers)
    }
}

pub(crate) fn check_model(
    params: &PublicParams,
    shape: &v2::ModelShape,
    cards: &Cards,
    numbers: &Packed,
) -> Result<(), SealingError> {
    shape.check()?;
    if cards.0.len() != shape.cards() {
        let message = format!("the shape needs {} cards, not {}", shape.cards(), cards.0.len());
        return Err(InputError::Value(message).into());
    }
    Ok(numbers.check(params, &shape.widths())?)
}

impl FormGrant {
    /// Range-checks a grant that came from outside.
    pub fn check(&self, params: &PublicParams) -> Result<(), SealingError> {
        Ok(self.0.check(params)?)
    }
}

/// The cards of the states, transitions, scores and alerts, all of one size. A pattern has none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Cards(pub Vec<Bytes>);

impl Cards {
    pub fn digest(&self) -> [u8; 32] {
        self.0.iter().fold(Context::new("cards 1"), Context::with).digest()
    }
}

/// Reports or a DNA sample as the CP receives them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct EncryptedQuery {
    pub shape: QueryShape,
    /// Under the patient's PCTD key.
    pub numbers: Packed,
}

impl EncryptedQuery {
    /// Checks all that a server can check of a query that came from outside.
    pub fn check(&self, params: &PublicParams, model: &ModelShape) -> Result<(), SealingError> {
        self.check_v2(params, &model.clone().into())
    }

    /// [`Self::check`], for either pathway format.
    pub fn check_v2(
        &self,
        params: &PublicParams,
        model: &v2::ModelShape,
    ) -> Result<(), SealingError> {
        Ok(self.numbers.check(params, &model.query_widths(self.shape)?)?)
    }
}
