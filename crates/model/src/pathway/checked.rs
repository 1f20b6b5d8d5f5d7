use std::borrow::Cow;

use super::check::{Issue, inspect};
use super::file::Pathway;
use super::paths::PathSet;
use crate::answer::{Card, Plan, Route, Step};
use crate::error::{InputError, Severity};
use crate::shape::{ModelShape, PathwayShape, RulesShape};

/// A pathway with no errors, and its paths.
#[derive(Clone, Debug)]
pub struct CheckedPathway<'a> {
    pub(super) pathway: Cow<'a, Pathway>,
    pub(super) graph: PathwayShape,
    pub(super) rules: Option<RulesShape>,
    pub(super) paths: PathSet,
    warnings: Vec<Issue>,
}

impl Pathway {
    pub fn checked(&self) -> Result<CheckedPathway<'_>, InputError> {
        CheckedPathway::new(Cow::Borrowed(self))
    }
}

impl<'a> CheckedPathway<'a> {
    pub(crate) fn new(pathway: Cow<'a, Pathway>) -> Result<Self, InputError> {
        let (issues, walked) = inspect(&pathway);
        let (errors, warnings): (Vec<_>, _) =
            issues.into_iter().partition(|issue| issue.severity == Severity::Error);
        match walked {
            Some((graph, rules, paths)) if errors.is_empty() => {
                Ok(Self { pathway, graph, rules, paths, warnings })
            }
            _ => Err(InputError::Pathway(errors.into_iter().map(Into::into).collect())),
        }
    }

    pub fn pathway(&self) -> &Pathway {
        &self.pathway
    }

    pub fn graph(&self) -> &PathwayShape {
        &self.graph
    }

    pub fn shape(&self) -> ModelShape {
        ModelShape::of_pathway(self.graph.clone(), self.rules.clone())
    }

    pub fn paths(&self) -> &PathSet {
        &self.paths
    }

    pub fn warnings(&self) -> &[Issue] {
        &self.warnings
    }

    /// The states', the transitions', the scores', then the alerts'.
    pub fn cards(&self) -> Vec<Card> {
        let Pathway { states, transitions, scores, alerts, .. } = &*self.pathway;
        let named = |label: &str, advice| Card::Named { label: label.into(), advice };
        let states = states.iter().map(|state| named(&state.label, state.advice.clone()));
        let steps = (0..transitions.len()).map(|index| Card::Step(self.step(index)));
        let scores = scores.iter().map(|score| named(&score.label, None));
        let alerts = alerts.iter().map(|alert| Card::Alert {
            level: alert.level,
            label: alert.label.clone(),
            advice: alert.advice.clone(),
        });
        states.chain(steps).chain(scores).chain(alerts).collect()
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
            state: self.pathway.states[self.graph.transitions[transition].1].label.clone(),
        }
    }
}
