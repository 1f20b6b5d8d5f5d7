//! 128 oblivious transfers of random seeds on ristretto255, by Masny and Rindal's protocol ("Endemic
//! Oblivious Transfer", CCS 2019), which holds against a party that cheats.
//!
//! The receiver sends two points that look random. Each, added to a hash of the other, is a public
//! key. Fixing one key fixes the hash in the other, so the receiver can know the secret of only one.

use curve25519_dalek::ristretto::{CompressedRistretto, RistrettoBasepointTable};
use curve25519_dalek::{RistrettoPoint, Scalar};
use rayon::prelude::*;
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

/// The CP's first message: two points for each transfer.
#[derive(Clone, Serialize, Deserialize)]
pub struct Invitation {
    pub(super) attempt: Uuid,
    points: Vec<Point>,
}

pub(super) struct Receiver {
    invitation: Invitation,
    choices: Zeroizing<u128>,
    secrets: Zeroizing<Vec<Scalar>>,
}

impl Receiver {
    pub(super) fn new(attempt: Uuid, choices: u128) -> (Self, Invitation) {
        let secrets =
            Zeroizing::new(Vec::from_iter((0..COUNT).map(|_| Scalar::random(&mut rand::rng()))));
        let pair = |(index, secret): (usize, &Scalar)| {
            let choice = (choices >> index) as u8 & 1;
            let mut other = RistrettoPoint::random(&mut rand::rng()).compress().0;
            let known = RistrettoPoint::mul_base(secret);
            let mut chosen = (known - offset(attempt, index, choice, &other)).compress().0;
            for (first, second) in chosen.iter_mut().zip(&mut other) {
                u8::conditional_swap(first, second, Choice::from(choice));
            }
            [chosen, other]
        };
        let points = secrets.par_iter().enumerate().flat_map_iter(pair).collect();
        let invitation = Invitation { attempt, points };
        let receiver =
            Self { invitation: invitation.clone(), choices: Zeroizing::new(choices), secrets };
        (receiver, invitation)
    }

    pub(super) fn transcript(&self, reply: &Point) -> Sha256 {
        self.invitation.transcript(reply)
    }

    /// The chosen seed of each transfer.
    pub(super) fn receive(&self, reply: &Point) -> Result<Seeds, EngineError> {
        let table = RistrettoBasepointTable::create(&decode(reply)?);
        let shared: Vec<_> = self.secrets.par_iter().map(|secret| secret * &table).collect();
        Ok(seeds(&self.transcript(reply), &Zeroizing::new(shared), *self.choices))
    }
}

impl Invitation {
    /// A hash of both messages, which everything that follows from them starts with.
    pub(super) fn transcript(&self, reply: &Point) -> Sha256 {
        let hash = Sha256::new_with_prefix("pmed transfer").chain_update(self.attempt);
        hash.chain_update(self.points.as_flattened()).chain_update(reply)
    }
}

/// The sender's reply, and its seeds for choice 0 and for choice 1.
pub(super) fn send(invitation: &Invitation) -> Result<(Point, [Seeds; 2]), EngineError> {
    if invitation.points.len() != 2 * COUNT {
        return Err(EngineError::Mismatch("the number of base transfers"));
    }
    let secret = Zeroizing::new(Scalar::random(&mut rand::rng()));
    let reply = RistrettoPoint::mul_base(&secret).compress().0;
    let transcript = invitation.transcript(&reply);
    let side = |choice: u8| {
        let share = |(index, pair): (usize, &[Point])| {
            let (own, other) = (&pair[usize::from(choice)], &pair[usize::from(1 - choice)]);
            Ok(*secret * (decode(own)? + offset(invitation.attempt, index, choice, other)))
        };
        let pairs = invitation.points.par_chunks(2).enumerate();
        let shared = Zeroizing::new(pairs.map(share).collect::<Result<Vec<_>, EngineError>>()?);
        Ok::<_, EngineError>(seeds(&transcript, &shared, u128::from(choice).wrapping_neg()))
    };
    Ok((reply, [side(0)?, side(1)?]))
}

/// What is added to a choice's point to make its key.
fn offset(attempt: Uuid, index: usize, choice: u8, other: &Point) -> RistrettoPoint {
    let hash = Sha512::new_with_prefix("pmed base OT key").chain_update(attempt);
    RistrettoPoint::from_hash(hash.chain_update([index as u8, choice]).chain_update(other))
}

/// The sender has one secret for all the transfers, so each seed is hashed with its index.
fn seeds(transcript: &Sha256, shared: &[RistrettoPoint], choices: u128) -> Seeds {
    // Doubling loses nothing, and lets all the points be encoded with one inversion.
    let encoded = Zeroizing::new(RistrettoPoint::double_and_compress_batch(shared));
    let seed = |(index, point): (u8, &CompressedRistretto)| {
        let hash = transcript.clone().chain_update("seed");
        let hash = hash.chain_update([index, (choices >> index) as u8 & 1]);
        Block::from(hash.chain_update(point.as_bytes()).finalize().as_chunks().0[0])
    };
    Zeroizing::new((0..).zip(encoded.iter()).map(seed).collect())
}

fn decode(point: &Point) -> Result<RistrettoPoint, EngineError> {
    let decoded = CompressedRistretto(*point).decompress();
    decoded.filter(|_| *point != [0; 32]).ok_or(EngineError::Mismatch("a base transfer's point"))
}
