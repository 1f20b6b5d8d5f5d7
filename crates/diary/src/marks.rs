//! What answers add to a diary's charts.
//!
//! Marks are worked out from stored results whenever they are shown, and never written to the diary:
//! a write that followed an alert would tell the server of it.

use std::collections::BTreeSet;

use chrono::NaiveDate;
use pmed_model::v2::{Assessment, Level};
use serde::Serialize;

/// An alert, or a change of state.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[non_exhaustive]
pub struct Mark {
    pub date: NaiveDate,
    /// None for a change of state.
    pub level: Option<Level>,
    pub label: String,
}

/// Each alert once, on the day that raised it, and each state on the day that it began.
///
/// `answers` come in the order of asking. The marks come oldest first, and a day's gravest first.
pub fn marks<'a>(answers: impl IntoIterator<Item = &'a Assessment>) -> Vec<Mark> {
    let (mut alerts, mut states) = (BTreeSet::new(), Vec::<Mark>::new());
    let mut answers = Vec::from_iter(answers);
    // A later query can be about earlier days.
    answers.sort_by_key(|answer| answer.as_of);
    for answer in answers {
        alerts.extend(answer.alerts.iter().map(|alert| Mark {
            date: alert.date,
            level: Some(alert.level),
            label: alert.label.clone(),
        }));
        if answer.is_pressing() {
            continue;
        }
        let state = answer.standing().unwrap_or("No plan: ask the care team");
        if states.last().is_none_or(|last| last.label != state) {
            states.push(Mark { date: answer.as_of, level: None, label: state.into() });
        }
    }
    states.extend(alerts);
    states.sort_by_key(|mark| (mark.date, mark.level.is_none()));
    states
}
