//! Each user's flows. The same code runs in the CLI and in the browser.
//!
//! [`Client::connect`] pins a system; signing in gives a [`Session`], which has every flow.
//! Passwords, plaintexts and secret keys stay on the device.

mod account;
mod admin;
mod client;
mod drafts;
mod error;
mod hospital;
mod http;
mod patient;
mod progress;
pub mod sealing;
mod services;
mod session;

pub use account::{AdminSecrets, MIN_PASSWORD_CHARS, NewAccount};
pub use client::Client;
pub use drafts::{Draft, DraftSummary};
pub use error::ClientError;
pub use hospital::OpenedModel;
pub use patient::{OpenedForm, OpenedQuery};
pub use pmed_api as api;
pub use pmed_crypto::vault::generate_passphrase;
pub use progress::Progress;
pub use reqwest;
pub use session::{SavedSession, Session};
