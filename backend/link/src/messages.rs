//! What the CP and the CSP say to each other.
//!
//! Every request is a POST. Its body is a row of frames: a 4-byte big-endian length, then a value
//! in postcard. A response is one frame, or a problem document.

use std::time::Duration;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use pmed_api::ModelVersion;
use pmed_crypto::{Bytes, Pad, VerifyingKey};
use pmed_engine::garbled::{Invitation, Transfer};
use pmed_engine::paillier::Round;
use pmed_model::v2::{ModelShape, QueryShape};
use pmed_server::keys::ServerKeys;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use uuid::Uuid;
use zeroize::Zeroizing;

/// No frames. Answered with [`CspStatus`].
pub const STATUS: &str = "/link/v1/status";
/// No frames. Answered with the [`pmed_crypto::SealingKey`] that envelopes are sealed to.
pub const KEY: &str = "/link/v1/key";
/// [`Publication`], then the CP's partial decryptions. Answered with [`Published`].
pub const PUBLISH: &str = "/link/v1/publish";
/// [`Opening`], then the CP's partial decryptions. Answered with [`Opened`].
pub const OPEN: &str = "/link/v1/garbled/open";
/// [`Opened::state`], then the garbled tables, unframed. Answered with [`Evaluated`].
pub const EVALUATE: &str = "/link/v1/garbled/evaluate";
/// [`Question`]. Answered with [`Pads`].
pub const PADS: &str = "/link/v1/paillier/pads";
/// [`Asking`], then for each batch its parcels and the CP's partial decryptions of them. Answered
/// with [`pmed_engine::paillier::Answers`].
pub const ROUND: &str = "/link/v1/paillier/round";

/// How long either server waits for each of the other's partial decryptions: several times what one
/// takes with the longest key.
pub const TIME_PER_DECRYPTION: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ModelRef {
    pub model: Uuid,
    pub version: u32,
}

impl From<ModelRef> for ModelVersion {
    fn from(ModelRef { model, version }: ModelRef) -> Self {
        Self { model, version }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CspStatus {
    /// The CSP's release.
    pub version: String,
    /// Whether it runs the Paillier engine too.
    pub paillier: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Publication {
    pub attempt: Uuid,
    pub model: ModelRef,
    pub shape: ModelShape,
    pub masked: Vec<Bytes>,
    /// A bound model's envelope, and the hospital's key for which it opens.
    pub envelope: Option<(Bytes, VerifyingKey)>,
}

#[derive(Serialize, Deserialize)]
pub struct Published {
    /// Shares from two attempts would add up to a wrong model.
    pub attempt: Uuid,
    pub share: Bytes,
}

/// What the CP says that it is running.
#[derive(Clone, Serialize, Deserialize)]
pub struct Question {
    pub query: Uuid,
    pub certificate: String,
    pub model: ModelRef,
    /// [`Published::share`], from the CP's database.
    pub model_share: Bytes,
    pub shape: QueryShape,
    /// A bound query's, which opens only if all the above is true.
    pub envelope: Option<Bytes>,
    /// Whether its pad is the CSP's share as it stands, so that nothing is decrypted.
    pub is_split: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Opening {
    /// First in every release.
    pub program_version: u32,
    pub question: Question,
    pub masked: Vec<Bytes>,
    pub invitation: Invitation,
}

/// Of those records that are bound. The CSP gives them only if both allow the Paillier engine.
#[derive(Default, Serialize, Deserialize)]
pub struct Pads {
    pub model: Option<Pad>,
    pub query: Option<Pad>,
}

#[derive(Serialize, Deserialize)]
pub struct Opened {
    pub transfer: Transfer,
    /// Sealed, so that any replica of the CSP can go on from it.
    pub state: Bytes,
}

#[derive(Serialize, Deserialize)]
pub struct Evaluated {
    pub attempt: Uuid,
    /// The CSP's share of the result, sealed to the patient.
    pub share: Bytes,
}

/// Begins every round of the Paillier engine.
#[derive(Serialize, Deserialize)]
pub struct Asking {
    pub query: Uuid,
    pub certificate: String,
    pub model: ModelRef,
    pub round: Round,
}

/// The `Authorization` header by which the CSP knows its CP.
pub fn authorization(keys: &ServerKeys) -> Zeroizing<String> {
    let token = keys.link_key().derive("bearer token");
    Zeroizing::new(format!("Bearer {}", URL_SAFE_NO_PAD.encode(token.expose_bytes())))
}

pub fn frame(message: &impl Serialize) -> Vec<u8> {
    let mut frame = postcard::to_extend(message, vec![0; 4]).expect("messages are plain data");
    let length = u32::try_from(frame.len() - 4).expect("the limits keep messages small");
    frame[..4].copy_from_slice(&length.to_be_bytes());
    frame
}

/// Reads a frame's contents, with nothing left over.
pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    let (message, rest) = postcard::take_from_bytes(bytes).ok()?;
    rest.is_empty().then_some(message)
}
