//! Each user's flows. The same code runs in the CLI and in the browser.
//!
//! [`Client::connect`] pins a system; signing in gives a [`Session`], which has every flow.
//! Passwords, plaintexts and secret keys stay on the device.
//!
//! The flows that take or give a model, an input or an answer are on [`Session::v2`]. Those of the
//! same names on [`Session`] hold pathway format 1 alone, and refuse format 2.

mod account;
mod admin;
mod authority;
pub mod care;
mod client;
pub mod diary;
mod drafts;
mod error;
mod forms;
mod granting;
mod hospital;
mod http;
pub mod issuing;
pub mod joining;
mod patient;
mod progress;
mod released;
mod results;
pub mod sealing;
mod services;
mod session;
pub mod staff;
pub mod two_step;

pub use account::{AdminSecrets, MIN_PASSWORD_CHARS, NewAccount};
pub use client::{Client, Trust};
pub use drafts::DraftSummary;
pub use error::ClientError;
pub use pmed_api as api;
pub use pmed_crypto::vault::generate_passphrase;
pub use progress::Progress;
pub use released::{Draft, OpenedForm, OpenedModel, OpenedQuery};
pub use reqwest;
pub use session::{SavedSession, Session};

/// What takes `pmed_model::v2`'s types, and so both pathway formats.
pub mod v2 {
    pub use crate::drafts::Draft;
    pub use crate::forms::OpenedForm;
    pub use crate::hospital::OpenedModel;
    pub use crate::results::OpenedQuery;
    pub use crate::session::Flows;

    /// What a hospital and a patient encrypt and decrypt. Nothing here touches the network.
    pub mod sealing {
        pub use pmed_api::sealed::{Cards, EncryptedQuery, FormGrant, SealedResult, SealingError};
        pub use pmed_api::v2::EncryptedModel;

        pub use crate::sealing::binder::Binder;
        pub use crate::sealing::form::{grant_form, open_form};
        pub use crate::sealing::model::{open_source, seal_model};
        pub use crate::sealing::query::{
            Purpose, SealedInput, open_result, read_answer, seal_query,
        };
    }
}
