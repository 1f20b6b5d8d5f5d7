//! Checks of scores, alerts and saved tests.

use std::collections::{BTreeSet, HashSet};

use super::checker::{Checker, Place};
use crate::error::Severity;
use crate::form::{Daily, Formula};
use crate::limits;
use crate::pathway::file::Pathway;
use crate::pathway::rules::{Alert, Score};
use crate::shape::{PathwayShape, RulesShape};

impl Checker<'_> {
    pub(super) fn rules(&mut self) {
        let pathway = self.pathway;
        self.newer(Place::Pathway, "scores", !pathway.scores.is_empty());
        self.newer(Place::Pathway, "alerts", !pathway.alerts.is_empty());
        self.newer(Place::Pathway, "tests", !pathway.tests.is_empty());
        let mut seen = HashSet::new();
        for (index, score) in pathway.scores.iter().enumerate() {
            self.named(Place::Score(index), &score.id, &score.label, &mut seen);
            self.score(Place::Score(index), score);
        }
        seen.clear();
        for (index, alert) in pathway.alerts.iter().enumerate() {
            self.named(Place::Alert(index), &alert.id, &alert.label, &mut seen);
            self.alert(Place::Alert(index), alert);
        }
        for (index, test) in pathway.tests.iter().enumerate() {
            self.required(Place::Test(index), "name", &test.name, limits::LABEL_CHARS);
            if test.expect == Default::default() {
                self.warn(Place::Test(index), "it expects nothing; give its state or its alerts");
            }
        }
    }

    /// None in format 1.
    pub(super) fn rules_shape(&mut self, graph: &PathwayShape) -> Option<RulesShape> {
        let Pathway { transitions, scores, alerts, .. } = self.pathway;
        let items = |score: &Score| score.items.iter().map(|item| item.when.len()).collect();
        let shape = RulesShape {
            days: self.pathway.days.filter(|_| self.pathway.is_format_2())?,
            steps: transitions.iter().map(|transition| transition.cases().len()).collect(),
            scores: scores.iter().map(items).collect(),
            alerts: alerts.iter().map(|alert| alert.when.len()).collect(),
        };
        if self.issues.iter().all(|issue| issue.severity != Severity::Error)
            && let Err(error) = shape.check(graph)
        {
            self.error(Place::Pathway, error.to_string());
        }
        Some(shape)
    }

    fn days(&mut self, place: Place, field: &str, days: Option<usize>, most: usize, whose: &str) {
        if let Some(days) = days.filter(|days| !(1..=most).contains(days)) {
            self.error(
                place,
                format!("{field} is {days}; set it from 1 to {whose} days, which is {most}"),
            );
        }
    }

    fn score(&mut self, place: Place, score: &Score) {
        let pathway = self.pathway;
        if pathway.measurement(&score.id).is_some() {
            self.error(place, "a measurement has this id too; give the score its own");
        }
        self.days(
            place,
            "days",
            score.days,
            pathway.days.unwrap_or(limits::REPORTS),
            "the pathway's",
        );
        self.days(place, "min_days", score.min_days, score.days_summed(), "the score's");
        for id in score.needs.iter().flatten().filter(|id| pathway.measurement(id).is_none()) {
            self.error(
                place,
                format!("it needs {id:?}, which is not a measurement; correct the id"),
            );
        }
        if score.items.is_empty() {
            self.error(place, "it has no items, so it would always be 0; add one");
        }
        for (number, item) in (1..).zip(&score.items) {
            if !(1..=limits::POINTS).contains(&item.points) {
                let (points, most) = (item.points, limits::POINTS);
                self.error(
                    place,
                    format!("item {number} has {points} points; give it 1 to {most}"),
                );
            }
            self.cases(place, &format!("item {number}, "), &item.when);
        }
    }

    fn alert(&mut self, place: Place, alert: &Alert) {
        let pathway = self.pathway;
        self.required(place, "advice", &alert.advice, limits::TEXT_CHARS);
        self.days(
            place,
            "days",
            alert.days,
            pathway.days.unwrap_or(limits::REPORTS),
            "the pathway's",
        );
        self.cases(place, "", &alert.when);
        let tested: BTreeSet<&String> = alert.when.iter().flat_map(|c| c.ranges.keys()).collect();
        for id in tested {
            let averaged: Vec<_> = means_behind(pathway, id).map(|id| format!("{id:?}")).collect();
            if !averaged.is_empty() {
                let averaged = crate::words::list(&averaged);
                self.warn(place, format!("through {id:?} it depends on the daily mean of {averaged}, which can hide one dangerous reading; set daily to max, min or last, or test the measurement itself"));
            }
        }
    }
}

/// The measurements whose daily mean goes into a score or a formula.
fn means_behind<'a>(pathway: &'a Pathway, id: &str) -> impl Iterator<Item = &'a str> {
    let named_by = |id: &str| -> Vec<String> {
        let formula = pathway.measurement(id).and_then(|one| one.formula.as_deref());
        let formula = formula.and_then(|text| Formula::parse(text).ok());
        let values = formula.iter().flat_map(Formula::values).map(str::to_owned);
        let items = pathway.score(id).into_iter().flat_map(|score| &score.items);
        let ranges = items.flat_map(|item| &item.when).flat_map(|case| &case.ranges);
        // A range that every value passes only asks whether there was a reading.
        let telling = ranges.filter(|(id, range)| {
            pathway
                .measurement(id)
                .is_some_and(|m| !(range.contains(m.min) && range.contains(m.max)))
        });
        values.chain(telling.map(|(id, _)| id.clone())).collect()
    };
    let (mut pending, mut behind) = (named_by(id), HashSet::new());
    while let Some(id) = pending.pop() {
        if behind.insert(id.clone()) {
            pending.extend(named_by(&id));
        }
    }
    let means =
        pathway.measurements.iter().filter(|m| m.is_daily() && m.daily_rule() == Daily::Mean);
    means.map(|measurement| measurement.id.as_str()).filter(move |id| behind.contains(*id))
}
