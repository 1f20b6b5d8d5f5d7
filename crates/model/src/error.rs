use std::fmt;

use serde::{Deserialize, Serialize};

/// Why a user's file or value was refused. Every message names the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InputError {
    /// The bytes are not text, not JSON, or not JSON of the expected form.
    #[error("{0}")]
    Syntax(String),
    /// A pathway has errors.
    #[error("{}", list(.0))]
    Pathway(Vec<Issue>),
    /// A value is not allowed.
    #[error("{0}")]
    Value(String),
    /// One of [`crate::limits`] is passed.
    #[error("{0}")]
    Limit(String),
    /// A program on the format 1 types met format 2, and would have lost its alerts.
    #[error(
        "this pathway is in format 2, whose alerts this program cannot show; upgrade P-Med, or \
         move the program to the v2 types"
    )]
    Upgrade,
}

pub(crate) fn wrong_kind() -> InputError {
    InputError::Value("a pathway takes readings and a pattern takes a DNA sample".into())
}

fn list(issues: &[Issue]) -> String {
    const SHOWN: usize = 20;
    if let [only] = issues {
        return only.message.clone();
    }
    let mut text = format!("the pathway has {} errors:", issues.len());
    for issue in issues.iter().take(SHOWN) {
        text += &format!("\n  - {issue}");
    }
    if issues.len() > SHOWN {
        text += &format!("\n  and {} more", issues.len() - SHOWN);
    }
    text
}

/// One thing that a check found in a pathway.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Issue {
    pub severity: Severity,
    pub place: Place,
    /// Stands alone: it names the place and the fix.
    pub message: String,
}

impl fmt::Display for Issue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Severity {
    Error,
    Warning,
}

/// What an issue is about, by position in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Place {
    Pathway,
    Measurement(usize),
    Finding(usize),
    State(usize),
    Transition(usize),
}
