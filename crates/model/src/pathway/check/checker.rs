//! What every check needs: a way to report, and the limits.

use std::collections::HashSet;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::error::{self, Severity};
use crate::limits;
use crate::pathway::file::Pathway;

/// One thing that a check found in a pathway.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Issue {
    pub severity: Severity,
    pub place: Place,
    /// Stands alone: it names the place and the fix.
    pub message: String,
}

/// What an issue is about, by position in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Place {
    Pathway,
    Measurement(usize),
    Finding(usize),
    State(usize),
    Transition(usize),
    Score(usize),
    Alert(usize),
    Test(usize),
}

impl Issue {
    /// Puts the name of the place before the problem.
    pub fn new(pathway: &Pathway, severity: Severity, place: Place, problem: &str) -> Self {
        let subject = match place {
            Place::Pathway => String::new(),
            Place::Measurement(i) => format!("measurement {:?}: ", pathway.measurements[i].id),
            Place::Finding(i) => format!("finding {:?}: ", pathway.findings[i].id),
            Place::State(i) => {
                format!("state {:?} ({}): ", pathway.states[i].label, pathway.states[i].id)
            }
            Place::Transition(i) => {
                let transition = &pathway.transitions[i];
                format!("transition {} ({} to {}): ", i + 1, transition.from, transition.to)
            }
            Place::Score(i) => format!("score {:?}: ", pathway.scores[i].id),
            Place::Alert(i) => format!("alert {:?}: ", pathway.alerts[i].id),
            Place::Test(i) => format!("test {:?}: ", pathway.tests[i].name),
        };
        Self { severity, place, message: subject + problem }
    }
}

impl fmt::Display for Issue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl From<Issue> for error::Issue {
    fn from(Issue { severity, place, message }: Issue) -> Self {
        let place = match place {
            Place::Measurement(index) => error::Place::Measurement(index),
            Place::Finding(index) => error::Place::Finding(index),
            Place::State(index) => error::Place::State(index),
            Place::Transition(index) => error::Place::Transition(index),
            _ => error::Place::Pathway,
        };
        Self { severity, place, message }
    }
}

pub(super) struct Checker<'a> {
    pub(super) pathway: &'a Pathway,
    pub(super) issues: Vec<Issue>,
}

impl Checker<'_> {
    fn report(&mut self, severity: Severity, place: Place, problem: &str) {
        self.issues.push(Issue::new(self.pathway, severity, place, problem));
    }

    pub(super) fn error(&mut self, place: Place, problem: impl AsRef<str>) {
        self.report(Severity::Error, place, problem.as_ref());
    }

    pub(super) fn warn(&mut self, place: Place, problem: impl AsRef<str>) {
        self.report(Severity::Warning, place, problem.as_ref());
    }

    pub(super) fn at_most(&mut self, place: Place, count: usize, limit: usize, what: &str) {
        if count > limit {
            let over = count - limit;
            self.error(
                place,
                format!("{count} {what} are more than the limit of {limit}; remove {over}"),
            );
        }
    }

    pub(super) fn required(&mut self, place: Place, field: &str, text: &str, limit: usize) {
        if text.trim().is_empty() {
            self.error(place, format!("the {field} is empty; fill it in"));
        }
        self.at_most(place, text.chars().count(), limit, &format!("characters in the {field}"));
    }

    pub(super) fn named<'s>(
        &mut self,
        place: Place,
        id: &'s str,
        label: &str,
        seen: &mut HashSet<&'s str>,
    ) {
        self.required(place, "id", id, limits::ID_CHARS);
        self.required(place, "label", label, limits::LABEL_CHARS);
        if !seen.insert(id) {
            self.error(place, format!("the id {id:?} is used twice; give each its own"));
        }
    }

    /// Refuses a field of format 2 in a pathway of format 1.
    pub(super) fn newer(&mut self, place: Place, field: &str, is_used: bool) {
        if is_used && !self.pathway.is_format_2() {
            let format = Pathway::FORMAT;
            self.error(
                place,
                format!("`{field}` needs the format {format:?}; use it, or remove the field"),
            );
        }
    }

    pub(super) fn within_limits(&mut self) -> bool {
        let (pathway, place) = (self.pathway, Place::Pathway);
        let (measurements, cases) = if pathway.is_format_2() {
            (limits::MEASUREMENTS_V2, limits::CASES_V2)
        } else {
            (limits::MEASUREMENTS, limits::CASES_PER_STATE)
        };
        self.at_most(place, pathway.states.len(), limits::STATES, "states");
        self.at_most(place, pathway.transitions.len(), limits::TRANSITIONS, "transitions");
        self.at_most(place, pathway.measurements.len(), measurements, "measurements");
        self.at_most(place, pathway.findings.len(), limits::FINDINGS, "findings");
        self.at_most(place, pathway.scores.len(), limits::SCORES, "scores");
        self.at_most(place, pathway.alerts.len(), limits::ALERTS, "alerts");
        self.at_most(place, pathway.tests.len(), limits::TESTS, "tests");
        for (index, state) in pathway.states.iter().enumerate() {
            self.at_most(Place::State(index), state.when.len(), cases, "cases");
        }
        for (index, transition) in pathway.transitions.iter().enumerate() {
            self.at_most(Place::Transition(index), transition.cases().len(), cases, "cases");
        }
        for (index, alert) in pathway.alerts.iter().enumerate() {
            self.at_most(Place::Alert(index), alert.when.len(), cases, "cases");
        }
        for (index, score) in pathway.scores.iter().enumerate() {
            let most = score.items.iter().map(|item| item.when.len()).max().unwrap_or(0);
            self.at_most(Place::Score(index), score.items.len(), limits::SCORE_ITEMS, "items");
            self.at_most(Place::Score(index), most, cases, "cases in an item");
        }
        self.issues.is_empty()
    }
}
