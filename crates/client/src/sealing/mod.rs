//! What a hospital and a patient encrypt and decrypt. Nothing here touches the network.

mod cards;
pub(crate) mod entered;
mod model;
pub(crate) mod padding;
mod query;
mod released;

pub use model::grant_form;
pub use pmed_api::sealed::{
    Cards, EncryptedModel, EncryptedQuery, FormGrant, SealedResult, SealingError,
};
pub use released::{open_form, open_result, open_source, read_answer, seal_model, seal_query};

/// The same for both pathway formats.
pub mod v2 {
    pub use pmed_api::sealed::{Cards, EncryptedQuery, FormGrant, SealedResult, SealingError};
    pub use pmed_api::v2::EncryptedModel;

    pub use super::model::{grant_form, open_form, open_source, seal_model};
    pub use super::query::{open_result, read_answer, seal_query};
}
