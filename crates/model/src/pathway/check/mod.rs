//! Finding what is wrong with a pathway, in words that say how to mend it.

mod cases;
mod checker;
mod form;
mod graph;
mod rules;

use checker::Checker;
pub use checker::{Issue, Place};

use super::file::Pathway;
use super::paths::PathSet;
use crate::error::{InputError, Severity};
use crate::form::Form;
use crate::shape::{PathwayShape, RulesShape};

/// All that [`Pathway::check`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Checkup {
    /// [`PathSet::total`], if the graph could be walked.
    pub paths: Option<u64>,
    pub issues: Vec<Issue>,
}

impl Pathway {
    /// Lists every error and warning. [`Pathway::checked`] fails on the errors.
    pub fn check(&self) -> Checkup {
        let (issues, walked) = inspect(self);
        Checkup { paths: walked.map(|(.., paths)| paths.total()), issues }
    }
}

impl Form {
    /// Refuses a form that no valid pathway has.
    pub(crate) fn check(&self) -> Result<(), InputError> {
        let pathway = Pathway {
            format: if self.is_format_2() { Pathway::FORMAT } else { Pathway::FORMAT_1 }.into(),
            title: self.title.clone(),
            days: self.days,
            emergency: self.emergency.clone(),
            measurements: self.measurements.clone(),
            findings: self.findings.clone(),
            ..Pathway::default()
        };
        let mut checker = Checker { pathway: &pathway, issues: Vec::new() };
        if checker.within_limits() {
            checker.form();
        }
        let error = checker.issues.iter().find(|issue| issue.severity == Severity::Error);
        error.map_or(Ok(()), |it| Err(InputError::Value(format!("the form is not valid: {it}"))))
    }
}

type Walked = (PathwayShape, Option<RulesShape>, PathSet);

pub(super) fn inspect(pathway: &Pathway) -> (Vec<Issue>, Option<Walked>) {
    let mut checker = Checker { pathway, issues: Vec::new() };
    // The other checks are quadratic, which is only cheap within the limits.
    if !checker.within_limits() {
        return (checker.issues, None);
    }
    checker.form();
    checker.states();
    checker.rules();
    let walked = checker.graph().and_then(|graph| {
        let (rules, paths) = (checker.rules_shape(&graph), checker.walk(&graph)?);
        Some((graph, rules, paths))
    });
    (checker.issues, walked)
}
