//! Running a pathway's saved tests.

use std::collections::BTreeSet;

use chrono::NaiveDate;

use super::checked::CheckedPathway;
use super::saved::{Expectation, SavedTest};
use crate::error::InputError;
use crate::reports::{Question, Reports};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TestRun {
    /// What the patient gets, with nothing left out, or why their reports are refused.
    pub outcome: Result<Expectation, InputError>,
    /// How that differs from what is expected. It names the test.
    pub failure: Option<String>,
}

impl CheckedPathway<'_> {
    /// One run for each saved test.
    pub fn run_tests(&self) -> Vec<TestRun> {
        self.pathway.tests.iter().map(|test| self.run_test(test)).collect()
    }

    /// The test may be another version's.
    pub fn run_test(&self, test: &SavedTest) -> TestRun {
        let outcome = self.outcome(&test.reports);
        let differences = match &outcome {
            Ok(got) => differences(&test.expect, got),
            Err(refusal) => vec![format!("its reports are refused: {refusal}")],
        };
        let failure = (!differences.is_empty())
            .then(|| format!("test {:?}: {}", test.name, differences.join("; ")));
        TestRun { outcome, failure }
    }

    /// What these reports get, as a test would expect it. No date is too late.
    pub fn outcome(&self, reports: &Reports) -> Result<Expectation, InputError> {
        let question = Question::on(NaiveDate::MAX, reports.clone(), 1);
        let verdict = self.judge(&self.pathway.form().prepare(&question)?, 1);
        let alerts = verdict.alerts.iter().map(|&(alert, _)| self.pathway.alerts[alert].id.clone());
        let state = verdict.routes.first().map(|best| self.pathway.states[best.state].id.clone());
        let mut steps = verdict.routes.iter().flat_map(|best| &best.transitions);
        let treatment = steps.find_map(|&step| self.pathway.transitions[step].treatment.clone());
        Ok(Expectation { state: Some(state), alerts: Some(alerts.collect()), treatment })
    }
}

fn differences(expected: &Expectation, got: &Expectation) -> Vec<String> {
    let state = |expectation: &Expectation| {
        let state = expectation.state.as_ref()?.as_ref();
        Some(state.map_or("no plan".into(), |id| format!("the state {id:?}")))
    };
    let alerts = |expectation: &Expectation| {
        let ids = expectation.alerts.as_ref()?.iter().map(|id| format!("{id:?}"));
        Some(match Vec::from_iter(ids.collect::<BTreeSet<_>>()).as_slice() {
            [] => "no alert".into(),
            [id] => format!("the alert {id}"),
            ids => format!("the alerts {}", crate::words::list(ids)),
        })
    };
    let treatment = expected.treatment.as_ref().and_then(|words| {
        let instead = match &got.treatment {
            Some(text) if text.contains(words) => return None,
            Some(text) => format!("{text:?}"),
            None => "none".into(),
        };
        Some((format!("a first treatment with {words:?}"), instead))
    });
    let pairs = [state(expected).zip(state(got)), alerts(expected).zip(alerts(got)), treatment];
    let differing = pairs.into_iter().flatten().filter(|(expected, got)| expected != got);
    differing.map(|(expected, got)| format!("expected {expected} but got {got}")).collect()
}
