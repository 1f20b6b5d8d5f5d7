//! 128 oblivious transfers of random seeds, by Naor and Pinkas's protocol on ristretto255.
//!
//! The receiver's two keys add up to a point whose logarithm nobody knows, so it holds the secret
//! of only one.

use curve25519_dalek::ristretto::{CompressedRistretto, RistrettoBasepointTable};
use curve25519_dalek::{RistrettoPoint, Scalar};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256, Sha512};
use subtle::{Choice, ConditionallySelectable};
use uuid::Uuid;
use zeroize::Zeroizing;

use super::block::Block;
use crate::EngineError;

pub(super) const COUNT: usize = 128;
pub(super) type Point = [u8; 32];
pub(super) type Seeds = Zeroizing<Vec<Block>>;

/// The CP's first message: its key for choice 0 in each transfer.
#[derive(Clone, Serialize, Deserialize)]
pub struct Invitation {
    pub(super) attempt: Uuid,
    keys: Vec<Point>,
}

pub(super) struct Receiver {
    attempt: Uuid,
    choices: Zeroizing<u128>,
    secrets: Zeroizing<Vec<Scalar>>,
}

impl Receiver {
    pub(super) fn new(attempt: Uuid, choices: u128) -> (Self, Invitation) {
        let sum = sum_of_keys(attempt);
        let secrets =
            Zeroizing::new(Vec::from_iter((0..COUNT).map(|_| Scalar::random(&mut rand::rng()))));
        let key = |(index, secret): (usize, &Scalar)| {
            let known = RistrettoPoint::mul_base(secret);
            let choice = Choice::from((choices >> index) as u8 & 1);
            RistrettoPoint::conditional_select(&known, &(sum - known), choice).compress().0
        };
        let invitation =
            Invitation { attempt, keys: secrets.iter().enumerate().map(key).collect() };
        (Self { attempt, choices: Zeroizing::new(choices), secrets }, invitation)
    }

    /// The chosen seed of each transfer.
    pub(super) fn receive(&self, reply: &Point) -> Result<Seeds, EngineError> {
        let table = RistrettoBasepointTable::create(&decode(reply)?);
        let shared =
            Zeroizing::new(Vec::from_iter(self.secrets.iter().map(|secret| secret * &table)));
        Ok(seeds(self.attempt, reply, &shared, *self.choices))
    }
}

/// The sender's reply, and its seeds for choice 0 and for choice 1.
pub(super) fn send(invitation: &Invitation) -> Result<(Point, [Seeds; 2]), EngineError> {
    if invitation.keys.len() != COUNT {
        return Err(EngineError::Mismatch("the number of base transfers"));
    }
    let secret = Zeroizing::new(Scalar::random(&mut rand::rng()));
    let reply = RistrettoPoint::mul_base(&secret).compress().0;
    let sum = *secret * sum_of_keys(invitation.attempt);
    let zeros = invitation.keys.iter().map(|key| Ok(*secret * decode(key)?));
    let zeros = Zeroizing::new(zeros.collect::<Result<Vec<_>, EngineError>>()?);
    let ones = Zeroizing::new(Vec::from_iter(zeros.iter().map(|zero| sum - zero)));
    let seeds = |shared, choices| seeds(invitation.attempt, &reply, shared, choices);
    Ok((reply, [seeds(&zeros, 0), seeds(&ones, u128::MAX)]))
}

fn sum_of_keys(attempt: Uuid) -> RistrettoPoint {
    RistrettoPoint::from_hash(Sha512::new_with_prefix("pmed base OT sum").chain_update(attempt))
}

fn seeds(attempt: Uuid, reply: &Point, shared: &[RistrettoPoint], choices: u128) -> Seeds {
    let prefix =
        Sha256::new_with_prefix("pmed base OT seed").chain_update(attempt).chain_update(reply);
    // Doubling loses nothing, and lets all the points be encoded with one inversion.
    let encoded = Zeroizing::new(RistrettoPoint::double_and_compress_batch(shared));
    let seed = |(index, point): (u8, &CompressedRistretto)| {
        let hash = prefix.clone().chain_update([index, (choices >> index) as u8 & 1]);
        Block::from(hash.chain_update(point.as_bytes()).finalize().as_chunks().0[0])
    };
    Zeroizing::new((0..).zip(encoded.iter()).map(seed).collect())
}

fn decode(point: &Point) -> Result<RistrettoPoint, EngineError> {
    let decoded = CompressedRistretto(*point).decompress();
    decoded.filter(|_| *point != [0; 32]).ok_or(EngineError::Mismatch("a base transfer's point"))
}
