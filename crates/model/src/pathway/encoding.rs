//! The numbers that a hospital encrypts.

use rust_decimal::prelude::ToPrimitive;

use super::case::{Case, Range};
use super::checked::CheckedPathway;
use super::file::Pathway;
use crate::form::{Finding, Measurement};
use crate::number::Number;
use crate::shape::{CaseSlots, Layout, SCORE_TOP};

impl CheckedPathway<'_> {
    /// The pathway's slots, as [`Layout`] places them.
    ///
    /// # Panics
    /// Unless there is one key for each card.
    pub fn slots(&self, card_keys: &[u128]) -> Vec<u128> {
        let (pathway, layout) = (self.pathway(), Layout::of(&self.graph, self.rules.as_ref()));
        assert_eq!(card_keys.len(), layout.card_keys.len());
        let mut writer = Writer { pathway, slots: vec![0; layout.widths.len()] };
        for (state, places) in pathway.states.iter().zip(&layout.states) {
            writer.cases(&state.when, places);
        }
        for (transition, &place) in pathway.transitions.iter().zip(&layout.weights) {
            writer.slots[place] = transition.weight.into();
        }
        for (&key, &place) in card_keys.iter().zip(&layout.card_keys) {
            writer.slots[place] = key;
        }
        for (transition, places) in pathway.transitions.iter().zip(&layout.steps) {
            writer.cases(transition.cases(), places);
        }
        for (score, places) in pathway.scores.iter().zip(&layout.scores) {
            writer.slots[places.days] = score.days_summed() as u128;
            writer.slots[places.min_days] = score.full_days_needed() as u128;
            writer.slots[places.show] = score.show.into();
            if let Some(place) = places.needs {
                let needed = pathway.measurements.iter().rev().map(|one| score.is_needed(&one.id));
                writer.slots[place] = needed.fold(0, |mask, bit| mask << 1 | u128::from(bit));
            }
            for (item, (points, cases)) in score.items.iter().zip(&places.items) {
                writer.slots[*points] = item.points.into();
                writer.cases(&item.when, cases);
            }
        }
        for (alert, places) in pathway.alerts.iter().zip(&layout.alerts) {
            writer.slots[places.days] = pathway.days_of(alert) as u128;
            writer.cases(&alert.when, &places.cases);
        }
        writer.slots
    }
}

struct Writer<'a> {
    pathway: &'a Pathway,
    slots: Vec<u128>,
}

impl Writer<'_> {
    fn cases(&mut self, cases: &[Case], places: &[CaseSlots]) {
        let Pathway { measurements, scores, findings, .. } = self.pathway;
        for (case, places) in cases.iter().zip(places) {
            let values = measurements.iter().map(|one| value_bounds(case.ranges.get(&one.id), one));
            let scores = scores.iter().map(|score| score_bounds(case.ranges.get(&score.id)));
            for (bounds, &(low, high)) in values.chain(scores).zip(&places.bounds) {
                (self.slots[low], self.slots[high]) = bounds;
            }
            if let Some((present, absent)) = places.findings {
                self.slots[present] = Finding::mask(findings, &case.present);
                self.slots[absent] = Finding::mask(findings, &case.absent);
            }
        }
    }
}

/// Only a range that is not tested admits slot 0, which is a missing value.
fn value_bounds(range: Option<&Range>, measurement: &Measurement) -> (u128, u128) {
    let top = u16::MAX.into();
    let Some(range) = range else { return (0, top) };
    let (low, high) = measurement.slots_of(range);
    if high < 1 || low > top as i64 { (top, 0) } else { (low as u128, high as u128) }
}

/// Only a range with no upper bound admits [`SCORE_TOP`].
fn score_bounds(range: Option<&Range>) -> (u128, u128) {
    let top = SCORE_TOP as i64;
    let (low, high) = range.copied().unwrap_or_default().whole(|Number(bound)| {
        let bound = bound.clamp((-2).into(), (top + 1).into());
        let whole = |decimal: rust_decimal::Decimal| decimal.to_i64().expect("it is clamped");
        (whole(bound.floor()), whole(bound.ceil()))
    });
    match (low.unwrap_or(0).clamp(0, top), high.map_or(top, |high| high.min(top - 1))) {
        (_, ..0) => (SCORE_TOP, 0),
        (low, high) => (low as u128, high as u128),
    }
}
