use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::form::{Finding, Form, Measurement, Report, Reports, each, try_each};
use crate::answer::{Plan, Route, Step};
use crate::error::{InputError, Issue, Place, Severity};
use crate::pathway::{self, PathSet, State};
use crate::shape::{PathwayShape, check_top};

/// A format 1 pathway as its file has it. It may hold errors: see [`Pathway::check`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pathway {
    pub format: String,
    pub title: String,
    /// How often a path may visit one state: the paper's MVisit.
    pub max_visits: usize,
    /// How many states a path may have: the paper's MState.
    pub max_states: usize,
    #[serde(default)]
    pub measurements: Vec<Measurement>,
    #[serde(default)]
    pub findings: Vec<Finding>,
    /// The id of the initial state.
    pub start: String,
    pub states: Vec<State>,
    pub transitions: Vec<Transition>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Transition {
    pub from: String,
    pub to: String,
    /// `None` is the paper's ε: a step with no treatment.
    pub treatment: Option<String>,
    /// Lower is better.
    pub weight: u32,
}

/// All that [`Pathway::check`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Checkup {
    /// The number of paths, if the graph could be walked.
    pub paths: Option<usize>,
    pub issues: Vec<Issue>,
}

/// A pathway with no errors, and its paths.
#[derive(Clone, Debug)]
pub struct CheckedPathway<'a> {
    pathway: &'a Pathway,
    checked: pathway::CheckedPathway<'static>,
    warnings: Vec<Issue>,
}

impl Pathway {
    pub const FORMAT: &str = pathway::Pathway::FORMAT_1;

    pub fn form(&self) -> Form {
        let Self { title, measurements, findings, .. } = self.clone();
        Form { title, measurements, findings }
    }

    /// The position in the file of the state with this id.
    pub fn state_index(&self, id: &str) -> Option<usize> {
        self.states.iter().position(|state| state.id == id)
    }

    /// Lists every error and warning. [`Pathway::checked`] fails on the errors.
    pub fn check(&self) -> Checkup {
        let new = pathway::Pathway::from(self.clone());
        if new.is_format_2() {
            let message = format!("format must be {:?}", Self::FORMAT);
            let issue = Issue { severity: Severity::Error, place: Place::Pathway, message };
            return Checkup { paths: None, issues: vec![issue] };
        }
        let checkup = new.check();
        let paths = checkup.paths.map(|total| total.try_into().unwrap_or(usize::MAX));
        Checkup { paths, issues: each(checkup.issues) }
    }

    pub fn checked(&self) -> Result<CheckedPathway<'_>, InputError> {
        let checked = pathway::CheckedPathway::new(Cow::Owned(self.clone().into()))?;
        Ok(CheckedPathway { pathway: self, warnings: each(checked.warnings().to_vec()), checked })
    }
}

impl State {
    /// Whether one of the cases holds for a report that [`Form::accept`] has rounded.
    pub fn fits(&self, report: &Report) -> bool {
        let sides = |id: &str| report.values.get(id).copied().into();
        self.when.iter().any(|case| case.holds(sides, &report.findings, &report.findings))
    }
}

impl CheckedPathway<'_> {
    pub fn pathway(&self) -> &Pathway {
        self.pathway
    }

    pub fn shape(&self) -> &PathwayShape {
        self.checked.graph()
    }

    pub fn paths(&self) -> &PathSet {
        self.checked.paths()
    }

    pub fn warnings(&self) -> &[Issue] {
        &self.warnings
    }

    /// The numbers that a hospital encrypts, laid out as [`PathwayShape::widths`] says.
    ///
    /// # Panics
    /// Unless there is one key for each card.
    pub fn slots(&self, card_keys: &[u128]) -> Vec<u128> {
        self.checked.slots(card_keys)
    }

    /// The `top` best distinct plans, best first.
    pub fn plans(&self, reports: &Reports, top: usize) -> Result<Vec<Plan>, InputError> {
        Ok(self.routes(reports, top)?.iter().map(|route| self.plan(route)).collect())
    }

    /// The same plans as [`Self::plans`], by position.
    pub fn routes(&self, reports: &Reports, top: usize) -> Result<Vec<Route>, InputError> {
        check_top(top)?;
        let sent = self.checked.pathway().form().prepare(&reports.question(top))?;
        Ok(self.checked.judge(&sent, top).routes)
    }

    /// Puts a route into words.
    pub fn plan(&self, route: &Route) -> Plan {
        self.checked.plan(route)
    }

    pub fn step(&self, transition: usize) -> Step {
        self.checked.step(transition)
    }
}

impl From<Transition> for pathway::Transition {
    fn from(Transition { from, to, treatment, weight }: Transition) -> Self {
        Self::new(from, to, treatment, weight)
    }
}

impl TryFrom<pathway::Transition> for Transition {
    type Error = InputError;

    fn try_from(new: pathway::Transition) -> Result<Self, InputError> {
        let pathway::Transition { from, to, treatment, weight, when: None } = new else {
            return Err(InputError::Upgrade);
        };
        Ok(Self { from, to, treatment, weight })
    }
}

impl From<Pathway> for pathway::Pathway {
    fn from(old: Pathway) -> Self {
        let Pathway { format, title, max_visits, max_states, start, states, .. } = old;
        Self {
            format,
            title,
            max_visits,
            max_states,
            measurements: each(old.measurements),
            findings: each(old.findings),
            start,
            states,
            transitions: each(old.transitions),
            ..Self::default()
        }
    }
}

impl TryFrom<pathway::Pathway> for Pathway {
    type Error = InputError;

    fn try_from(new: pathway::Pathway) -> Result<Self, InputError> {
        let has_rules = !(new.scores.is_empty() && new.alerts.is_empty() && new.tests.is_empty());
        if new.is_format_2() || has_rules || new.days.is_some() || new.emergency.is_some() {
            return Err(InputError::Upgrade);
        }
        let pathway::Pathway { format, title, max_visits, max_states, start, states, .. } = new;
        Ok(Self {
            format,
            title,
            max_visits,
            max_states,
            measurements: try_each(new.measurements)?,
            findings: try_each(new.findings)?,
            start,
            states,
            transitions: try_each(new.transitions)?,
        })
    }
}
