use serde::{Deserialize, Serialize};

use super::case::Case;
use super::rules::{Alert, Score};
use super::saved::SavedTest;
use crate::form::{Finding, Form, Measurement};
use crate::json::is_false;

/// A pathway as its file has it, in either format. It may hold errors: see [`Pathway::check`].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Pathway {
    pub format: String,
    pub title: String,
    /// How many calendar days a query sends. Format 2 needs it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub days: Option<usize>,
    /// The hospital's words on when to get help at once.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub emergency: Option<String>,
    /// How often a path may visit one state: the paper's MVisit.
    pub max_visits: usize,
    /// How many states a path may have: the paper's MState.
    pub max_states: usize,
    #[serde(default)]
    pub measurements: Vec<Measurement>,
    #[serde(default)]
    pub findings: Vec<Finding>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub scores: Vec<Score>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub alerts: Vec<Alert>,
    /// The id of the initial state.
    pub start: String,
    pub states: Vec<State>,
    pub transitions: Vec<Transition>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub tests: Vec<SavedTest>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct State {
    pub id: String,
    pub label: String,
    /// One case must hold. A state with none is a waypoint and matches nothing.
    #[serde(default)]
    pub when: Vec<Case>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub advice: Option<String>,
    #[serde(default, rename = "final", skip_serializing_if = "is_false")]
    pub is_final: bool,
    /// Whether the state takes one or more reports, instead of exactly one.
    #[serde(default, skip_serializing_if = "is_false")]
    pub stay: bool,
    /// Where the editor draws it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub position: Option<Position>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Position {
    pub x: f64,
    pub y: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Transition {
    pub from: String,
    pub to: String,
    /// `None` is the paper's ε: a step with no treatment.
    pub treatment: Option<String>,
    /// Lower is better.
    pub weight: u32,
    /// The step is offered only if one case holds. With `None` it always is.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub when: Option<Vec<Case>>,
}

impl Transition {
    pub fn new(from: String, to: String, treatment: Option<String>, weight: u32) -> Self {
        Self { from, to, treatment, weight, when: None }
    }

    pub fn cases(&self) -> &[Case] {
        self.when.as_deref().unwrap_or_default()
    }
}

impl Pathway {
    pub const FORMAT: &str = "pmed-pathway/2";
    pub const FORMAT_1: &str = "pmed-pathway/1";

    pub fn is_format_2(&self) -> bool {
        self.format == Self::FORMAT
    }

    pub fn form(&self) -> Form {
        Form {
            title: self.title.clone(),
            measurements: self.measurements.clone(),
            findings: self.findings.clone(),
            days: self.is_format_2().then(|| self.days.unwrap_or(1)),
            emergency: self.emergency.clone(),
            extremes: !self.alerts.is_empty(),
        }
    }

    /// The position in the file of the state with this id.
    pub fn state_index(&self, id: &str) -> Option<usize> {
        self.states.iter().position(|state| state.id == id)
    }

    pub fn measurement(&self, id: &str) -> Option<&Measurement> {
        self.measurements.iter().find(|measurement| measurement.id == id)
    }

    pub fn score(&self, id: &str) -> Option<&Score> {
        self.scores.iter().find(|score| score.id == id)
    }

    /// How many of the newest calendar days an alert looks at.
    pub fn days_of(&self, alert: &Alert) -> usize {
        alert.days.or(self.days).unwrap_or(1)
    }
}
