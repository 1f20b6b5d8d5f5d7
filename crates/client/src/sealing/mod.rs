//! What a hospital and a patient encrypt and decrypt. Nothing here touches the network.

pub(crate) mod binder;
pub(crate) mod cards;
pub(crate) mod entered;
pub(crate) mod form;
pub(crate) mod model;
pub(crate) mod padding;
pub(crate) mod query;
mod released;

pub use form::grant_form;
pub use pmed_api::sealed::{
    Cards, EncryptedModel, EncryptedQuery, FormGrant, SealedResult, SealingError,
};
pub use released::{open_form, open_result, open_source, read_answer, seal_model, seal_query};
