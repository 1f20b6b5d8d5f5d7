//! Where a model comes from and how it leaves: blanks, examples and files.

use std::collections::HashSet;

use pmed_model::{InputError, Mode, Model, Pathway, Pattern, State};

use crate::Point;
use crate::session::past_limit;

#[derive(Debug, PartialEq, Eq)]
pub struct Example {
    pub title: &'static str,
    pub summary: &'static str,
    model: &'static str,
    /// A reports file or a DNA sample to try it with.
    pub input: &'static str,
}

macro_rules! example {
    ($title:literal, $model:literal, $input:literal, $summary:literal) => {
        Example {
            title: $title,
            summary: $summary,
            model: include_str!(concat!("../../../examples/", $model)),
            input: include_str!(concat!("../../../examples/", $input)),
        }
    };
}

pub const EXAMPLES: &[Example] = &[
    example!(
        "Gestational diabetes (illustrative)",
        "../testdata/format-1/gestational-diabetes.pathway.json",
        "../testdata/format-1/gestational-diabetes.reports.json",
        "From diet to metformin to insulin, by fasting and after-meal glucose."
    ),
    example!(
        "High blood pressure (illustrative)",
        "../testdata/format-1/hypertension.pathway.json",
        "../testdata/format-1/hypertension.reports.json",
        "Four steps of treatment, told apart by the medicines being taken."
    ),
    example!(
        "The P-Med paper's example (illustrative)",
        "paper.pathway.json",
        "paper.reports.json",
        "Eight states with loops and a return. The smallest to learn from."
    ),
    example!(
        "SARS-CoV-2 N1 probe (illustrative)",
        "n1-probe.pattern.json",
        "n1-probe.fasta",
        "Searches a DNA sample for 24 bases, allowing two errors."
    ),
];

impl Example {
    pub fn model(&self) -> Model {
        Model::from_json(self.model.as_bytes()).expect("the examples are tested")
    }

    /// The example that a model of this title was started from.
    pub fn titled(title: &str) -> Option<&'static Self> {
        EXAMPLES.iter().find(|example| example.title == title)
    }
}

/// A start and a final state, with room between them.
pub fn blank_pathway() -> Pathway {
    let state = |id: &str, label: &str, y, is_final| State {
        id: id.to_owned(),
        label: label.to_owned(),
        is_final,
        position: Some(Point::new(0.0, y).into()),
        ..State::default()
    };
    Pathway {
        format: Pathway::FORMAT.to_owned(),
        title: "New pathway".to_owned(),
        max_visits: 2,
        max_states: 12,
        measurements: Vec::new(),
        findings: Vec::new(),
        start: "start".to_owned(),
        states: vec![
            state("start", "Diagnosis", 0.0, false),
            state("end", "Recovered", 360.0, true),
        ],
        transitions: Vec::new(),
    }
}

pub fn blank_pattern() -> Pattern {
    Pattern {
        format: Pattern::FORMAT.to_owned(),
        title: "New DNA pattern".to_owned(),
        pattern: String::new(),
        max_errors: 1,
        mode: Mode::Search,
        both_strands: false,
    }
}

/// Reads a file for editing. It may have errors to mend, but not ones that make it ambiguous.
pub fn open(bytes: &[u8]) -> Result<Model, InputError> {
    let model = Model::from_json(bytes)?;
    if let Model::Pathway(pathway) = &model {
        if let Some(reason) = past_limit(pathway) {
            return Err(InputError::Limit(reason));
        }
        distinct("state", pathway.states.iter().map(|state| &state.id))?;
        distinct("measurement", pathway.measurements.iter().map(|measurement| &measurement.id))?;
        distinct("finding", pathway.findings.iter().map(|finding| &finding.id))?;
    }
    Ok(model)
}

fn distinct<'a>(kind: &str, mut ids: impl Iterator<Item = &'a String>) -> Result<(), InputError> {
    let mut seen = HashSet::new();
    let problem = match ids.find(|id| id.trim().is_empty() || !seen.insert(*id)) {
        None => return Ok(()),
        Some(id) if id.trim().is_empty() => format!("a {kind} has an empty id"),
        Some(id) => format!("the {kind} id {id:?} is used twice"),
    };
    Err(InputError::Value(format!("{problem}; give each its own")))
}

pub fn to_json(model: &Model) -> String {
    serde_json::to_string_pretty(model).expect("a model is plain data") + "\n"
}
