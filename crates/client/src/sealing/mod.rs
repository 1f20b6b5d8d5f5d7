//! What a hospital and a patient encrypt and decrypt. Nothing here touches the network.

mod cards;
mod model;
pub(crate) mod padding;
mod query;

use pmed_crypto::CryptoError;
use pmed_model::InputError;

pub use cards::Cards;
pub use model::{EncryptedModel, FormGrant, grant_form, open_form, open_source, seal_model};
pub use pmed_crypto::SealedResult;
pub use query::{EncryptedQuery, open_result, read_answer, seal_query};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SealingError {
    #[error("{0}")]
    Input(#[from] InputError),
    #[error(transparent)]
    Crypto(#[from] CryptoError),
}
