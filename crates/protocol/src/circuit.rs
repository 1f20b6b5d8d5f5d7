//! The secret operations as logic gates. Only AND costs anything, and public bits cost nothing.

use crate::ops::bit_length;
use crate::{Ops, Program, Source};

pub trait Gates {
    type Wire: Copy;

    /// Bit `index` of the CSP's and of the CP's share of the slots, the model's first.
    /// A slot's value is the CSP's share less the CP's.
    fn input(&self, index: usize) -> (Self::Wire, Self::Wire);
    fn not(&self, wire: Self::Wire) -> Self::Wire;
    fn xor(&self, left: Self::Wire, right: Self::Wire) -> Self::Wire;
    fn and(&mut self, left: Self::Wire, right: Self::Wire) -> Self::Wire;
}

#[derive(Clone, Copy)]
pub enum Bit<W> {
    Public(bool),
    Secret(W),
}

use Bit::{Public, Secret};

#[derive(Clone)]
pub struct Word<W> {
    /// Lowest first, and as many as `max` has.
    bits: Vec<Bit<W>>,
    max: u128,
}

impl<W: Copy> Word<W> {
    fn new(max: u128, bit: impl FnMut(usize) -> Bit<W>) -> Self {
        Self { bits: (0..bit_length(max)).map(bit).collect(), max }
    }

    /// Lowest first.
    pub fn bits(&self) -> &[Bit<W>] {
        &self.bits
    }

    fn bit(&self, index: usize) -> Bit<W> {
        self.bits.get(index).copied().unwrap_or(Public(false))
    }
}

fn ones(count: usize) -> u128 {
    u128::MAX.checked_shr(u128::BITS - count as u32).unwrap_or(0)
}

pub struct Circuit<G> {
    gates: G,
    /// Where each slot's bits begin, and where the last ends.
    offsets: Vec<usize>,
    model_slots: usize,
}

impl<G: Gates> Circuit<G> {
    /// Runs a program. Gives its rows, and the gates back.
    pub fn run(program: &Program, gates: G) -> (Vec<Vec<Word<G::Wire>>>, G) {
        let (model, query) = (program.widths(Source::Model), program.widths(Source::Query));
        let mut offsets = vec![0];
        for &width in model.iter().chain(query) {
            offsets.push(offsets[offsets.len() - 1] + usize::from(width));
        }
        let mut circuit = Self { gates, offsets, model_slots: model.len() };
        (program.run(&mut circuit), circuit.gates)
    }

    /// Whether two or more are set: an adder's carry, in one AND.
    #[inline(always)]
    fn majority(&mut self, bits: [Bit<G::Wire>; 3]) -> Bit<G::Wire> {
        match bits {
            [Public(set), a, b] | [a, Public(set), b] | [a, b, Public(set)] => {
                if set {
                    self.or(a, b)
                } else {
                    self.and(a, b)
                }
            }
            [a, b, c] => {
                let differ = self.xor(a, b);
                self.choose(differ, c, a)
            }
        }
    }

    /// Adds two rows of bits and a carry, keeping as many bits as `max` has.
    fn ripple(
        &mut self,
        max: u128,
        mut carry: Bit<G::Wire>,
        pair: impl Fn(&G, usize) -> (Bit<G::Wire>, Bit<G::Wire>),
    ) -> Word<G::Wire> {
        Word::new(max, |index| {
            let (left, right) = pair(&self.gates, index);
            let half = self.xor(left, right);
            let sum = self.xor(half, carry);
            if index + 1 < bit_length(max) {
                carry = self.majority([left, right, carry]);
            }
            sum
        })
    }
}

impl<G: Gates> Ops for Circuit<G> {
    type Bit = Bit<G::Wire>;
    type Word = Word<G::Wire>;

    const FREE_XOR: bool = true;

    fn bit(&mut self, value: bool) -> Self::Bit {
        Public(value)
    }

    fn word(&mut self, value: u128) -> Self::Word {
        Word::new(value, |index| Public(value >> index & 1 == 1))
    }

