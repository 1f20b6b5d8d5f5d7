//! The protocols' secret operations, recorded as the paper's sub-protocols.

use pmed_protocol::{Ops, Program, Source};

use super::pieces::Piece;
use super::recording::{Recording, Value};

/// Records a program, and gives the rows of its result.
pub(super) fn record(program: &Program) -> (Recording, Vec<Vec<Value>>) {
    let mut recorder = Recorder { program, graph: Recording::default() };
    let rows = program.run(&mut recorder);
    (recorder.graph, rows)
}

/// Every input is brought under pk_σ as it is read, so sums need no SAD after that.
struct Recorder<'a> {
    program: &'a Program,
    graph: Recording,
}

impl Recorder<'_> {
    /// The number with these bits, lowest first.
    fn compose(&mut self, bits: &[Value]) -> Value {
        let terms: Vec<_> = (0..).zip(bits).map(|(at, bit)| bit.times(1 << at)).collect();
        let word = self.graph.sum(&terms, terms.iter().map(|t| t.value.max * t.factor).sum());
        if let Some(wire) = word.wire {
            self.graph.known_bits.insert(wire, bits.to_vec());
        }
        word
    }
}

impl Ops for Recorder<'_> {
    type Bit = Value;
    type Word = Value;

    fn bit(&mut self, value: bool) -> Value {
        Value::public(value.into())
    }

    fn word(&mut self, value: u128) -> Value {
        Value::public(value)
    }

    fn input(&mut self, source: Source, slot: usize) -> Value {
        let width = self.program.widths(source)[slot];
        let slot = Some((source, slot));
        match source {
            Source::Model => {
                let max = u128::MAX >> (u128::BITS - u32::from(width));
                self.graph.exchange_at(Piece::Addition(width), &[], slot, max)[0]
            }
            // A patient can encrypt anything. A number past its bound could spill into its
            // neighbours in a parcel and steer the result, so it is rebuilt from its low bits.
            Source::Query => {
                let bits = self.graph.decompose(&[], slot, width);
                self.compose(&bits)
            }
        }
    }

    fn not(&mut self, bit: Value) -> Value {
        self.graph.flip(bit)
    }

    fn and(&mut self, left: Value, right: Value) -> Value {
        self.graph.smd(left, right)
    }

    fn either(&mut self, left: Value, right: Value) -> Value {
        if left == Value::ONE || right == Value::ONE {
            return Value::ONE;
        }
        self.graph.sum(&[left.plus(), right.plus()], 1)
    }

    fn or(&mut self, left: Value, right: Value) -> Value {
        if left.known().or(right.known()).is_some() {
            return self.either(left, right);
        }
        let both = self.and(left, right);
        self.graph.sum(&[left.plus(), right.plus(), both.minus()], 1)
    }

    fn without(&mut self, whole: Value, part: Value) -> Value {
        self.graph.sum(&[whole.plus(), part.minus()], whole.max)
    }

    fn choose(&mut self, bit: Value, if_set: Value, if_not: Value) -> Value {
        self.select(bit, &if_set, &if_not)
    }

    fn add(&mut self, left: &Value, right: &Value) -> Value {
        self.graph.sum(&[left.plus(), right.plus()], left.max.saturating_add(right.max))
    }

    fn subtract(&mut self, whole: &Value, part: &Value) -> Value {
        self.graph.sum(&[whole.plus(), part.minus()], whole.max)
    }

    fn less(&mut self, left: &Value, right: &Value) -> Value {
        self.graph.slt(*left, *right)
    }

    fn at_least(&mut self, left: &Value, right: &Value) -> Value {
        self.graph.sge(*left, *right)
    }

    fn equal(&mut self, left: &Value, right: &Value) -> Value {
        self.graph.set(*left, *right)
    }

    fn within(&mut self, value: &Value, low: &Value, high: &Value) -> Value {
        self.graph.src(*value, *low, *high)
    }

    /// One product: b + bit · (a − b), with the difference raised so that it is not negative.
    fn select(&mut self, bit: Value, &if_set: &Value, &if_not: &Value) -> Value {
        if let Some(known) = bit.known() {
            return if known == 1 { if_set } else { if_not };
        }
        let max = if_set.max.max(if_not.max);
        let Some(span) = if_set.max.checked_add(if_not.max - if_not.min()) else {
            let (taken, dropped) = (self.and(bit, if_set), self.and(bit, if_not));
            return self.graph.sum(&[if_not.plus(), taken.plus(), dropped.minus()], max);
        };
        let raised = [if_set.plus(), if_not.minus(), Value::public(if_not.max).plus()];
        let raised = self.graph.sum(&raised, span);
        let change = self.graph.smd(bit, raised);
        self.graph.sum(&[if_not.plus(), change.plus(), -bit.times(if_not.max)], max)
    }

    fn pick(&mut self, options: &[(Value, u128)]) -> Value {
        let terms: Vec<_> = options.iter().map(|&(bit, number)| bit.times(number)).collect();
        let max = options.iter().map(|(bit, number)| bit.max * number).max();
        self.graph.sum(&terms, max.unwrap_or(0))
    }

    fn join(&mut self, high: &Value, low: &Value, at: usize) -> Value {
        let shift = 1 << at;
        let max = high.max.saturating_mul(shift).saturating_add(low.max.min(shift - 1));
        self.graph.sum(&[high.times(shift), low.plus()], max)
    }

    fn split(&mut self, word: &Value, at: usize) -> (Value, Value) {
        let width = usize::from(word.width());
        if width <= at {
            return (Value::ZERO, *word);
        }
        let bits = self.bits(word, width);
        (self.compose(&bits[at..]), self.compose(&bits[..at]))
    }

    fn bits(&mut self, word: &Value, count: usize) -> Vec<Value> {
        let width = word.width();
        let mut bits = match word.wire {
            None => (0..width).map(|at| Value::public(word.max >> at & 1)).collect(),
            Some(_) if width == 1 => vec![*word],
            Some(wire) => self.graph.known_bits.get(&wire).cloned().unwrap_or_else(|| {
                let bits = self.graph.decompose(&[*word], None, width);
                self.graph.known_bits.insert(wire, bits.clone());
                bits
            }),
        };
        bits.resize(count, Value::ZERO);
        bits
    }
}
