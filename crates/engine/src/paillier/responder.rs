//! The CSP's side of one round. It keeps nothing from one round to the next.

use pmed_crypto::server::{Group, Recipient};
use pmed_crypto::{Bytes, PublicKey, ResultShare, Server, Sharing};
use pmed_model::InputError;
use rug::Integer;
use uuid::Uuid;
use zeroize::Zeroizing;

use super::limits::{MAX_BATCH, MAX_STEPS};
use super::messages::{Answers, Parcel, Round};
use super::pieces::{Outcome, Piece, capacity, key_bits, take_field};
use crate::EngineError;
use crate::conversion::on_all_cores;

/// The work that a round announced and has not yet sent.
pub struct Allowance {
    parcels: usize,
    steps: usize,
}

/// Parcels that are within their round's [`Allowance`].
pub struct Batch {
    halves: Vec<Bytes>,
    pieces: Vec<Vec<Piece>>,
}

impl Allowance {
    /// Refuses a round that no query within the limit could need.
    pub fn of(round: &Round) -> Result<Self, InputError> {
        let (parcels, steps) = (round.parcels as usize, round.steps as usize);
        // Every parcel holds a step, but for the one that checks the key.
        if steps > MAX_STEPS || parcels > steps + 1 || round.rows.len() > MAX_STEPS {
            return Err(InputError::Limit(format!(
                "a round of {steps} steps in {parcels} ciphertexts is past the Paillier engine's \
                 limit of {MAX_STEPS} steps, at least one to a ciphertext"
            )));
        }
        Ok(Self { parcels, steps })
    }

    pub fn is_spent(&self) -> bool {
        self.parcels == 0
    }

    /// Checks a batch before any work is done on it.
    pub fn admit(&mut self, group: &Group, parcels: Vec<Parcel>) -> Result<Batch, EngineError> {
        let key_bits = key_bits(group);
        let is_sound = |parcel: &Parcel| {
            let bits: u64 = parcel.pieces.iter().map(|piece| u64::from(piece.bits(key_bits))).sum();
            bits <= u64::from(capacity(key_bits)) && group.element(&parcel.half).is_ok()
        };
        let steps: usize = parcels.iter().flat_map(|p| &p.pieces).map(|piece| piece.steps()).sum();
        let fits =
            (1..=self.parcels.min(MAX_BATCH)).contains(&parcels.len()) && steps <= self.steps;
        if !fits || !parcels.iter().all(is_sound) {
            return Err(EngineError::Mismatch("a batch of ciphertexts"));
        }
        self.parcels -= parcels.len();
        self.steps -= steps;
        let (halves, pieces) = parcels.into_iter().map(|p| (p.half, p.pieces)).unzip();
        Ok(Batch { halves, pieces })
    }
}

impl Batch {
    /// What each server partly decrypts.
    pub fn halves(&self) -> &[Bytes] {
        &self.halves
    }
}

pub struct Responder {
    result_key: PublicKey,
    recipient: Recipient,
    rows: Vec<u32>,
    answers: Answers,
    shares: Zeroizing<Vec<u128>>,
    /// Whether to make second halves too, so that the holder of sk_σ can open each answer.
    pub(super) whole: bool,
}

impl Responder {
    /// Everything that it gives is encrypted to `result_key`, which the caller takes from a
    /// certificate that it has checked.
    pub fn new(group: &Group, round: &Round, result_key: PublicKey) -> Result<Self, EngineError> {
        let steps = (round.steps as usize).min(MAX_STEPS);
        let (encryptions, shares) = if round.rows.is_empty() { (steps, 0) } else { (0, steps) };
        Ok(Self {
            recipient: Recipient::new(group, &result_key, encryptions)?,
            result_key,
            rows: round.rows.clone(),
            answers: Answers {
                attempt: round.attempt,
                round: round.number,
                firsts: Vec::new(),
                seconds: Vec::new(),
                share: None,
            },
            shares: Zeroizing::new(Vec::with_capacity(shares)),
            whole: false,
        })
    }

    /// Answers a batch on all cores, from both servers' partial decryptions of it.
    pub fn answer(
        &mut self,
        group: &Group,
        batch: &Batch,
        cp: &[Bytes],
        csp: &[Bytes],
    ) -> Result<(), EngineError> {
        if cp.len() != batch.pieces.len() || csp.len() != batch.pieces.len() {
            return Err(EngineError::Mismatch("the number of partial decryptions"));
        }
        let key_bits = key_bits(group);
        let mut numbers: Vec<Integer> = Vec::new();
        for ((pieces, cp), csp) in batch.pieces.iter().zip(cp).zip(csp) {
            let mut plaintext = group.combine(&group.element(cp)?, &group.element(csp)?)?;
            for piece in pieces {
                match piece.answer(key_bits, take_field(&mut plaintext, piece.bits(key_bits)))? {
                    Outcome::Encrypt(more) => numbers.extend(more),
                    Outcome::Share(share) => self.shares.push(share),
                }
            }
        }
        let encrypted = on_all_cores(&numbers, |number| {
            if !self.whole {
                return Ok((group.bytes(&self.recipient.encrypt(group, number)), None));
            }
            let whole = group.encrypt(&self.result_key, number)?;
            Ok((whole.c1, Some(whole.c2)))
        })?;
        for (first, second) in encrypted {
            self.answers.firsts.push(first);
            self.answers.seconds.extend(second);
        }
        Ok(())
    }

    /// In the last round it seals the CSP's share of the result of `query` to the patient.
    pub fn finish(mut self, query: Uuid) -> Result<Answers, EngineError> {
        let share = result_share(self.answers.attempt, &self.shares, &self.rows)?;
        if !self.rows.is_empty() {
            self.answers.share = Some(share.seal(&self.result_key, query, Server::Csp)?);
        }
        Ok(self.answers)
    }
}

/// Cuts one server's shares into rows of the given lengths.
pub(super) fn result_share(
    attempt: Uuid,
    shares: &[u128],
    lengths: &[u32],
) -> Result<ResultShare, EngineError> {
    if lengths.iter().map(|&length| u64::from(length)).sum::<u64>() != shares.len() as u64 {
        return Err(EngineError::Mismatch("the size of the result"));
    }
    let mut shares = shares.iter().copied();
    let rows = lengths.iter().map(|&length| shares.by_ref().take(length as usize).collect());
    Ok(ResultShare { attempt, sharing: Sharing::Additive, rows: Zeroizing::new(rows.collect()) })
}
