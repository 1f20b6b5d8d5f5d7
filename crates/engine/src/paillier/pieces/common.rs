//! What every kind of piece is made of.

use pmed_crypto::server::Group;
use rug::Integer;
use zeroize::Zeroizing;

use crate::paillier::cipher::Cipher;

/// A plaintext that is still encrypted: a number, plus ciphertexts that are each shifted left.
#[derive(Default)]
pub(in crate::paillier) struct Contents {
    pub(in crate::paillier) terms: Vec<(Cipher, u32)>,
    pub(in crate::paillier) number: Integer,
}

impl Contents {
    /// The sum of `operands` and `mask`.
    pub(super) fn masked(operands: &[Cipher], mask: &Integer) -> Self {
        let terms = operands.iter().map(|operand| (operand.clone(), 0)).collect();
        Self { terms, number: mask.clone() }
    }

    /// These, with `more` starting at bit `offset`.
    pub(in crate::paillier) fn with(mut self, offset: u32, more: Self) -> Self {
        self.terms.extend(more.terms.into_iter().map(|(term, shift)| (term, shift + offset)));
        self.number += more.number << offset;
        self
    }
}

/// The CP's last step: from the CSP's answers to the piece's outputs. It holds the CP's secrets.
type Unblind = Box<dyn Fn(&Group, &[Cipher]) -> Vec<Cipher> + Send + Sync>;

/// What the CP keeps while the CSP works.
pub(in crate::paillier) enum Kept {
    Unblind(Unblind),
    Share(Zeroizing<u128>),
    Nothing,
}

impl Kept {
    pub(super) fn unblind(
        step: impl Fn(&Group, &[Cipher]) -> Vec<Cipher> + Send + Sync + 'static,
    ) -> Self {
        Self::Unblind(Box::new(step))
    }
}

/// Any number of this many bits is below N.
pub(in crate::paillier) fn capacity(key_bits: u32) -> u32 {
    key_bits - 1
}

pub(in crate::paillier) fn key_bits(group: &Group) -> u32 {
    group.params().bits() as u32
}

/// Takes the lowest `bits` off a plaintext.
pub(in crate::paillier) fn take_field(plaintext: &mut Integer, bits: u32) -> Integer {
    let field = Integer::from(plaintext.keep_bits_ref(bits));
    *plaintext >>= bits;
    field
}
