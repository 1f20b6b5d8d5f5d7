//! A treatment pathway: the paper's weighted NFA.

mod answer;
mod check;
mod checked;
mod paths;
mod shape;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use answer::{Plan, Route, Step};
pub use check::Checkup;
pub use checked::CheckedPathway;
pub use paths::{PathNode, PathSet};
pub use shape::{PathwayShape, StateShape};

use crate::json::unique_keys;
use crate::{Finding, Form, InputError, Measurement, Model, Number};

/// A pathway as its file has it. It may hold errors: see [`Pathway::check`].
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

/// Tests on one day's report, which must all hold.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    /// By measurement id.
    #[serde(default, deserialize_with = "unique_keys", skip_serializing_if = "BTreeMap::is_empty")]
    pub ranges: BTreeMap<String, Range>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub present: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub absent: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Range {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gte: Option<Number>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gt: Option<Number>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lte: Option<Number>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lt: Option<Number>,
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

fn is_false(flag: &bool) -> bool {
    !flag
}

impl Pathway {
    pub const FORMAT: &str = "pmed-pathway/1";

    /// Reads a pathway file. It is not yet checked.
    pub fn from_json(bytes: &[u8]) -> Result<Self, InputError> {
        match Model::from_json(bytes)? {
            Model::Pathway(pathway) => Ok(pathway),
            Model::Pattern(_) => {
                Err(InputError::Value("this is a DNA pattern, not a pathway".into()))
            }
        }
    }

    pub fn form(&self) -> Form {
        Form {
            title: self.title.clone(),
            measurements: self.measurements.clone(),
            findings: self.findings.clone(),
        }
    }

    /// The position in the file of the state with this id.
    pub fn state_index(&self, id: &str) -> Option<usize> {
        self.states.iter().position(|state| state.id == id)
    }
}

impl State {
    /// Whether one of the cases holds for a report that [`Form::accept`] has rounded.
    pub fn fits(&self, report: &crate::Report) -> bool {
        self.when.iter().any(|case| {
            let in_range = |(id, range): (&String, &Range)| {
                report.values.get(id).is_some_and(|&value| range.contains(value))
            };
            case.ranges.iter().all(in_range)
                && case.present.iter().all(|id| report.findings.contains(id))
                && !case.absent.iter().any(|id| report.findings.contains(id))
        })
    }
}

impl Range {
    pub fn contains(&self, value: Number) -> bool {
        self.gte.is_none_or(|bound| value >= bound)
            && self.gt.is_none_or(|bound| value > bound)
            && self.lte.is_none_or(|bound| value <= bound)
            && self.lt.is_none_or(|bound| value < bound)
    }

    /// The least and greatest slot that the range admits, or `None` if no plausible value is in it.
    fn slots(&self, measurement: &Measurement) -> Option<(u16, u16)> {
        let floor = |bound| measurement.slot(measurement.steps(bound).floor());
        let ceil = |bound| measurement.slot(measurement.steps(bound).ceil());
        let lows = self.gte.map(ceil).into_iter().chain(self.gt.map(|bound| floor(bound) + 1));
        let highs = self.lte.map(floor).into_iter().chain(self.lt.map(|bound| ceil(bound) - 1));
        let low = u16::try_from(lows.fold(1, i64::max)).ok()?;
        let high = u16::try_from(highs.fold(floor(measurement.max), i64::min)).ok()?;
        (low <= high).then_some((low, high))
    }
}
