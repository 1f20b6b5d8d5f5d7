use serde::{Deserialize, Serialize};

use crate::error::InputError;
use crate::limits;

/// A pathway with every word, bound and weight taken out. States are named by position.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PathwayShape {
    pub measurements: usize,
    pub findings: usize,
    pub max_visits: usize,
    pub max_states: usize,
    pub start: usize,
    pub states: Vec<StateShape>,
    /// From and to.
    pub transitions: Vec<(usize, usize)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StateShape {
    pub cases: usize,
    #[serde(rename = "final")]
    pub is_final: bool,
    pub stay: bool,
}

/// What format 2 adds to a pathway's shape: counts, and nothing else.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct RulesShape {
    pub days: usize,
    /// The number of cases of each transition; 0 if it is always offered.
    pub steps: Vec<usize>,
    /// The number of cases of each item of each score.
    pub scores: Vec<Vec<usize>>,
    /// The number of cases of each alert.
    pub alerts: Vec<usize>,
}

impl PathwayShape {
    /// There is a card for each state, then one for each transition.
    pub fn cards(&self) -> usize {
        self.states.len() + self.transitions.len()
    }

    pub fn transition_card(&self, transition: usize) -> usize {
        self.states.len() + transition
    }

    pub(crate) fn check(&self, measurements: usize, cases: usize) -> Result<(), InputError> {
        let most_cases = self.states.iter().map(|state| state.cases).max().unwrap_or(0);
        at_most(self.states.len(), limits::STATES, "states")?;
        at_most(self.transitions.len(), limits::TRANSITIONS, "transitions")?;
        at_most(self.measurements, measurements, "measurements")?;
        at_most(self.findings, limits::FINDINGS, "findings")?;
        at_most(most_cases, cases, "cases in a state")?;
        at_most(self.max_states, limits::PATH_LENGTH, "states on a path (max_states)")?;
        let can_leave = |state: usize| self.states.get(state).is_some_and(|state| !state.is_final);
        let joins_states = |&(from, to): &(usize, usize)| can_leave(from) && to < self.states.len();
        if self.max_visits > 0 && can_leave(self.start) && self.transitions.iter().all(joins_states)
        {
            return Ok(());
        }
        Err(InputError::Value(
            "the pathway's shape is not valid: max_visits must be at least 1, and the start and \
             every transition must leave from a state that exists and is not final"
                .into(),
        ))
    }
}

impl RulesShape {
    /// After the graph's cards there is one for each score, then one for each alert.
    pub fn cards(&self) -> usize {
        self.scores.len() + self.alerts.len()
    }

    pub(crate) fn check(&self, graph: &PathwayShape) -> Result<(), InputError> {
        graph.check(limits::MEASUREMENTS_V2, limits::CASES_V2)?;
        let most_items = self.scores.iter().map(Vec::len).max().unwrap_or(0);
        let cases = self.scores.iter().flatten().chain(&self.steps).chain(&self.alerts).copied();
        at_most(self.days, limits::REPORTS, "days")?;
        at_most(self.scores.len(), limits::SCORES, "scores")?;
        at_most(most_items, limits::SCORE_ITEMS, "items in a score")?;
        at_most(self.alerts.len(), limits::ALERTS, "alerts")?;
        at_most(cases.clone().max().unwrap_or(0), limits::CASES_V2, "cases in a condition")?;
        if self.days == 0 || self.steps.len() != graph.transitions.len() {
            return Err(InputError::Value(
                "the pathway's shape is not valid: it needs at least one day, and a number of \
                 cases for each transition"
                    .into(),
            ));
        }
        let cases: usize = cases.chain(graph.states.iter().map(|state| state.cases)).sum();
        let ranges = cases * (graph.measurements + self.scores.len());
        at_most(ranges, limits::RANGES, "ranges (all cases × measurements and scores)")
    }
}

fn at_most(count: usize, limit: usize, what: &str) -> Result<(), InputError> {
    if count > limit {
        return Err(InputError::Limit(format!(
            "{count} {what} are more than the limit of {limit}"
        )));
    }
    Ok(())
}
