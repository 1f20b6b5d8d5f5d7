//! A search by Myers's recurrence (J. ACM 46, 1999), at four ANDs a cell however many errors are
//! allowed. It keeps only how each cell of the edit distance table differs from its neighbours.

use pmed_model::PatternShape;

use super::bases::{Letters, PatternBase, Strand};
use crate::Ops;
use crate::ops::bit_length;

/// +1, −1, or neither.
#[derive(Clone, Copy)]
struct Change<B> {
    up: B,
    down: B,
}

impl<B: Copy> Change<B> {
    /// What takes a cell's neighbour to the cell, where `other` took the cell diagonally before to
    /// that neighbour. `is_level` says that the two cells on the diagonal are equal.
    #[inline]
    fn beyond<O: Ops<Bit = B>>(ops: &mut O, other: Self, is_level: B) -> Self {
        let (down, rises) = (ops.and(other.up, is_level), ops.not(is_level));
        let moved = ops.xor(other.up, other.down);
        let moves = ops.xor(rises, moved);
        Self { up: ops.xor(moves, down), down }
    }
}

pub(super) struct Differences<B> {
    pattern: Vec<PatternBase<B>>,
    /// Of each cell of the newest column from the one above it.
    column: Vec<Change<B>>,
    /// By how much the column's last cell is above the least so far. Lowest bit first.
    excess: Vec<B>,
    /// By how much that least is below the pattern's length.
    gains: Vec<B>,
}

impl<O: Ops> Strand<O> for Differences<O::Bit> {
    fn new(ops: &mut O, _: &PatternShape, pattern: Vec<PatternBase<O::Bit>>) -> Self {
        let column = vec![Change { up: ops.bit(true), down: ops.bit(false) }; pattern.len()];
        let zero = vec![ops.bit(false); bit_length(pattern.len() as u128)];
        Self { pattern, column, excess: zero.clone(), gains: zero }
    }

    fn read(&mut self, ops: &mut O, base: &Letters<O::Bit>) {
        // A match may begin anywhere, so the top row is all zeros.
        let never = ops.bit(false);
        let mut across = Change { up: never, down: never };
        for (wanted, downward) in self.pattern.iter().zip(&mut self.column) {
            let agrees = wanted.allows(ops, base);
            let from_the_left = ops.or(agrees, downward.down);
            let is_level = ops.or(from_the_left, across.down);
            (across, *downward) =
                (Change::beyond(ops, *downward, is_level), Change::beyond(ops, across, is_level));
        }
        let moves = ops.xor(across.up, across.down);
        let is_least = count(ops, &mut self.excess, moves, across.down);
        // It went below zero, which set every bit.
        self.excess.iter_mut().for_each(|bit| *bit = ops.xor(*bit, is_least));
        count(ops, &mut self.gains, is_least, never);
    }

    fn accepts(&self, ops: &mut O, errors: usize) -> O::Bit {
        let gains = self.gains.iter().enumerate().fold(ops.word(0), |low, (at, &bit)| {
            let digit = ops.pick(&[(bit, 1)]);
            ops.join(&digit, &low, at)
        });
        let needed = ops.word(self.pattern.len().saturating_sub(errors) as u128);
        ops.at_least(&gains, &needed)
    }
}

/// Steps a counter by one if it `moves`, and says whether it wrapped round.
fn count<O: Ops>(ops: &mut O, bits: &mut [O::Bit], moves: O::Bit, is_down: O::Bit) -> O::Bit {
    bits.iter_mut().fold(moves, |carry, bit| {
        let passes = ops.xor(*bit, is_down);
        *bit = ops.xor(*bit, carry);
        ops.and(carry, passes)
    })
}
