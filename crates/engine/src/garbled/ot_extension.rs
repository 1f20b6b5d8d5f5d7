//! IKNP: stretches the 128 base transfers into one for each bit of the CSP's shares.
//!
//! The CP's base choices are the bits of its free-XOR offset Δ. So its row q and the CSP's row
//! q ⊕ bit·Δ are wire labels as they stand, and nothing more need be sent.
//!
//! A CSP that put different bits into different columns could read Δ from the tables. So it proves
//! that it did not, column by column, as in the revised check of Keller, Orsini and Scholl (ePrint
//! 2015/546, corrected after Roy's 2022/192). To cheat in a column it must guess that bit of Δ.

use polyval::Polyval;
use polyval::universal_hash::UniversalHash;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use subtle::ConstantTimeEq;
use zeroize::Zeroizing;

use super::base_ot::COUNT;
use super::block::Block;
use super::prg::Prg;
use crate::EngineError;
use crate::conversion::Shares;

pub(super) type Labels = Zeroizing<Vec<Block>>;

const REFUSED: EngineError = EngineError::Mismatch("the oblivious transfer");

/// The CSP's message. Each column ends with a block of random bits, which masks its bits' digest.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Extension {
    /// For each base transfer, its bits under the pads of both seeds.
    corrections: Vec<Block>,
    digest_of_bits: Block,
    /// Of each column's pad for choice 0.
    digests: Vec<Block>,
}

/// A hash that is linear in a column, under a key that nobody knows until the matrix is fixed.
struct Challenge(Polyval);

impl Challenge {
    fn new(transcript: Sha256, corrections: &[Block]) -> Self {
        let mut hash = transcript.chain_update("challenge");
        corrections.iter().for_each(|&block| hash.update(<[u8; 16]>::from(block)));
        Self(Polyval::new(&hash.finalize().as_chunks().0[0].into()))
    }

    fn digest(&self, column: &[Block]) -> Block {
        let (&mask, bits) = column.split_last().expect("a column has its masking block");
        let mut hash = self.0.clone();
        bits.iter().for_each(|&block| hash.update(&[<[u8; 16]>::from(block).into()]));
        Block::from(<[u8; 16]>::from(hash.finalize())) ^ mask
    }
}

fn column_blocks(bits: usize) -> usize {
    bits.div_ceil(COUNT) + 1
}

impl Extension {
    pub(super) fn new(
        transcript: Sha256,
        zeros: &[Block],
        ones: &[Block],
        shares: &Shares,
    ) -> Self {
        let block =
            |bytes: &[u8]| Block::from(std::array::from_fn(|at| *bytes.get(at).unwrap_or(&0)));
        let bits = shares.as_bytes().chunks(16).map(block).chain([Block::random()]);
        let bits = Zeroizing::new(Vec::from_iter(bits));
        Self::of_columns(transcript, zeros, ones, &[bits.as_slice(); COUNT])
    }

    /// An honest CSP's columns are all alike.
    pub(super) fn of_columns(
        transcript: Sha256,
        zeros: &[Block],
        ones: &[Block],
        bits: &[&[Block]],
    ) -> Self {
        let pad = |seed: &Block| Prg::new(*seed).blocks(bits[0].len());
        let pads: Vec<Labels> = zeros.iter().map(pad).collect();
        let mut corrections = Vec::with_capacity(COUNT * bits[0].len());
        for ((zero, one), bits) in pads.iter().zip(ones.iter().map(pad)).zip(bits) {
            corrections.extend((0..bits.len()).map(|at| zero[at] ^ one[at] ^ bits[at]));
        }
        let challenge = Challenge::new(transcript, &corrections);
        let digests = pads.iter().map(|pad| challenge.digest(pad)).collect();
        Self { corrections, digest_of_bits: challenge.digest(bits[0]), digests }
    }

    /// The CP's label for 0 on each of the CSP's bits, if the CSP's proof holds.
    pub(super) fn zero_labels(
        &self,
        transcript: Sha256,
        chosen: &[Block],
        delta: Block,
        bits: usize,
    ) -> Result<Labels, EngineError> {
        if self.corrections.len() != COUNT * column_blocks(bits) || self.digests.len() != COUNT {
            return Err(REFUSED);
        }
        let (columns, challenge) =
            (self.columns(chosen, delta), Challenge::new(transcript, &self.corrections));
        // Every column is compared, since the first to fail would tell a bit of Δ.
        let differences = (0..COUNT).fold(0, |differences, index| {
            let claimed = self.digests[index] ^ self.digest_of_bits.times(bit(delta, index));
            differences | u128::from(challenge.digest(&columns[index]) ^ claimed)
        });
        bool::from(differences.ct_eq(&0)).then(|| rows(bits, &columns)).ok_or(REFUSED)
    }

