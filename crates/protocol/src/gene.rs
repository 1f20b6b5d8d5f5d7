//! P-Gene: Ukkonen's NFA, run over a secret sample one base at a time.

use pmed_model::{Mode, PatternShape, Sample};

use crate::{Ops, Source};

/// A bit each for A, C, G and T.
type Letters<B> = [B; PatternShape::BITS_PER_BASE];

/// The least number of errors plus 1, or 0 if that is more than the tolerance.
pub(crate) fn run<O: Ops>(
    ops: &mut O,
    shape: &PatternShape,
    pattern_widths: &[u8],
    sample_widths: &[u8],
) -> O::Word {
    let mut pattern: Vec<Letters<O::Bit>> = Vec::new();
    for slot in 0..pattern_widths.len() {
        pattern.extend(slot_bits(ops, Source::Model, pattern_widths, slot).as_chunks().0);
    }
    let mut strands = vec![Automaton::new(ops, shape, pattern.clone())];
    if shape.both_strands {
        let complement = pattern.iter().rev().map(|&[a, c, g, t]| [t, g, c, a]);
        strands.push(Automaton::new(ops, shape, complement.collect()));
    }
    for slot in 0..sample_widths.len() {
        for &code in slot_bits(ops, Source::Query, sample_widths, slot).as_chunks().0 {
            let base = decode(ops, code);
            strands.iter_mut().for_each(|strand| strand.read(ops, &base));
        }
    }
    let mut with_fewer = ops.bit(false);
    let mut exactly = Vec::new();
    for errors in 0..=shape.max_errors {
        let accepted: Vec<_> = strands.iter().map(|strand| strand.accepted[errors]).collect();
        let at_most = ops.any(&accepted);
        exactly.push((ops.without(at_most, with_fewer), errors as u128 + 1));
        with_fewer = at_most;
    }
    ops.pick(&exactly)
}

fn slot_bits<O: Ops>(ops: &mut O, source: Source, widths: &[u8], slot: usize) -> Vec<O::Bit> {
    let word = ops.input(source, slot);
    ops.bits(&word, widths[slot].into())
}

/// Sets the base's letter, or none if the base is ambiguous.
fn decode<O: Ops>(ops: &mut O, code: [O::Bit; Sample::BITS_PER_BASE]) -> Letters<O::Bit> {
    let [low, high, known] = code;
    let g_or_t = ops.and(known, high);
    let a_or_c = ops.without(known, g_or_t);
    let (c, t) = (ops.and(a_or_c, low), ops.and(g_or_t, low));
    [ops.without(a_or_c, c), c, ops.without(g_or_t, t), t]
}

/// State (e, i) is active when the pattern's first i bases match what was read with e errors or
/// fewer. The active states are closed under ε, which skips a base of the pattern.
struct Automaton<B> {
    pattern: Vec<Letters<B>>,
    mode: Mode,
    bases_read: usize,
    /// By position in the pattern, then by errors.
    active: Vec<Vec<B>>,
    /// The matrix before the last base. Kept only to save allocating it again.
    spare: Vec<Vec<B>>,
    /// For each number of errors, whether the sample so far matches.
    accepted: Vec<B>,
}

impl<B: Copy> Automaton<B> {
    fn new<O: Ops<Bit = B>>(ops: &mut O, shape: &PatternShape, pattern: Vec<Letters<B>>) -> Self {
        let column = |position| (0..=shape.max_errors).map(|e| ops.bit(position <= e)).collect();
        let active: Vec<Vec<B>> = (0..=pattern.len()).map(column).collect();
        let accepted = active[pattern.len()].clone();
        Self { pattern, mode: shape.mode, bases_read: 0, spare: active.clone(), active, accepted }
    }

    fn read<O: Ops<Bit = B>>(&mut self, ops: &mut O, base: &Letters<B>) {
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
            let agrees = self.pattern[before].iter().zip(base).fold(never, |agrees, (&a, &b)| {
                let both = ops.and(a, b);
                ops.either(agrees, both)
            });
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
