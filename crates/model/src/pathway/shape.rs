use serde::{Deserialize, Serialize};

use crate::{CARD_KEY_BITS, InputError, NUMBER_BITS, limits};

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

impl PathwayShape {
    /// There is a card for each state, then one for each transition.
    pub fn cards(&self) -> usize {
        self.states.len() + self.transitions.len()
    }

    pub fn transition_card(&self, transition: usize) -> usize {
        self.states.len() + transition
    }

    /// The width of each slot: the states' cases, the transitions' weights, then the cards' keys.
    ///
    /// A case is a low and a high bound for every measurement, then, if there are findings, a mask
    /// of those that must be present and a mask of those that must be absent.
    pub fn widths(&self) -> Vec<u8> {
        let mut case = vec![NUMBER_BITS; 2 * self.measurements];
        if self.findings > 0 {
            case.extend([self.findings as u8; 2]);
        }
        let mut widths = case.repeat(self.states.iter().map(|state| state.cases).sum());
        widths.extend(vec![NUMBER_BITS; self.transitions.len()]);
        widths.extend(vec![CARD_KEY_BITS; self.cards()]);
        widths
    }

    pub(crate) fn check(&self) -> Result<(), InputError> {
        let most_cases = self.states.iter().map(|state| state.cases).max().unwrap_or(0);
        for (count, limit, what) in [
            (self.states.len(), limits::STATES, "states"),
            (self.transitions.len(), limits::TRANSITIONS, "transitions"),
            (self.measurements, limits::MEASUREMENTS, "measurements"),
            (self.findings, limits::FINDINGS, "findings"),
            (most_cases, limits::CASES_PER_STATE, "cases in a state"),
            (self.max_states, limits::PATH_LENGTH, "states on a path (max_states)"),
        ] {
            if count > limit {
                return Err(InputError::Limit(format!(
                    "{count} {what} are more than the limit of {limit}"
                )));
            }
        }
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