    fn columns(&self, chosen: &[Block], delta: Block) -> Vec<Labels> {
        let column = |(index, corrections): (usize, &[Block])| {
            let mut pad = Prg::new(chosen[index]).blocks(corrections.len());
            for (block, correction) in pad.iter_mut().zip(corrections) {
                *block ^= correction.times(bit(delta, index));
            }
            pad
        };
        self.corrections.chunks(self.corrections.len() / COUNT).enumerate().map(column).collect()
    }
}

fn bit(block: Block, index: usize) -> bool {
    u128::from(block) >> index & 1 == 1
}

/// The CSP's label of each of its bits.
pub(super) fn active_labels(zeros: &[Block], bits: usize) -> Labels {
    let pads = zeros.iter().map(|&seed| Prg::new(seed).blocks(bits.div_ceil(COUNT)));
    rows(bits, &Vec::from_iter(pads))
}

/// The rows of a matrix of bits that is given by its 128 columns.
fn rows(count: usize, columns: &[Labels]) -> Labels {
    let blocks = count.div_ceil(COUNT);
    let mut matrix = Zeroizing::new(vec![Block::default(); blocks * COUNT]);
    let (squares, _) = matrix.as_chunks_mut::<COUNT>();
    for (index, column) in columns.iter().enumerate() {
        squares.iter_mut().zip(column.iter()).for_each(|(to, &block)| to[index] = block);
    }
    squares.iter_mut().for_each(transpose);
    matrix
}

/// Swaps the two off-diagonal quarters, then does so within each quarter, and so on.
fn transpose(square: &mut [Block; COUNT]) {
    let mut low_halves = u128::from(u64::MAX);
    for half in [64, 32, 16, 8, 4, 2, 1] {
        for row in (0..COUNT).filter(|row| row & half == 0) {
            let (upper, lower) = (u128::from(square[row]), u128::from(square[row | half]));
            let swapped = (upper >> half ^ lower) & low_halves;
            square[row] ^= (swapped << half).into();
            square[row | half] ^= swapped.into();
        }
        low_halves ^= low_halves << (half / 2);
    }
}

#[cfg(test)]
mod tests {
    use super::super::base_ot::{Receiver, Seeds, send};
    use super::*;

    struct Base {
        delta: Block,
        transcript: Sha256,
        chosen: Seeds,
        zeros: Seeds,
        ones: Seeds,
    }

    fn base() -> Base {
        let delta = Block::random();
        let (receiver, invitation) = Receiver::new(uuid::Uuid::new_v4(), delta.into());
        let (reply, [zeros, ones]) = send(&invitation).unwrap();
        let chosen = receiver.receive(&reply).unwrap();
        Base { delta, transcript: invitation.transcript(&reply), chosen, zeros, ones }
    }

    #[test]
    fn the_csp_gets_the_label_of_each_of_its_bits() {
        let Base { delta, transcript, chosen, zeros, ones } = base();
        let bits = Shares::from_bytes(&pmed_crypto::random_bytes(38), &[100; 3]).unwrap();
        let extension = Extension::new(transcript.clone(), &zeros, &ones, &bits);
        let cp = extension.zero_labels(transcript, &chosen, delta, 300).unwrap();
        let csp = active_labels(&zeros, 300);
        assert!((0..300).all(|at| csp[at] == cp[at] ^ delta.times(bits.bit(at))));
        assert!(zeros.iter().zip(ones.iter()).all(|(zero, one)| zero != one));
    }

    #[test]
    fn a_matrix_that_would_give_the_offset_away_is_caught() {
        for _ in 0..20 {
            let Base { delta, transcript, chosen, zeros, ones } = base();
            // Row i has a 1 in column i alone.
            let diagonal =
                Vec::from_iter((0..COUNT).map(|at| [(1_u128 << at).into(), Block::default()]));
            let columns = Vec::from_iter(diagonal.iter().map(|column| column.as_slice()));
            let cheating = Extension::of_columns(transcript.clone(), &zeros, &ones, &columns);

            // Unchecked, each label is one of two that the CSP knows, and which tells a bit of Δ.
            let (cp, csp) =
                (rows(COUNT, &cheating.columns(&chosen, delta)), active_labels(&zeros, COUNT));
            let leaked = (0..COUNT).fold(Block::default(), |sum, at| sum ^ cp[at] ^ csp[at]);
            assert!(leaked == delta);

            assert!(cheating.zero_labels(transcript, &chosen, delta, COUNT).is_err());
        }
    }

    #[test]
    fn the_proof_hides_the_csps_bits() {
        let Base { transcript, zeros, ones, .. } = base();
        let bits = Shares::from_bytes(&[0; 16], &[128]).unwrap();
        let digest = || Extension::new(transcript.clone(), &zeros, &ones, &bits).digest_of_bits;
        assert!(digest() != digest());
    }
}
