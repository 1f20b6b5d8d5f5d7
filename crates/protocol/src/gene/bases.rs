//! A sample's bases, a pattern's, and what compares a row of each.

use pmed_model::{PatternShape, Sample};

use crate::Ops;

/// A bit each for A, C, G and T.
pub(super) type Letters<B> = [B; PatternShape::BITS_PER_BASE];

/// Matches a pattern, in one direction, against a sample that is read base by base.
pub(super) trait Strand<O: Ops> {
    fn new(ops: &mut O, shape: &PatternShape, pattern: Vec<PatternBase<O::Bit>>) -> Self;
    fn read(&mut self, ops: &mut O, base: &Letters<O::Bit>);
    /// Whether what was read matches with this many errors or fewer.
    fn accepts(&self, ops: &mut O, errors: usize) -> O::Bit;
}

pub(super) struct PatternBase<B> {
    letters: Letters<B>,
    /// What Winograd's inner product must take off. None where XOR is not free.
    correction: Option<B>,
}

impl<B: Copy> PatternBase<B> {
    pub(super) fn new<O: Ops<Bit = B>>(ops: &mut O, letters: Letters<B>) -> Self {
        let [a, c, g, t] = letters;
        let correction = O::FREE_XOR.then(|| {
            let (first, second) = (ops.and(a, c), ops.and(g, t));
            ops.xor(first, second)
        });
        Self { letters, correction }
    }

    /// At most one of a sample's letters is set, so this is an inner product.
    #[inline]
    pub(super) fn allows<O: Ops<Bit = B>>(&self, ops: &mut O, base: &Letters<B>) -> B {
        let ours = &self.letters;
        match self.correction {
            Some(correction) => [0, 2].into_iter().fold(correction, |sum, at| {
                let (left, right) =
                    (ops.xor(ours[at], base[at + 1]), ops.xor(ours[at + 1], base[at]));
                let product = ops.and(left, right);
                ops.xor(sum, product)
            }),
            None => ours.iter().zip(base).fold(ops.bit(false), |sum, (&allowed, &is_it)| {
                let product = ops.and(allowed, is_it);
                ops.either(sum, product)
            }),
        }
    }
}

/// Sets the base's letter, or none if the base is ambiguous.
pub(super) fn decode<O: Ops>(
    ops: &mut O,
    code: [O::Bit; Sample::BITS_PER_BASE],
) -> Letters<O::Bit> {
    let [low, high, known] = code;
    let g_or_t = ops.and(known, high);
    let a_or_c = ops.without(known, g_or_t);
    let (c, t) = (ops.and(a_or_c, low), ops.and(g_or_t, low));
    [ops.without(a_or_c, c), c, ops.without(g_or_t, t), t]
}
