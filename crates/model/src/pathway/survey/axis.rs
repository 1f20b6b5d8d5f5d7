//! The values that one measurement, formula, finding or score can take, in order.

use std::collections::BTreeSet;

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::logic::{Condition, Interval};
use crate::form::{Finding, Formula, Measurement};
use crate::number::Number;
use crate::pathway::case::Range;

/// Values start at position 1. Only a formula can be here, by dividing by zero.
pub(super) const MISSING: u32 = 0;
pub(super) const ABSENT: Interval = (1, 1);
pub(super) const PRESENT: Interval = (2, 2);

pub(super) struct Axis<'a> {
    pub(super) id: &'a str,
    pub(super) source: Source<'a>,
    /// The earlier axes that its value follows from, at any remove.
    pub(super) inputs: BTreeSet<usize>,
    pub(super) last: u32,
    scale: Scale,
}

pub(super) enum Source<'a> {
    Reading(&'a Measurement),
    Finding(&'a Finding),
    Formula(&'a Measurement, Formula),
    /// Items that test the same axes are in one group.
    Score(Vec<Vec<Points>>),
}

#[derive(Clone, Copy)]
pub(super) struct Points {
    pub(super) points: u32,
    pub(super) when: Condition,
}

enum Scale {
    Steps { first: i64, decimals: u32 },
    Choices(Vec<Number>),
}

impl<'a> Axis<'a> {
    pub(super) fn measured(measurement: &'a Measurement, source: Source<'a>) -> Self {
        let (scale, count) = match &measurement.options {
            Some(options) => {
                let values: BTreeSet<_> = options.iter().map(|choice| choice.value).collect();
                (Scale::Choices(values.into_iter().collect()), options.len() as i64)
            }
            None => {
                let first = measurement.steps(measurement.min).ceil().to_i64();
                let (first, decimals) = (first.expect("steps are clamped"), measurement.decimals);
                (Scale::Steps { first, decimals }, measurement.slots_of(&Range::default()).1)
            }
        };
        Self { id: &measurement.id, source, inputs: BTreeSet::new(), last: count as u32, scale }
    }

    /// The whole numbers from 0 to `most`.
    pub(super) fn counted(id: &'a str, most: u32, source: Source<'a>) -> Self {
        let scale = Scale::Steps { first: 0, decimals: 0 };
        Self { id, source, inputs: BTreeSet::new(), last: most + 1, scale }
    }

    /// Whether a patient gives it.
    pub(super) fn is_given(&self) -> bool {
        matches!(self.source, Source::Reading(_) | Source::Finding(_))
    }

    pub(super) fn whole(&self) -> Interval {
        (if matches!(self.source, Source::Formula(..)) { MISSING } else { 1 }, self.last)
    }

    pub(super) fn value(&self, position: u32) -> Number {
        match &self.scale {
            Scale::Steps { first, decimals } => {
                Number(Decimal::new(first + i64::from(position) - 1, *decimals))
            }
            Scale::Choices(values) => values[position as usize - 1],
        }
    }

    /// The positions that a range admits. The first is the greater if there are none.
    pub(super) fn admitted(&self, range: &Range) -> Interval {
        let lower = Range { lte: None, lt: None, ..*range };
        let upper = Range { gte: None, gt: None, ..*range };
        let below = furthest(MISSING, self.last, |at| !lower.contains(self.value(at)));
        (below + 1, furthest(MISSING, self.last, |at| upper.contains(self.value(at))))
    }
}

/// How far from `from` towards `to` a test holds, if it never holds again once it has failed.
/// `from` itself is not tested.
pub(super) fn furthest(mut from: u32, mut to: u32, mut holds: impl FnMut(u32) -> bool) -> u32 {
    while from != to {
        let stride = from.abs_diff(to).div_ceil(2);
        let (middle, before) = if from < to {
            (from + stride, from + stride - 1)
        } else {
            (from - stride, from - stride + 1)
        };
        if holds(middle) { from = middle } else { to = before }
    }
    from
}
