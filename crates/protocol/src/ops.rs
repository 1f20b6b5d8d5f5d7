/// Whose secret a slot is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Model,
    Query,
}

/// Operations on secret bits and on secret numbers ("words") from 0 to 2^128 − 1.
///
/// Nothing here gives a secret's value back, so a protocol's control flow depends on public shapes
/// alone. An engine may compute each operation at once, or record them all and run them in batches.
pub trait Ops {
    type Bit: Copy;
    type Word: Clone;

    /// Whether [`Self::xor`] costs nothing. If so, DNA is matched in a way that is full of them.
    const FREE_XOR: bool = false;

    fn bit(&mut self, value: bool) -> Self::Bit;
    fn word(&mut self, value: u128) -> Self::Word;
    /// One of the slots that [`crate::Program::widths`] lists. Each is read at most once.
    fn input(&mut self, source: Source, slot: usize) -> Self::Word;

    fn not(&mut self, bit: Self::Bit) -> Self::Bit;
    fn and(&mut self, left: Self::Bit, right: Self::Bit) -> Self::Bit;
    /// The "or" of two bits of which at most one is set. It is free on every engine.
    fn either(&mut self, left: Self::Bit, right: Self::Bit) -> Self::Bit;

    /// The paper's SAD. The sum never wraps.
    fn add(&mut self, left: &Self::Word, right: &Self::Word) -> Self::Word;
    /// The paper's SLT.
    fn less(&mut self, left: &Self::Word, right: &Self::Word) -> Self::Bit;
    /// The paper's SET.
    fn equal(&mut self, left: &Self::Word, right: &Self::Word) -> Self::Bit;
    fn select(&mut self, bit: Self::Bit, if_set: &Self::Word, if_not: &Self::Word) -> Self::Word;
    /// The number whose bit is set, or 0 if none is. At most one is. It is free on every engine.
    fn pick(&mut self, options: &[(Self::Bit, u128)]) -> Self::Word;

    /// `high` · 2^`at` + `low`, where `low` is below 2^`at`.
    fn join(&mut self, high: &Self::Word, low: &Self::Word, at: usize) -> Self::Word;
    /// Undoes [`Self::join`]: the high part, then the low.
    fn split(&mut self, word: &Self::Word, at: usize) -> (Self::Word, Self::Word);
    /// The bits of a word below 2^`count`, lowest first.
    fn bits(&mut self, word: &Self::Word, count: usize) -> Vec<Self::Bit>;

    fn or(&mut self, left: Self::Bit, right: Self::Bit) -> Self::Bit {
        let (left, right) = (self.not(left), self.not(right));
        let neither = self.and(left, right);
        self.not(neither)
    }

    fn xor(&mut self, left: Self::Bit, right: Self::Bit) -> Self::Bit {
        let flipped = self.not(right);
        self.choose(left, flipped, right)
    }

    /// `whole` less `part`, which is no greater.
    fn subtract(&mut self, whole: &Self::Word, part: &Self::Word) -> Self::Word {
        // In two's complement, as wide as leaves room for the carry.
        const WIDTH: usize = u128::BITS as usize - 2;
        let mut negated = self.word(0);
        for (at, bit) in self.bits(part, WIDTH).into_iter().enumerate() {
            let unset = self.not(bit);
            let digit = self.pick(&[(unset, 1)]);
            negated = self.join(&digit, &negated, at);
        }
        let one = self.word(1);
        let raised = self.add(whole, &one);
        let sum = self.add(&raised, &negated);
        self.split(&sum, WIDTH).1
    }

    /// `whole` and not `part`, where `part` is set only if `whole` is. It is free on every engine.
    fn without(&mut self, whole: Self::Bit, part: Self::Bit) -> Self::Bit {
        let outside = self.not(whole);
        let excluded = self.either(outside, part);
        self.not(excluded)
    }

    /// [`Self::select`] for bits.
    fn choose(&mut self, bit: Self::Bit, if_set: Self::Bit, if_not: Self::Bit) -> Self::Bit {
        let unset = self.not(bit);
        let (first, second) = (self.and(bit, if_set), self.and(unset, if_not));
        self.either(first, second)
    }

    fn all(&mut self, bits: &[Self::Bit]) -> Self::Bit {
        match bits {
            [] => self.bit(true),
            [only] => *only,
            _ => {
                let (left, right) = bits.split_at(bits.len() / 2);
                let (left, right) = (self.all(left), self.all(right));
                self.and(left, right)
            }
        }
    }

    fn any(&mut self, bits: &[Self::Bit]) -> Self::Bit {
        let unset: Vec<_> = bits.iter().map(|&bit| self.not(bit)).collect();
        let none = self.all(&unset);
        self.not(none)
    }

    /// The paper's SGE.
    fn at_least(&mut self, left: &Self::Word, right: &Self::Word) -> Self::Bit {
        let less = self.less(left, right);
        self.not(less)
    }

    /// The paper's SRC: `low` ≤ `value` ≤ `high`.
    fn within(&mut self, value: &Self::Word, low: &Self::Word, high: &Self::Word) -> Self::Bit {
        let (above, below) = (self.at_least(value, low), self.at_least(high, value));
        self.and(above, below)
    }

    /// The paper's SMin.
    fn min(&mut self, left: &Self::Word, right: &Self::Word) -> Self::Word {
        let less = self.less(left, right);
        self.select(less, left, right)
    }

    /// The lesser, then the greater.
    fn sort(&mut self, left: &Self::Word, right: &Self::Word) -> (Self::Word, Self::Word) {
        let less = self.less(left, right);
        (self.select(less, left, right), self.select(less, right, left))
    }
}

/// How many bits a word needs to hold `value`.
pub(crate) fn bit_length(value: u128) -> usize {
    (u128::BITS - value.leading_zeros()) as usize
}
