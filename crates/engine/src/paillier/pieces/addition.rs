//! SAD: the sum of numbers under any keys, under pk_σ.
//!
//! The paper masks and decrypts each operand. Both servers' shares open a product of first halves
//! whatever their keys, so one mask and one slot serve for the whole sum.

use rug::Integer;

use super::common::{Contents, Kept};
use crate::paillier::cipher::Cipher;
use crate::paillier::random;

/// The CP sends x + y + r, and takes r off the answer.
pub(super) fn ask(operands: &[Cipher], width: u8) -> (Contents, Kept) {
    let mask = random::mask(width.into());
    let contents = Contents::masked(operands, &mask);
    let correction = -mask;
    (
        contents,
        Kept::unblind(move |group, answers| vec![answers[0].plus_number(group, &correction)]),
    )
}

/// The CSP encrypts what it saw.
pub(super) fn answer(seen: Integer) -> Vec<Integer> {
    vec![seen]
}
