//! The first step from a number to its bits. The paper has no such piece: it encrypts every finding
//! and base apart, where P-Med packs them.
//!
//! The CSP encrypts the low bits of m = x + r. What remains is the subtraction m − r, bit by bit,
//! which takes a product for each borrow.

use pmed_crypto::server::Group;
use rug::Integer;

use super::common::{Contents, Kept};
use crate::paillier::cipher::Cipher;
use crate::paillier::random;

/// The CP sends m. For each place, lowest first, it makes two bits of the answer: whether m and r
/// differ there, and whether the place starts a borrow, with 0 in m and 1 in r.
pub(super) fn ask(operands: &[Cipher], width: u8) -> (Contents, Kept) {
    let mask = random::mask(width.into());
    let contents = Contents::masked(operands, &mask);
    let unblind = move |group: &Group, answers: &[Cipher]| {
        // Both cases are computed, and this 0 is as long as any ciphertext, so that the time taken
        // here and later does not follow the mask.
        let zero = Cipher::half(group.blind(Integer::ONE));
        let place = |(at, bit): (u32, &Cipher)| {
            let flipped = bit.flipped(group);
            let cases = [[bit, &zero], [&flipped, &flipped]];
            cases[usize::from(mask.get_bit(at))].map(Cipher::clone)
        };
        (0..).zip(answers).flat_map(place).collect()
    };
    (contents, Kept::unblind(unblind))
}

/// The CSP encrypts each low bit of what it saw.
pub(super) fn answer(seen: &Integer, width: u8) -> Vec<Integer> {
    (0..width).map(|at| seen.get_bit(at.into()).into()).collect()
}
