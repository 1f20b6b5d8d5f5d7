//! What the CP and the CSP say to each other.
//!
//! Every request is a POST. Its body is a row of frames: a 4-byte big-endian length, then a value
//! in postcard. A response is one frame, or a problem document.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use pmed_crypto::Bytes;
use pmed_engine::garbled::{Invitation, Transfer};
use pmed_engine::paillier::Round;
use pmed_model::{ModelShape, QueryShape};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use uuid::Uuid;
use zeroize::Zeroizing;

use super::ModelRef;
use crate::keys::ServerKeys;

/// No frames. Answered with [`CspStatus`].
pub(crate) const STATUS: &str = "/link/v1/status";
/// [`Publication`], then the CP's partial decryptions. Answered with [`Published`].
pub(crate) const PUBLISH: &str = "/link/v1/publish";
/// [`Opening`], then the CP's partial decryptions. Answered with [`Opened`].
pub(crate) const OPEN: &str = "/link/v1/garbled/open";
/// [`Opened::state`], then the garbled tables, unframed. Answered with [`Evaluated`].
pub(crate) const EVALUATE: &str = "/link/v1/garbled/evaluate";
/// [`Asking`], then for each batch its parcels and the CP's partial decryptions of them. Answered
/// with [`pmed_engine::paillier::Answers`].
pub(crate) const ROUND: &str = "/link/v1/paillier/round";

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CspStatus {
    /// The CSP's release.
    pub version: String,
    /// Whether it runs the Paillier engine too.
    pub paillier: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Publication {
    pub(crate) attempt: Uuid,
    pub(crate) model: ModelRef,
    pub(crate) shape: ModelShape,
    pub(crate) masked: Vec<Bytes>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Published {
    /// Shares from two attempts would add up to a wrong model.
    pub(crate) attempt: Uuid,
    pub(crate) share: Bytes,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Opening {
    pub(crate) program_version: u32,
    pub(crate) query: Uuid,
    pub(crate) certificate: String,
    pub(crate) model: ModelRef,
    /// [`Published::share`], from the CP's database.
    pub(crate) model_share: Bytes,
    pub(crate) shape: QueryShape,
    pub(crate) masked: Vec<Bytes>,
    pub(crate) invitation: Invitation,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Opened {
    pub(crate) transfer: Transfer,
    /// Sealed, so that any replica of the CSP can go on from it.
    pub(crate) state: Bytes,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Evaluated {
    pub(crate) attempt: Uuid,
    /// The CSP's share of the result, sealed to the patient.
    pub(crate) share: Bytes,
}

/// Begins every round of the Paillier engine.
#[derive(Serialize, Deserialize)]
pub(crate) struct Asking {
    pub(crate) query: Uuid,
    pub(crate) certificate: String,
    pub(crate) model: ModelRef,
    pub(crate) round: Round,
}

/// The `Authorization` header by which the CSP knows its CP.
pub(crate) fn authorization(keys: &ServerKeys) -> Zeroizing<String> {
    let token = keys.link_key().derive("bearer token");
    Zeroizing::new(format!("Bearer {}", URL_SAFE_NO_PAD.encode(token.expose_bytes())))
}

pub(crate) fn frame(message: &impl Serialize) -> Vec<u8> {
    let mut frame = postcard::to_extend(message, vec![0; 4]).expect("messages are plain data");
    let length = u32::try_from(frame.len() - 4).expect("the limits keep messages small");
    frame[..4].copy_from_slice(&length.to_be_bytes());
    frame
}

/// Reads a frame's contents, with nothing left over.
pub(crate) fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    let (message, rest) = postcard::take_from_bytes(bytes).ok()?;
    rest.is_empty().then_some(message)
}