    fn input(&mut self, source: Source, slot: usize) -> Self::Word {
        let slot = if source == Source::Model { slot } else { self.model_slots + slot };
        let (first, end) = (self.offsets[slot], self.offsets[slot + 1]);
        // a − b = a + !b + 1
        self.ripple(ones(end - first), Public(true), |gates, index| {
            let (csp, cp) = gates.input(first + index);
            (Secret(csp), Secret(gates.not(cp)))
        })
    }

    #[inline(always)]
    fn not(&mut self, bit: Self::Bit) -> Self::Bit {
        match bit {
            Public(value) => Public(!value),
            Secret(wire) => Secret(self.gates.not(wire)),
        }
    }

    #[inline(always)]
    fn and(&mut self, left: Self::Bit, right: Self::Bit) -> Self::Bit {
        match (left, right) {
            (Secret(left), Secret(right)) => Secret(self.gates.and(left, right)),
            (Public(true), other) | (other, Public(true)) => other,
            (Public(false), _) | (_, Public(false)) => Public(false),
        }
    }

    #[inline(always)]
    fn xor(&mut self, left: Bit<G::Wire>, right: Bit<G::Wire>) -> Bit<G::Wire> {
        match (left, right) {
            (Secret(left), Secret(right)) => Secret(self.gates.xor(left, right)),
            (Public(false), other) | (other, Public(false)) => other,
            (Public(true), other) | (other, Public(true)) => self.not(other),
        }
    }

    #[inline(always)]
    fn either(&mut self, left: Self::Bit, right: Self::Bit) -> Self::Bit {
        self.xor(left, right)
    }

    #[inline(always)]
    fn choose(&mut self, bit: Self::Bit, if_set: Self::Bit, if_not: Self::Bit) -> Self::Bit {
        if let Public(set) = bit {
            return if set { if_set } else { if_not };
        }
        let difference = self.xor(if_set, if_not);
        let change = self.and(bit, difference);
        self.xor(if_not, change)
    }

    fn add(&mut self, left: &Self::Word, right: &Self::Word) -> Self::Word {
        self.ripple(left.max + right.max, Public(false), |_, at| (left.bit(at), right.bit(at)))
    }

    fn subtract(&mut self, whole: &Self::Word, part: &Self::Word) -> Self::Word {
        let negated = Word::new(whole.max, |at| self.not(part.bit(at)));
        self.ripple(whole.max, Public(true), |_, at| (whole.bit(at), negated.bit(at)))
    }

    fn less(&mut self, left: &Self::Word, right: &Self::Word) -> Self::Bit {
        (0..left.bits.len().max(right.bits.len())).fold(Public(false), |borrow, index| {
            let unset = self.not(left.bit(index));
            self.majority([unset, right.bit(index), borrow])
        })
    }

    fn equal(&mut self, left: &Self::Word, right: &Self::Word) -> Self::Bit {
        let differences =
            Word::new(left.max | right.max, |at| self.xor(left.bit(at), right.bit(at)));
        let differ = self.any(&differences.bits);
        self.not(differ)
    }

    fn select(&mut self, bit: Self::Bit, if_set: &Self::Word, if_not: &Self::Word) -> Self::Word {
        Word::new(if_set.max.max(if_not.max), |at| self.choose(bit, if_set.bit(at), if_not.bit(at)))
    }

    fn pick(&mut self, options: &[(Self::Bit, u128)]) -> Self::Word {
        Word::new(options.iter().map(|&(_, value)| value).max().unwrap_or(0), |index| {
            let having = options.iter().filter(|(_, value)| value >> index & 1 == 1);
            having.fold(Public(false), |sum, &(bit, _)| self.xor(sum, bit))
        })
    }

    fn join(&mut self, high: &Self::Word, low: &Self::Word, at: usize) -> Self::Word {
        Word::new(high.max << at | low.max.min(ones(at)), |index| match index.checked_sub(at) {
            Some(index) => high.bit(index),
            None => low.bit(index),
        })
    }

    fn split(&mut self, word: &Self::Word, at: usize) -> (Self::Word, Self::Word) {
        let high = Word::new(word.max >> at, |index| word.bit(at + index));
        (high, Word::new(word.max.min(ones(at)), |index| word.bit(index)))
    }

    fn bits(&mut self, word: &Self::Word, count: usize) -> Vec<Self::Bit> {
        (0..count).map(|index| word.bit(index)).collect()
    }
}
