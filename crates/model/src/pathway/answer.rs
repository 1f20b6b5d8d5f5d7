//! The answer in the clear, path by path, as plainly as it is defined.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::CheckedPathway;
use crate::{InputError, Reports};

/// A treatment plan as the patient reads it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Plan {
    /// The sum of the steps' weights. Lower is better.
    pub weight: u32,
    /// The label of the state that the patient is in.
    pub state: String,
    /// That state's advice.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub advice: Option<String>,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Step {
    pub treatment: Option<String>,
    /// The label of the state that the step leads to.
    pub state: String,
}

/// A plan by positions in the pathway's file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Route {
    pub weight: u32,
    pub state: usize,
    pub transitions: Vec<usize>,
}

impl CheckedPathway<'_> {
    /// The `top` best distinct plans, best first.
    pub fn plans(&self, reports: &Reports, top: usize) -> Result<Vec<Plan>, InputError> {
        Ok(self.routes(reports, top)?.iter().map(|route| self.plan(route)).collect())
    }

    /// The same plans as [`Self::plans`], by position.
    pub fn routes(&self, reports: &Reports, top: usize) -> Result<Vec<Route>, InputError> {
        crate::shape::check_top(top)?;
        let reports = self.pathway.form().accept(reports)?.reports;
        let fits: Vec<Vec<bool>> = (self.pathway.states.iter())
            .map(|state| reports.iter().map(|report| state.fits(report)).collect())
            .collect();
        let mut ranked = BTreeSet::new();
        for path in self.paths.list() {
            let mut states = vec![self.shape.start];
            states.extend(path.iter().map(|&transition| self.shape.transitions[transition].1));
            if let Some(end) = self.earliest_match(&states, &fits, reports.len()) {
                let rest = path[end..].to_vec();
                let weight: u32 = rest.iter().map(|&t| self.pathway.transitions[t].weight).sum();
                ranked.insert((weight, rest.len(), states[end], rest));
            }
        }
        let best = ranked.into_iter().take(top);
        Ok(best
            .map(|(weight, _, state, transitions)| Route { weight, state, transitions })
            .collect())
    }

    /// Puts a route into words.
    pub fn plan(&self, route: &Route) -> Plan {
        let state = &self.pathway.states[route.state];
        Plan {
            weight: route.weight,
            state: state.label.clone(),
            advice: state.advice.clone(),
            steps: route.transitions.iter().map(|&transition| self.step(transition)).collect(),
        }
    }

    pub fn step(&self, transition: usize) -> Step {
        Step {
            treatment: self.pathway.transitions[transition].treatment.clone(),
            state: self.pathway.states[self.shape.transitions[transition].1].label.clone(),
        }
    }

    fn earliest_match(&self, states: &[usize], fits: &[Vec<bool>], days: usize) -> Option<usize> {
        // `before[day]`: the reports up to `day` fit states that end at the previous position.
        let mut before = vec![false; days];
        states.iter().position(|&state| {
            let mut here = vec![false; days];
            for day in 0..days {
                let arrives =
                    day == 0 || before[day - 1] || (self.shape.states[state].stay && here[day - 1]);
                here[day] = arrives && fits[state][day];
            }
            before = here;
            before[days - 1]
        })
    }
}
