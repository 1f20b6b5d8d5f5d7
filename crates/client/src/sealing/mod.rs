//! What a hospital and a patient encrypt and decrypt. Nothing here touches the network.

mod cards;
mod model;
pub(crate) mod padding;
mod query;

pub use model::{grant_form, open_form, open_source, seal_model};
pub use pmed_api::sealed::{
    Cards, EncryptedModel, EncryptedQuery, FormGrant, SealedResult, SealingError,
};
pub use query::{open_result, read_answer, seal_query};
