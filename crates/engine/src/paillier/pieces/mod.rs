//! The exchanges of one round, each with the CP's half (`ask`) and the CSP's (`answer`).
//!
//! All have the paper's three steps. The CP blinds its operands, which may be under any users'
//! keys. The CSP decrypts, computes, and encrypts under pk_σ. The CP takes the blinding off, using
//! only the CSP's ciphertexts and its own secrets, so the result is under pk_σ too.

mod addition;
mod common;
pub(super) mod comparison;
mod decomposition;
mod minimum;
mod product;

use pmed_crypto::CryptoError;
use pmed_crypto::server::Group;
use rug::Integer;
use serde::{Deserialize, Serialize};
use zeroize::Zeroizing;

pub(super) use self::common::{Contents, Kept, capacity, key_bits, take_field};
use super::cipher::Cipher;
use super::random;

/// All that the CSP is told of an exchange. The numbers are its operands' public widths in bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Piece {
    Addition(u8),
    Product(u8, u8),
    Comparison(u8),
    Minimum(u8),
    Decomposition(u8),
    /// A number of the result, of which the CSP keeps a share for the patient.
    Share(u8),
    /// A stored slot that the query does not need. It is masked like the others.
    Unused(u8),
    /// A random power of pk_σ, which decrypts to 0 if the key is honestly made. Any other key
    /// would add its owner's choice of noise to every answer.
    KeyCheck,
}

/// What the CSP makes of a piece's plaintext.
pub(super) enum Outcome {
    Encrypt(Vec<Integer>),
    Share(u128),
}

impl Piece {
    /// The room that it takes in a plaintext, under a modulus of `key_bits`.
    pub(super) fn bits(self, key_bits: u32) -> u32 {
        match self {
            Self::Addition(width)
            | Self::Decomposition(width)
            | Self::Share(width)
            | Self::Unused(width) => random::masked_bits(width.into()),
            Self::Product(left, right) => product::fields(left, right).iter().sum(),
            Self::Comparison(width) => comparison::bits(key_bits, width),
            Self::Minimum(width) => minimum::fields(key_bits, width).iter().sum(),
            Self::KeyCheck => capacity(key_bits),
        }
    }

    /// How many ciphertexts the CSP sends back.
    pub(super) fn answers(self) -> usize {
        match self {
            Self::Addition(_) | Self::Product(..) | Self::Comparison(_) => 1,
            Self::Minimum(_) => 2,
            Self::Decomposition(width) => width.into(),
            Self::Share(_) | Self::Unused(_) | Self::KeyCheck => 0,
        }
    }

    /// How many ciphertexts the CP makes of them.
    pub(super) fn outputs(self) -> usize {
        match self {
            Self::Minimum(_) => 1,
            Self::Decomposition(width) => 2 * usize::from(width),
            _ => self.answers(),
        }
    }

    /// What it counts towards [`super::MAX_STEPS`].
    pub(super) fn steps(self) -> usize {
        self.answers() + usize::from(matches!(self, Self::Share(_)))
    }

    /// The CP's half. A slot of a stored ciphertext has no operands: it is already in its place.
    pub(super) fn ask(self, group: &Group, operands: &[Cipher], coin: bool) -> (Contents, Kept) {
        match self {
            Self::Addition(width) => addition::ask(operands, width),
            Self::Product(left, right) => product::ask(group, operands, left, right),
            Self::Comparison(width) => comparison::ask(group, operands, width, coin),
            Self::Minimum(width) => minimum::ask(group, operands, width, coin),
            Self::Decomposition(width) => decomposition::ask(operands, width),
            Self::Share(width) => {
                let mask = random::mask(width.into());
                let share = Zeroizing::new(mask.to_u128_wrapping());
                (Contents::masked(operands, &mask), Kept::Share(share))
            }
            Self::Unused(width) => {
                (Contents::masked(operands, &random::mask(width.into())), Kept::Nothing)
            }
            Self::KeyCheck => {
                let power = operands[0].times_secret(group, &random::below(group.n()));
                (Contents::masked(&[power], &Integer::ZERO), Kept::Nothing)
            }
        }
    }

    /// The CSP's half, on the piece's own [`Self::bits`] of a plaintext.
    pub(super) fn answer(self, key_bits: u32, seen: Integer) -> Result<Outcome, CryptoError> {
        Ok(Outcome::Encrypt(match self {
            Self::Addition(_) => addition::answer(seen),
            Self::Product(left, right) => product::answer(seen, left, right),
            Self::Comparison(width) => comparison::answer(&seen, key_bits, width),
            Self::Minimum(width) => minimum::answer(seen, key_bits, width),
            Self::Decomposition(width) => decomposition::answer(&seen, width),
            Self::Share(_) => return Ok(Outcome::Share(seen.to_u128_wrapping())),
            Self::KeyCheck if seen != 0 => {
                return Err(CryptoError::Malformed("the certificate's key"));
            }
            Self::Unused(_) | Self::KeyCheck => Vec::new(),
        }))
    }
}
