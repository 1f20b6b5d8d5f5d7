//! The paper's SSM: whether a day's report fits a case.

use pmed_model::v2::{CaseSlots, DaySlots};

use crate::{Ops, Source};

/// A value, and what stands in for it against an upper bound, if anything does.
pub(super) type Sides<O> = (<O as Ops>::Word, Option<<O as Ops>::Word>);

/// What one day holds up to a case.
pub(super) struct Facts<O: Ops> {
    /// For each measurement and then each score.
    pub(super) sides: Vec<Sides<O>>,
    pub(super) findings: Vec<O::Bit>,
    /// The findings that count against `absent`, if they are not `findings`.
    pub(super) barring: Option<Vec<O::Bit>>,
}

impl<O: Ops> Facts<O> {
    pub(super) fn read(ops: &mut O, day: &DaySlots, findings: usize) -> Self {
        let values = day.values.iter().map(|&slot| ops.input(Source::Query, slot));
        Self {
            sides: values.map(|value| (value, None)).collect(),
            findings: read_mask(ops, Source::Query, day.findings, findings),
            barring: None,
        }
    }

    pub(super) fn with_sides(&self, sides: Vec<Sides<O>>) -> Self {
        Self { sides, findings: self.findings.clone(), barring: None }
    }
}

/// A `when`: it holds if any of its cases does.
pub(super) struct Cases<O: Ops>(Vec<Case<O>>);

struct Case<O: Ops> {
    bounds: Vec<(O::Word, O::Word)>,
    present: Vec<O::Bit>,
    absent: Vec<O::Bit>,
}

impl<O: Ops> Cases<O> {
    pub(super) fn read(ops: &mut O, cases: &[CaseSlots], findings: usize) -> Self {
        let case = |slots: &CaseSlots| {
            let pair =
                |&(low, high)| (ops.input(Source::Model, low), ops.input(Source::Model, high));
            let (present, absent) = slots.findings.unzip();
            Case {
                bounds: slots.bounds.iter().map(pair).collect(),
                present: read_mask(ops, Source::Model, present, findings),
                absent: read_mask(ops, Source::Model, absent, findings),
            }
        };
        Self(cases.iter().map(case).collect())
    }

    pub(super) fn hold(&self, ops: &mut O, facts: &Facts<O>) -> O::Bit {
        let holding: Vec<_> = self.0.iter().map(|case| case.holds(ops, facts)).collect();
        ops.any(&holding)
    }
}

impl<O: Ops> Case<O> {
    fn holds(&self, ops: &mut O, facts: &Facts<O>) -> O::Bit {
        let mut parts = Vec::new();
        for ((value, upper), (low, high)) in facts.sides.iter().zip(&self.bounds) {
            parts.push(match upper {
                None => ops.within(value, low, high),
                Some(upper) => {
                    let (above, below) = (ops.at_least(value, low), ops.at_least(high, upper));
                    ops.and(above, below)
                }
            });
        }
        for (index, &found) in facts.findings.iter().enumerate() {
            let mut clashes = ops.choose(found, self.absent[index], self.present[index]);
            if let Some(barring) = &facts.barring {
                let barred = ops.and(barring[index], self.absent[index]);
                clashes = ops.or(clashes, barred);
            }
            parts.push(ops.not(clashes));
        }
        ops.all(&parts)
    }
}

pub(super) fn read_mask<O: Ops>(
    ops: &mut O,
    source: Source,
    slot: Option<usize>,
    bits: usize,
) -> Vec<O::Bit> {
    slot.map_or(Vec::new(), |slot| {
        let mask = ops.input(source, slot);
        ops.bits(&mask, bits)
    })
}
