//! P-Gene: matches a secret pattern against a secret sample, one base at a time.

mod automaton;
mod bases;
mod differences;

use pmed_model::{Mode, PatternShape};

use self::automaton::Automaton;
use self::bases::{Letters, PatternBase, Strand, decode};
use self::differences::Differences;
use crate::{Ops, Source};

/// The least number of errors plus 1, or 0 if that is more than the tolerance.
pub(crate) fn run<O: Ops>(
    ops: &mut O,
    shape: &PatternShape,
    pattern_widths: &[u8],
    sample_widths: &[u8],
) -> O::Word {
    // The automaton is cheaper for up to one error, and for a whole sample, where it keeps to a band.
    if O::FREE_XOR && shape.mode == Mode::Search && shape.max_errors > 1 {
        run_on::<O, Differences<_>>(ops, shape, pattern_widths, sample_widths)
    } else {
        run_on::<O, Automaton<_>>(ops, shape, pattern_widths, sample_widths)
    }
}

fn run_on<O: Ops, S: Strand<O>>(
    ops: &mut O,
    shape: &PatternShape,
    pattern_widths: &[u8],
    sample_widths: &[u8],
) -> O::Word {
    let mut pattern: Vec<Letters<O::Bit>> = Vec::new();
    for slot in 0..pattern_widths.len() {
        pattern.extend(slot_bits(ops, Source::Model, pattern_widths, slot).as_chunks().0);
    }
    let complement = pattern.iter().rev().map(|&[a, c, g, t]| [t, g, c, a]);
    let complement = shape.both_strands.then(|| complement.collect());
    let strand = |pattern: Vec<_>| {
        let bases = pattern.into_iter().map(|letters| PatternBase::new(ops, letters)).collect();
        S::new(ops, shape, bases)
    };
    let mut strands: Vec<S> = [pattern].into_iter().chain(complement).map(strand).collect();
    for slot in 0..sample_widths.len() {
        for &code in slot_bits(ops, Source::Query, sample_widths, slot).as_chunks().0 {
            let base = decode(ops, code);
            strands.iter_mut().for_each(|strand| strand.read(ops, &base));
        }
    }
    let mut with_fewer = ops.bit(false);
    let mut exactly = Vec::new();
    for errors in 0..=shape.max_errors {
        let accepted: Vec<_> = strands.iter().map(|strand| strand.accepts(ops, errors)).collect();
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
