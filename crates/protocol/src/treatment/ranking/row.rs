//! Spells a plan out, with no gap that would show where it left a better one.

use crate::Ops;
use crate::ops::bit_length;

/// The first `kept` cards of `earlier`, then the `fresh` ones, of which each has at most one option
/// set. Cards count from 1, and 0 is a blank.
pub(super) fn splice<O: Ops>(
    ops: &mut O,
    earlier: &[O::Word],
    kept: &O::Word,
    fresh: &[Vec<(usize, O::Bit)>],
) -> Vec<O::Word> {
    let number = |&(card, is_it): &(usize, O::Bit)| (is_it, card as u128 + 1);
    let pick = |options: &Vec<_>| ops.pick(&Vec::from_iter(options.iter().map(number)));
    let (mut cards, blank): (Vec<_>, _) = (fresh.iter().map(pick).collect(), ops.word(0));
    cards.resize(earlier.len(), blank.clone());

    let (always, mut is_kept) = (ops.bit(true), vec![ops.bit(false); earlier.len()]);
    for (power, shifts) in ops.bits(kept, bit_length(earlier.len() as u128)).into_iter().enumerate()
    {
        for at in (0..cards.len()).rev() {
            let (card, flag) = match at.checked_sub(1 << power) {
                Some(from) => (&cards[from], is_kept[from]),
                None => (&blank, always),
            };
            cards[at] = ops.select(shifts, card, &cards[at]);
            is_kept[at] = ops.choose(shifts, flag, is_kept[at]);
        }
    }
    (0..cards.len()).map(|at| ops.select(is_kept[at], &earlier[at], &cards[at])).collect()
}
