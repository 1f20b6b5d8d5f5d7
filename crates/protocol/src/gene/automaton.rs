//! Ukkonen's NFA, as in the paper. Its cost grows with the errors that are allowed.

use pmed_model::{Mode, PatternShape};

use super::bases::{Letters, PatternBase, Strand};
use crate::Ops;

/// State (e, i) is active when the pattern's first i bases match what was read with e errors or
/// fewer. The active states are closed under ε, which skips a base of the pattern.
pub(super) struct Automaton<B> {
    pattern: Vec<PatternBase<B>>,
    mode: Mode,
    bases_read: usize,
    /// By position in the pattern, then by errors.
    active: Vec<Vec<B>>,
    /// The matrix before the last base. Kept only to save allocating it again.
    spare: Vec<Vec<B>>,
    /// For each number of errors, whether the sample so far matches.
    accepted: Vec<B>,
}

impl<O: Ops> Strand<O> for Automaton<O::Bit> {
    fn new(ops: &mut O, shape: &PatternShape, pattern: Vec<PatternBase<O::Bit>>) -> Self {
        let column = |position| (0..=shape.max_errors).map(|e| ops.bit(position <= e)).collect();
        let active: Vec<Vec<_>> = (0..=pattern.len()).map(column).collect();
        let accepted = active[pattern.len()].clone();
        Self { pattern, mode: shape.mode, bases_read: 0, spare: active.clone(), active, accepted }
    }

    fn accepts(&self, _: &mut O, errors: usize) -> O::Bit {
        self.accepted[errors]
    }

    fn read(&mut self, ops: &mut O, base: &Letters<O::Bit>) {
        self.bases_read += 1;
        std::mem::swap(&mut self.active, &mut self.spare);
        let (old, new) = (&self.spare, &mut self.active);
        let never = ops.bit(false);
        for position in 0..=self.pattern.len() {
            // The two lengths alone force this many errors.
            let least = match self.mode {
                Mode::Whole => position.abs_diff(self.bases_read),
                Mode::Search => position.saturating_sub(self.bases_read),
            };
            let levels = new[position].len();
            new[position][..least.min(levels)].fill(never);
            if least >= levels {
                continue;
            }
            let Some(before) = position.checked_sub(1) else {
                new[0][least..].fill(ops.bit(true));
                continue;
            };
            let agrees = self.pattern[before].allows(ops, base);
            for errors in least..levels {
                let by_error = errors.checked_sub(1).map_or(never, |fewer| {
                    let replaced_or_inserted = ops.or(old[before][fewer], old[position][fewer]);
                    ops.or(replaced_or_inserted, new[before][fewer])
                });
                // Where the bases agree, no error does better than taking the match.
                new[position][errors] = ops.choose(agrees, old[before][errors], by_error);
            }
        }
        for (accepted, &now) in self.accepted.iter_mut().zip(&new[self.pattern.len()]) {
            *accepted = if self.mode == Mode::Search { ops.or(*accepted, now) } else { now };
        }
    }
}
