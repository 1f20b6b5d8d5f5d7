//! SMD: the product of two numbers.
//!
//! The paper sends the two cross terms apart, as S and T. Here their sum takes one slot.

use pmed_crypto::server::Group;
use rug::Integer;

use super::common::{Contents, Kept, take_field};
use crate::paillier::cipher::Cipher;
use crate::paillier::random::{self, MARGIN};

/// The widths of X, Y and S.
pub(super) fn fields(left: u8, right: u8) -> [u32; 3] {
    let [x, y] = [left, right].map(|width| random::long_masked_bits(width.into()));
    [x, y, random::masked_bits(cross_width(left, right))]
}

/// The width of r_y·x + r_x·y.
fn cross_width(left: u8, right: u8) -> u32 {
    u32::from(left) + u32::from(right) + MARGIN + 2
}

/// The CP sends X = x + r_x, Y = y + r_y and S = r_y·x + r_x·y + R, and adds R − r_x·r_y to the
/// answer.
pub(super) fn ask(group: &Group, operands: &[Cipher], left: u8, right: u8) -> (Contents, Kept) {
    let (x, y) = operands.split_at(1);
    let (x_mask, y_mask) = (random::long_mask(left.into()), random::long_mask(right.into()));
    let cross = x[0].times_secret(group, &y_mask).plus(group, &y[0].times_secret(group, &x_mask));
    let cross_mask = random::mask(cross_width(left, right));
    let [x_bits, y_bits, _] = fields(left, right);
    let contents = Contents::masked(x, &x_mask)
        .with(x_bits, Contents::masked(y, &y_mask))
        .with(x_bits + y_bits, Contents::masked(&[cross], &cross_mask));
    let correction = cross_mask - x_mask * y_mask;
    (
        contents,
        Kept::unblind(move |group, answers| vec![answers[0].plus_number(group, &correction)]),
    )
}

/// The CSP encrypts X·Y − S.
pub(super) fn answer(mut seen: Integer, left: u8, right: u8) -> Vec<Integer> {
    let [x, y, cross] = fields(left, right).map(|bits| take_field(&mut seen, bits));
    vec![x * y - cross]
}
