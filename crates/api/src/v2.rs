//! The wire types that hold both pathway formats. For format 1, their JSON is the root types'.

use pmed_crypto::{Bytes, Packed, PublicParams};
use pmed_model::v2::{InputError, ModelShape};
use serde::{Deserialize, Serialize};

use crate::sealed::{self, Cards, SealingError};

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

/// See [`crate::Publication`] for the fields.
#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Publication {
    pub name: String,
    pub replaces: u32,
    pub model: EncryptedModel,
}

impl Publication {
    pub fn new(name: String, replaces: u32, model: EncryptedModel) -> Self {
        Self { name, replaces, model }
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
