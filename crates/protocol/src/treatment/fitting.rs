//! Whether a day's report fits a state.

use pmed_model::v2::Layout;

use super::cases::{Cases, Facts};
use crate::Ops;

/// Tests each state against each day at most once, and only when asked.
pub(super) struct Fits<'a, O: Ops> {
    layout: &'a Layout,
    days: &'a [Facts<O>],
    /// By state; read when first needed.
    cases: Vec<Option<Cases<O>>>,
    known: Vec<Vec<Option<O::Bit>>>,
}

impl<'a, O: Ops> Fits<'a, O> {
    pub(super) fn new(layout: &'a Layout, days: &'a [Facts<O>]) -> Self {
        let cases = layout.states.iter().map(|_| None).collect();
        Self { layout, days, cases, known: vec![vec![None; days.len()]; layout.states.len()] }
    }

    pub(super) fn days(&self) -> usize {
        self.days.len()
    }

    pub(super) fn get(&mut self, ops: &mut O, state: usize, day: usize) -> O::Bit {
        let (slots, facts) = (&self.layout.states[state], &self.days[day]);
        let cases =
            self.cases[state].get_or_insert_with(|| Cases::read(ops, slots, facts.findings.len()));
        *self.known[state][day].get_or_insert_with(|| cases.hold(ops, facts))
    }
}
