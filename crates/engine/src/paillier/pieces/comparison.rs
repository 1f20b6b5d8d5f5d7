//! SGE: whether x ≥ y. SLE, SLT and SGT are the same exchange, with the operands or the answer
//! turned round.
//!
//! The CSP sees ±r1·(2(x − y) + 1) + r2 and encrypts its sign. A coin hides the sign, but the size
//! of the number still follows the gap between x and y. [`Blinding`] makes that as faint as a
//! multiplier can.

use pmed_crypto::server::Group;
use rug::Integer;

use super::common::{Contents, Kept, key_bits};
use crate::paillier::cipher::Cipher;
use crate::paillier::random::{self, power_of_two};

/// The paper's r1 and r2.
pub(in crate::paillier) struct Blinding {
    pub(in crate::paillier) multiplier: Integer,
    pub(in crate::paillier) noise: Integer,
}

impl Blinding {
    /// The paper's bound on the multiplier's length.
    pub(in crate::paillier) fn longest(key_bits: u32) -> u32 {
        key_bits / 4 - 2
    }

    /// The multiplier's logarithm is uniform, over lengths from a sixteenth of N's to
    /// [`Self::longest`]. A gap then only slides the view's distribution along that range, and
    /// shows at its two ends alone. The noise is as large as it can be without changing the sign.
    pub(in crate::paillier) fn draw(key_bits: u32) -> Self {
        let low_bits = rand::random_range(key_bits / 16..Self::longest(key_bits));
        let least = power_of_two(low_bits);
        let multiplier = loop {
            let candidate = random::number(low_bits) + &least;
            // Keeping r with a chance proportional to 1/r makes log r uniform within one length too.
            if random::below(&candidate) < least {
                break candidate;
            }
        };
        let span = Integer::from(&multiplier * 2) - 1;
        Self { noise: random::below(&span) - &multiplier + 1, multiplier }
    }
}

/// The view and a sign bit.
pub(in crate::paillier) fn bits(key_bits: u32, width: u8) -> u32 {
    Blinding::longest(key_bits) + u32::from(width) + 2
}

/// The view, raised so that its top bit is set if it is positive. That bit says x ≥ y, or x < y if
/// the coin is set.
pub(in crate::paillier) fn view(
    group: &Group,
    operands: &[Cipher],
    width: u8,
    coin: bool,
    Blinding { multiplier, noise }: Blinding,
) -> Contents {
    let gap = operands[0].minus(group, &operands[1]);
    let odd = gap.plus(group, &gap).plus_number(group, Integer::ONE);
    let mut signed = [odd.negated(group), odd];
    signed.rotate_left(usize::from(coin));
    let [opposite, chosen] = signed;
    // The time of a power shows its exponent's length, which here is the secret. So the exponent
    // gets a leading 1, and the opposite term, shifted to that place, cancels it.
    let longest = Blinding::longest(key_bits(group));
    let scaled = chosen.times_secret(group, &(multiplier + power_of_two(longest)));
    let number = noise + power_of_two(bits(key_bits(group), width) - 1);
    Contents { terms: vec![(scaled, 0), (opposite, longest)], number }
}

/// The CP sends the view, and turns the answer round if its coin turned the question round.
pub(super) fn ask(group: &Group, operands: &[Cipher], width: u8, coin: bool) -> (Contents, Kept) {
    let unblind = move |group: &Group, answers: &[Cipher]| {
        let both = [answers[0].clone(), answers[0].flipped(group)];
        vec![both[usize::from(coin)].clone()]
    };
    (view(group, operands, width, coin, Blinding::draw(key_bits(group))), Kept::unblind(unblind))
}

pub(in crate::paillier) fn is_positive(seen: &Integer, key_bits: u32, width: u8) -> bool {
    seen.get_bit(bits(key_bits, width) - 1)
}

/// The CSP encrypts the sign.
pub(super) fn answer(seen: &Integer, key_bits: u32, width: u8) -> Vec<Integer> {
    vec![is_positive(seen, key_bits, width).into()]
}
