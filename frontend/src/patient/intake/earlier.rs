//! What the last query held, as far as it still means the same.

use std::collections::BTreeMap;

use pmed_model::v2::{Fact, Form, Question, Report};
use pmed_readings::v2::needed_days;

use crate::words::today;

#[derive(PartialEq)]
pub(crate) struct Earlier {
    pub(super) profile: BTreeMap<String, Fact>,
    /// Oldest first: in format 1 those that were sent, in format 2 those that still count.
    pub(super) days: Vec<Report>,
    /// Whether every daily finding of the present form was asked then too.
    pub(super) has_all_findings: bool,
}

impl Earlier {
    /// The hospital may have changed the form since.
    pub(in crate::patient) fn new(then: &Form, asked: Question, now: &Form) -> Self {
        let meaning = |form: &Form, id: &str| {
            let it = form.measurement(id)?;
            Some((it.label.clone(), it.unit.clone(), it.options.clone(), it.once, it.is_daily()))
        };
        let same_value =
            |id: &str| meaning(now, id).is_some_and(|it| Some(it) == meaning(then, id));
        let same_finding =
            |id: &str| now.finding(id).is_some_and(|it| Some(it) == then.finding(id));
        let (mut profile, mut days) = (asked.reports.profile, asked.reports.reports);
        profile.retain(|id, fact| match fact {
            Fact::Answer(_) => same_finding(id),
            _ => same_value(id),
        });
        if now.is_format_2() {
            let needed = needed_days(now) as i64;
            days.retain(|report| (today() - report.date).num_days() < needed);
        } else if let Some(newest) = asked.newest {
            days.drain(..days.len().saturating_sub(newest));
        }
        for report in &mut days {
            report.values.retain(|id, _| same_value(id));
            report.findings.retain(|id| same_finding(id));
        }
        days.retain(|report| !report.is_empty() || now.daily_measurements().next().is_none());
        Self {
            profile,
            days,
            has_all_findings: now.daily_findings().all(|it| same_finding(&it.id)),
        }
    }
}
