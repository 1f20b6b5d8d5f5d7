//! The paper's SSM: whether a day's report fits a state.

use pmed_model::PathwayShape;

use crate::{Ops, Source};

struct Report<O: Ops> {
    values: Vec<O::Word>,
    findings: Vec<O::Bit>,
}

struct Case<O: Ops> {
    bounds: Vec<(O::Word, O::Word)>,
    present: Vec<O::Bit>,
    absent: Vec<O::Bit>,
}

/// Tests each state against each day at most once, and only when asked.
pub(super) struct Fits<'a, O: Ops> {
    shape: &'a PathwayShape,
    reports: Vec<Report<O>>,
    /// By state; empty until first needed.
    cases: Vec<Vec<Case<O>>>,
    known: Vec<Vec<Option<O::Bit>>>,
}

pub(super) fn case_slots(shape: &PathwayShape) -> usize {
    2 * report_slots(shape)
}

fn report_slots(shape: &PathwayShape) -> usize {
    shape.measurements + usize::from(shape.findings > 0)
}

impl<'a, O: Ops> Fits<'a, O> {
    pub(super) fn new(ops: &mut O, shape: &'a PathwayShape, days: usize) -> Self {
        let report = |day| {
            let first = day * report_slots(shape);
            let mask = first + shape.measurements;
            Report {
                values: (first..mask).map(|slot| ops.input(Source::Query, slot)).collect(),
                findings: read_findings(ops, shape, Source::Query, mask),
            }
        };
        Self {
            shape,
            reports: (0..days).map(report).collect(),
            cases: shape.states.iter().map(|_| Vec::new()).collect(),
            known: vec![vec![None; days]; shape.states.len()],
        }
    }

    pub(super) fn get(&mut self, ops: &mut O, state: usize, day: usize) -> O::Bit {
        if self.cases[state].is_empty() {
            let first: usize = self.shape.states[..state].iter().map(|state| state.cases).sum();
            let cases = first..first + self.shape.states[state].cases;
            self.cases[state] = cases.map(|case| Case::read(ops, self.shape, case)).collect();
        }
        *self.known[state][day].get_or_insert_with(|| {
            let cases = self.cases[state].iter();
            let holding: Vec<_> = cases.map(|case| case.holds(ops, &self.reports[day])).collect();
            ops.any(&holding)
        })
    }
}

impl<O: Ops> Case<O> {
    fn read(ops: &mut O, shape: &PathwayShape, case: usize) -> Self {
        let first = case * case_slots(shape);
        let masks = first + 2 * shape.measurements;
        let pair = |low| (ops.input(Source::Model, low), ops.input(Source::Model, low + 1));
        Self {
            bounds: (first..masks).step_by(2).map(pair).collect(),
            present: read_findings(ops, shape, Source::Model, masks),
            absent: read_findings(ops, shape, Source::Model, masks + 1),
        }
    }

    fn holds(&self, ops: &mut O, report: &Report<O>) -> O::Bit {
        let mut parts = Vec::new();
        for (value, (low, high)) in report.values.iter().zip(&self.bounds) {
            parts.push(ops.within(value, low, high));
        }
        for (index, &found) in report.findings.iter().enumerate() {
            let clashes = ops.choose(found, self.absent[index], self.present[index]);
            parts.push(ops.not(clashes));
        }
        ops.all(&parts)
    }
}

fn read_findings<O: Ops>(
    ops: &mut O,
    shape: &PathwayShape,
    source: Source,
    slot: usize,
) -> Vec<O::Bit> {
    if shape.findings == 0 {
        return Vec::new();
    }
    let mask = ops.input(source, slot);
    ops.bits(&mask, shape.findings)
}
