//! SMin: the lesser of two numbers, compared and selected in one round. Neither server learns
//! which it was.
//!
//! The paper selects a path's states and treatments along with its weight. Here a plan's number
//! lies in the low bits of the word that is compared, so selecting the word selects the plan.

use pmed_crypto::server::Group;
use rug::Integer;

use super::common::{Contents, Kept, key_bits, take_field};
use super::comparison::{self, Blinding};
use crate::paillier::cipher::Cipher;
use crate::paillier::random;

/// The widths of the comparison's view and of the two masked candidates.
pub(super) fn fields(key_bits: u32, width: u8) -> [u32; 3] {
    let candidate = random::long_masked_bits(width.into());
    [comparison::bits(key_bits, width), candidate, candidate]
}

/// The CP sends a comparison's view and both numbers, masked, in the order that its coin gives. It
/// takes r_0·(1 − t) + r_1·t off the one that comes back, where t is the CSP's encrypted choice.
pub(super) fn ask(group: &Group, operands: &[Cipher], width: u8, coin: bool) -> (Contents, Kept) {
    let [mut offset, candidate_bits, _] = fields(key_bits(group), width);
    let blinding = Blinding::draw(key_bits(group));
    let mut contents = comparison::view(group, operands, width, coin, blinding);
    let masks = [(); 2].map(|()| random::long_mask(width.into()));
    for (place, mask) in masks.iter().enumerate() {
        let candidate = place ^ usize::from(coin);
        contents = contents.with(offset, Contents::masked(&operands[candidate..=candidate], mask));
        offset += candidate_bits;
    }
    let unblind = move |group: &Group, answers: &[Cipher]| {
        let (choice, chosen) = (&answers[0], &answers[1]);
        let first = choice.flipped(group).times_secret(group, &masks[0]);
        vec![chosen.minus(group, &first.plus(group, &choice.times_secret(group, &masks[1])))]
    };
    (contents, Kept::unblind(unblind))
}

/// The CSP encrypts the view's sign, and the candidate that it points to.
pub(super) fn answer(mut seen: Integer, key_bits: u32, width: u8) -> Vec<Integer> {
    let [view, candidates @ ..] = fields(key_bits, width).map(|bits| take_field(&mut seen, bits));
    let choice = comparison::is_positive(&view, key_bits, width);
    vec![choice.into(), candidates[usize::from(choice)].clone()]
}
