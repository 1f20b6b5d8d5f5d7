//! Checks of the cases of a state, a step, an item or an alert.

use super::checker::{Checker, Place};
use crate::form::Measurement;
use crate::number::Number;
use crate::pathway::case::{Case, Range, Sides};
use crate::pathway::rules::Score;

impl Checker<'_> {
    /// Only a state may have no case. `within` names the item, if they are an item's.
    pub(super) fn cases(&mut self, place: Place, within: &str, cases: &[Case]) {
        if cases.is_empty() && !matches!(place, Place::State(_)) {
            self.error(
                place,
                format!("{within}`when` is empty, so it could never hold; add a case"),
            );
        }
        for (number, case) in (1..).zip(cases) {
            self.case(place, &format!("{within}case {number}"), case);
        }
    }

    fn case(&mut self, place: Place, name: &str, case: &Case) {
        let pathway = self.pathway;
        if *case == Case::default() {
            self.warn(
                place,
                format!(
                    "{name} tests nothing, so every report fits it; add a test or remove the case"
                ),
            );
        }
        for (id, range) in &case.ranges {
            let subject = format!("{name}'s range for {id:?}");
            match (pathway.measurement(id), pathway.score(id)) {
                (None, None) => {
                    let kinds = if pathway.is_format_2() { " or a score" } else { "" };
                    self.error(place, format!("{name} tests {id:?}, which is not a measurement{kinds}; add it or correct the id"));
                }
                (None, Some(_)) if matches!(place, Place::Score(_)) => {
                    self.error(place, format!("{name} tests the score {id:?}, but items cannot name a score; test its measurements instead"));
                }
                _ if !self.is_sound(place, &subject, range) => {}
                (Some(measurement), _) => self.value_range(place, &subject, measurement, range),
                (None, Some(score)) => self.score_range(place, &subject, score, range),
            }
        }
        for id in case.present.iter().chain(&case.absent) {
            if pathway.findings.iter().all(|finding| finding.id != *id) {
                self.error(
                    place,
                    format!(
                        "{name} tests {id:?}, which is not a finding; add it or correct the id"
                    ),
                );
            }
        }
        if let Some(id) = case.present.iter().find(|id| case.absent.contains(id)) {
            self.error(place, format!("{name} wants {id:?} both present and absent; keep one"));
        }
    }

    fn is_sound(&mut self, place: Place, subject: &str, range: &Range) -> bool {
        let problem = match (range.gte.max(range.gt), range.lte.into_iter().chain(range.lt).min()) {
            (None, None) => "has no bound; give gte, gt, lte or lt, or remove it".into(),
            (Some(low), Some(high)) if low >= high && !range.contains(low) => {
                format!("is empty, from {low} to {high}; put the lower bound below the upper")
            }
            _ => return true,
        };
        self.error(place, format!("{subject} {problem}"));
        false
    }

    fn value_range(
        &mut self,
        place: Place,
        subject: &str,
        measurement: &Measurement,
        range: &Range,
    ) {
        let Measurement { min, max, decimals, options, .. } = measurement;
        let ends = [min, max].map(|end| measurement.settle(&end.exact()));
        let choices: Vec<Number> = options.iter().flatten().map(|choice| choice.value).collect();
        let (values, holds_one) = if choices.is_empty() {
            let (low, high) = measurement.slots_of(range);
            (&ends[..], low <= high)
        } else {
            (&choices[..], choices.iter().any(|&value| range.contains(value)))
        };
        let sides =
            Sides { lower: values.iter().max().copied(), upper: values.iter().min().copied() };
        let span = format!("{min} to {max}, {decimals} decimals");
        let span = if choices.is_empty() { &span } else { "one of the options" };
        // An alert on a daily measurement can pass each bound with another reading.
        let can_hold = holds_one
            || (matches!(place, Place::Alert(_)) && measurement.is_daily() && range.admits(sides));
        if !can_hold {
            self.never(place, subject, span, range.admits(sides));
        }
    }

    fn score_range(&mut self, place: Place, subject: &str, score: &Score, range: &Range) {
        let sides = Sides { lower: Some(Number(score.ceiling().into())), upper: Some(0.into()) };
        if !range.admits(sides) {
            self.never(place, subject, &format!("0 to {} points", score.ceiling()), false);
        }
    }

    /// An alert that can never be raised would be trusted, so there it is an error.
    fn never(&mut self, place: Place, subject: &str, span: &str, passes_each_bound: bool) {
        if matches!(place, Place::Alert(_)) && !passes_each_bound {
            self.error(place, format!("{subject} has a bound that no value can pass ({span}), so it would never raise the alert; check the bound and its unit"));
        } else {
            self.warn(place, format!("{subject} holds no value that can be reported ({span}), so the case never holds; check the bounds and their unit"));
        }
    }
}
