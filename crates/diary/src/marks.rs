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
/// `answers` come oldest first, and so do the marks. Within a day the gravest comes first.
pub fn marks<'a>(answers: impl IntoIterator<Item = &'a Assessment>) -> Vec<Mark> {
    let (mut alerts, mut states) = (BTreeSet::new(), Vec::<Mark>::new());
    for answer in answers {
        alerts.extend(answer.alerts.iter().map(|alert| Mark {
            date: alert.date,
            level: Some(alert.level),
            label: alert.label.clone(),
        }));
        let state = match answer.plans.first() {
            // The plans are set aside then, and a calm state beside the alert would mislead.
            _ if answer.level().is_some_and(Level::is_pressing) => continue,
            Some(best) if !answer.withheld => &best.state,
            _ => "No plan: ask the care team",
        };
        if states.last().is_none_or(|last| last.label != state) {
            states.push(Mark { date: answer.as_of, level: None, label: state.into() });
        }
    }
    states.extend(alerts);
    states.sort_by_key(|mark| (mark.date, mark.level.is_none()));
    states
}
