//! The paper's sub-protocols, by its names. What public bounds already decide is not sent.

use pmed_protocol::Source;

use super::pieces::Piece;
use super::recording::{Recording, Value};

impl Recording {
    /// SAD: x + y.
    ///
    /// # Panics
    /// If the sum could pass 128 bits.
    pub fn sad(&mut self, x: Value, y: Value) -> Value {
        let max = x.max.checked_add(y.max).expect("a value has at most 128 bits");
        self.exchange(Piece::Addition(Value::public(max).width()), &[x, y], max)
    }

    /// SMD: x · y.
    ///
    /// # Panics
    /// If the product could pass 128 bits.
    pub fn smd(&mut self, x: Value, y: Value) -> Value {
        let max = x.max.checked_mul(y.max).expect("a value has at most 128 bits");
        match (x.known(), y.known()) {
            (Some(factor), _) => self.sum(&[y.times(factor)], max),
            (_, Some(factor)) => self.sum(&[x.times(factor)], max),
            _ => self.exchange(Piece::Product(x.width(), y.width()), &[x, y], max),
        }
    }

    /// SGE: 1 if x ≥ y, else 0.
    pub fn sge(&mut self, x: Value, y: Value) -> Value {
        if x.min() >= y.max || x.max < y.min() {
            return Value::public((x.min() >= y.max).into());
        }
        if x.max <= 1 && y.max <= 1 {
            // Bits compare by a product, which shows the CSP nothing.
            let unset = self.flip(x);
            let less = self.smd(unset, y);
            return self.flip(less);
        }
        self.exchange(Piece::Comparison(x.width().max(y.width())), &[x, y], 1)
    }

    /// SLE: 1 if x ≤ y, else 0.
    pub fn sle(&mut self, x: Value, y: Value) -> Value {
        self.sge(y, x)
    }

    /// SLT: 1 if x < y, else 0.
    pub fn slt(&mut self, x: Value, y: Value) -> Value {
        let at_least = self.sge(x, y);
        self.flip(at_least)
    }

    /// SGT: 1 if x > y, else 0.
    pub fn sgt(&mut self, x: Value, y: Value) -> Value {
        self.slt(y, x)
    }

    /// SET: 1 if x = y, else 0.
    ///
    /// The paper multiplies x ≤ y by y ≤ x. One of them always holds, so their product is their
    /// sum less 1, which takes no second round.
    pub fn set(&mut self, x: Value, y: Value) -> Value {
        let (at_most, at_least) = (self.sle(x, y), self.sle(y, x));
        self.sum(&[at_most.plus(), at_least.plus(), Value::ONE.minus()], at_most.max & at_least.max)
    }

    /// SUT: 1 if x ≠ y, else 0.
    pub fn sut(&mut self, x: Value, y: Value) -> Value {
        let equal = self.set(x, y);
        self.flip(equal)
    }

    /// SRC: 1 if `low` ≤ x ≤ `high`, else 0. Two rounds.
    pub fn src(&mut self, x: Value, low: Value, high: Value) -> Value {
        let (above, below) = (self.sge(x, low), self.sle(x, high));
        self.smd(above, below)
    }

    /// SMin: the lesser of x and y, in one round.
    pub fn smin(&mut self, x: Value, y: Value) -> Value {
        if x.max <= y.min() {
            x
        } else if y.max <= x.min() {
            y
        } else {
            self.exchange(Piece::Minimum(x.width().max(y.width())), &[x, y], x.max.min(y.max))
        }
    }

    /// 1 − `bit`.
    pub(super) fn flip(&mut self, bit: Value) -> Value {
        self.sum(&[Value::ONE.plus(), bit.minus()], 1)
    }

    /// The low `width` bits, lowest first, of an operand or of a stored slot. They are bits even if
    /// the number is wider than it should be.
    pub(super) fn decompose(
        &mut self,
        operands: &[Value],
        slot: Option<(Source, usize)>,
        width: u8,
    ) -> Vec<Value> {
        let places = self.exchange_at(Piece::Decomposition(width), operands, slot, 1);
        let mut borrow = Value::ZERO;
        let subtract = |&[differs, starts_borrow]: &[Value; 2]| {
            let both = self.smd(differs, borrow);
            let bit = self.sum(&[differs.plus(), borrow.plus(), -both.times(2)], 1);
            borrow = self.sum(&[starts_borrow.plus(), borrow.plus(), both.minus()], 1);
            bit
        };
        places.as_chunks().0.iter().map(subtract).collect()
    }
}
