//! What crosses between the servers in a round.

use pmed_crypto::Bytes;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::pieces::Piece;

/// Announces a round and how much work it holds.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Round {
    /// Drawn afresh for each run.
    pub attempt: Uuid,
    /// From 1.
    pub number: u32,
    pub parcels: u32,
    pub steps: u32,
    /// The length of each row of the result in the last round. Empty in the others.
    pub rows: Vec<u32>,
}

/// One ciphertext for the CSP to decrypt, and the pieces that lie in it from its lowest bit up.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Parcel {
    /// The first half of the ciphertext.
    pub half: Bytes,
    pub(super) pieces: Vec<Piece>,
}

/// The CSP's reply to a round. It holds no plaintext.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Answers {
    /// With the round's number, it ties the reply to one request. Answers to any other would be
    /// unblinded with the wrong secrets.
    pub attempt: Uuid,
    pub round: u32,
    /// First halves under pk_σ, in the order of the pieces.
    pub(super) firsts: Vec<Bytes>,
    /// The second halves, which no query asks for.
    #[serde(skip)]
    pub(super) seconds: Vec<Bytes>,
    /// In the last round, the CSP's share of the result, sealed to the patient.
    pub share: Option<Bytes>,
}
