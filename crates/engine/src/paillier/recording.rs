//! A graph of operations on ciphertexts, with a public bound on every value.

use std::collections::HashMap;

use pmed_crypto::server::Group;
use pmed_crypto::{Ciphertext, CryptoError};
use pmed_protocol::Source;

use super::cipher::Cipher;
use super::limits::MAX_STEPS;
use super::pieces::Piece;

/// Recording stops here, so that a query far past the limit is refused quickly and in little
/// memory. A query within the limit has a few wires to a step.
const MAX_WIRES: usize = 16 * MAX_STEPS;

/// An index into [`Recording::wires`].
pub(super) type Wire = usize;

/// A number in a [`Recording`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Value {
    /// None for a public number, which is then `max`.
    pub(super) wire: Option<Wire>,
    pub(super) max: u128,
}

impl Value {
    pub(super) const ZERO: Self = Self::public(0);
    pub(super) const ONE: Self = Self::public(1);

    pub(super) const fn public(number: u128) -> Self {
        Self { wire: None, max: number }
    }

    pub(super) fn known(self) -> Option<u128> {
        self.wire.is_none().then_some(self.max)
    }

    pub(super) fn min(self) -> u128 {
        self.known().unwrap_or(0)
    }

    pub(super) fn width(self) -> u8 {
        (u128::BITS - self.max.leading_zeros()) as u8
    }

    pub(super) fn times(self, factor: u128) -> Term {
        Term { value: self, factor, negative: false }
    }

    pub(super) fn plus(self) -> Term {
        self.times(1)
    }

    pub(super) fn minus(self) -> Term {
        -self.plus()
    }
}

/// A public multiple of a value.
#[derive(Clone, Copy)]
pub(super) struct Term {
    pub(super) value: Value,
    pub(super) factor: u128,
    pub(super) negative: bool,
}

impl std::ops::Neg for Term {
    type Output = Self;

    fn neg(self) -> Self {
        Self { negative: !self.negative, ..self }
    }
}

/// Where a wire's ciphertext comes from.
pub(super) enum Origin {
    Given(Box<Cipher>),
    /// The CP computes it alone.
    Sum(Vec<Term>),
    /// An output of the exchange with this index.
    Exchange(usize),
}

/// One use of a piece.
pub(super) struct Exchange {
    pub(super) piece: Piece,
    pub(super) operands: Vec<Value>,
    /// The stored slot that it reads, in place of operands.
    pub(super) slot: Option<(Source, usize)>,
    /// Its outputs are the wires from this one on.
    pub(super) first_output: Wire,
}

/// Operations that are noted now and run later, all those of one depth together.
///
/// Its methods are the paper's sub-protocols. Their operands may be under different users' keys,
/// and their results are under pk_σ.
#[derive(Default)]
pub struct Recording {
    /// Each comes after those that it is made from.
    pub(super) wires: Vec<Origin>,
    pub(super) exchanges: Vec<Exchange>,
    /// The bits, lowest first, of the wires that have been taken apart or put together.
    pub(super) known_bits: HashMap<Wire, Vec<Value>>,
}

impl Recording {
    /// A ciphertext, under any user's key, of a number that is at most `max`.
    pub fn given(
        &mut self,
        group: &Group,
        ciphertext: &Ciphertext,
        max: u128,
    ) -> Result<Value, CryptoError> {
        Ok(self.given_half(Cipher::half(group.element(&ciphertext.c1)?), max))
    }

    pub(super) fn given_half(&mut self, cipher: Cipher, max: u128) -> Value {
        self.add(Origin::Given(Box::new(cipher)), max)
    }

    /// Once it is, every operation gives 0 and the recording cannot be run.
    pub(super) fn is_full(&self) -> bool {
        self.wires.len() >= MAX_WIRES
    }

    /// A sum that the caller knows to lie between 0 and `max`. It costs no exchange.
    pub(super) fn sum(&mut self, terms: &[Term], max: u128) -> Value {
        if max == 0 || self.is_full() {
            return Value::ZERO;
        }
        let counts = |term: &Term| term.factor != 0 && term.value.max != 0;
        let terms: Vec<Term> = terms.iter().copied().filter(counts).collect();
        let public = terms.iter().try_fold(0_u128, |total, term| {
            let part = term.value.known()?.wrapping_mul(term.factor);
            Some(if term.negative { total.wrapping_sub(part) } else { total.wrapping_add(part) })
        });
        match (public, &terms[..]) {
            (Some(total), _) => Value::public(total),
            (None, &[Term { value, factor: 1, negative: false }]) => {
                Value { max: max.min(value.max), ..value }
            }
            _ => self.add(Origin::Sum(terms), max),
        }
    }

    /// An exchange with one output, which is at most `max`.
    pub(super) fn exchange(&mut self, piece: Piece, operands: &[Value], max: u128) -> Value {
        self.exchange_at(piece, operands, None, max).first().copied().unwrap_or(Value::ZERO)
    }

    /// The outputs of an exchange, each at most `max`.
    pub(super) fn exchange_at(
        &mut self,
        piece: Piece,
        operands: &[Value],
        slot: Option<(Source, usize)>,
        max: u128,
    ) -> Vec<Value> {
        if self.is_full() {
            return vec![Value::ZERO; piece.outputs()];
        }
        let (index, first_output) = (self.exchanges.len(), self.wires.len());
        self.exchanges.push(Exchange { piece, operands: operands.to_vec(), slot, first_output });
        (0..piece.outputs()).map(|_| self.add(Origin::Exchange(index), max)).collect()
    }

    fn add(&mut self, origin: Origin, max: u128) -> Value {
        self.wires.push(origin);
        Value { wire: Some(self.wires.len() - 1), max }
    }
}
