//! Which reports a query sends, and all that stops it from being sent.

use chrono::NaiveDate;

use super::fields::Form;
use super::formula::Formula;
use super::measurement::Measurement;
use crate::error::InputError;
use crate::number::Number;
use crate::reports::{Fact, Question, Reading, Report, check_day_count};

/// A reading outside the plausible range: a slip, or an emergency.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extreme {
    /// None in the profile.
    pub date: Option<NaiveDate>,
    pub id: String,
    pub value: Number,
}

pub(super) struct Window<'a> {
    /// Without those that are passed over.
    pub(super) reports: Vec<&'a Report>,
    pub(super) first_sent: usize,
    /// By measurement.
    pub(super) formulas: Vec<Option<Formula>>,
}

type Used<'a> = (Option<NaiveDate>, &'a Measurement, &'a Reading);

fn refuse(date: Option<NaiveDate>, why: &str) -> InputError {
    InputError::Value(match date {
        Some(date) => format!("report of {date}: {why}"),
        None => format!("profile: {why}"),
    })
}

impl Form {
    /// The readings that must be corrected or confirmed before this question can be sent.
    pub fn extremes(&self, question: &Question) -> Vec<Extreme> {
        let used = self.window(question).map(|window| self.used(question, &window));
        let stopping = used.into_iter().flatten().filter(|&used| self.stops(question, used));
        let extreme = |(date, measurement, reading): Used<'_>| Extreme {
            date,
            id: measurement.id.clone(),
            value: reading.value,
        };
        stopping.map(extreme).collect()
    }

    pub(super) fn screen<'a>(&self, question: &'a Question) -> Result<Window<'a>, InputError> {
        let window = self.window(question)?;
        for report in &window.reports {
            self.check_ids(report).map_err(|why| refuse(Some(report.date), &why))?;
        }
        self.check_profile(question).map_err(|why| refuse(None, &why))?;
        for used @ (date, measurement, reading) in self.used(question, &window) {
            if let Some(options) = &measurement.options
                && measurement.choice(reading.value).is_none()
            {
                let options: Vec<_> =
                    options.iter().map(|one| format!("{} ({})", one.value, one.label)).collect();
                let (id, options) = (&measurement.id, options.join(", "));
                return Err(refuse(
                    date,
                    &format!("{id} {} is not one of {options}", reading.value),
                ));
            }
            if self.stops(question, used) {
                return Err(refuse(date, &measurement.implausible(reading.value)));
            }
        }
        Ok(window)
    }

    /// Format 1 rounds a reading before it judges it.
    pub(super) fn is_extreme(&self, measurement: &Measurement, value: Number) -> bool {
        let value = if self.is_format_2() { value } else { value.rounded(measurement.decimals) };
        !(measurement.min..=measurement.max).contains(&value)
    }

    fn stops(&self, question: &Question, (_, measurement, reading): Used<'_>) -> bool {
        !(reading.confirmed || question.accept_extreme || measurement.options.is_some())
            && self.is_extreme(measurement, reading.value)
    }

    fn window<'a>(&self, question: &'a Question) -> Result<Window<'a>, InputError> {
        let mut reports: Vec<&Report> = question.reports.reports.iter().collect();
        let sent = question.newest.map_or(reports.len(), |newest| newest.min(reports.len()));
        check_day_count(self.days.map_or(sent, |days| days * usize::from(!reports.is_empty())))?;
        question.reports.check_order()?;
        let formulas = self.measurements.iter().map(|m| m.formula.as_deref().map(Formula::parse));
        let formulas = formulas.map(Option::transpose).collect::<Result<_, _>>()?;
        let Some(days) = self.days else {
            return Ok(Window { first_sent: reports.len() - sent, reports, formulas });
        };
        if self.daily_measurements().next().is_some() {
            reports.retain(|report| !report.is_empty());
        }
        let Some(newest) = reports.last().map(|report| report.date) else {
            return Err(InputError::Value(
                "no report has a reading or a finding; fill in at least one day".into(),
            ));
        };
        // A device in another time zone can be a day ahead.
        if (newest - question.today).num_days() > 1 {
            return Err(InputError::Value(format!(
                "the report of {newest} is in the future, since today is {}; correct its date, or \
                 this device's clock",
                question.today
            )));
        }
        let first_sent = reports.partition_point(|report| !is_within(report, days, newest));
        Ok(Window { reports, first_sent, formulas })
    }

    /// The profile's values, the sent readings, and the older ones that a formula reaches.
    fn used<'a>(&'a self, question: &'a Question, window: &Window<'a>) -> Vec<Used<'a>> {
        let oldest_sent = window.reports[window.first_sent].date;
        let mut used = Vec::new();
        for measurement in &self.measurements {
            if let Some(Fact::Value(reading)) = question.reports.profile.get(&measurement.id) {
                used.push((None, measurement, reading));
            }
            let look_backs = window.formulas.iter().flatten().flat_map(Formula::look_backs);
            let reach = look_backs.filter(|(id, _)| *id == measurement.id).map(|(_, days)| days);
            let reach = reach.max().unwrap_or(1);
            for report in window.reports.iter().filter(|one| is_within(one, reach, oldest_sent)) {
                let readings = report.readings(&measurement.id).iter();
                used.extend(readings.map(|reading| (Some(report.date), measurement, reading)));
            }
        }
        used.sort_by_key(|(date, ..)| *date);
        used
    }

    fn check_ids(&self, report: &Report) -> Result<(), String> {
        for id in report.values.keys() {
            match self.measurement(id) {
                None => {
                    let known = self.daily_measurements().map(|measurement| &measurement.id);
                    return Err(unknown("measurement", id, known));
                }
                Some(measurement) if measurement.once => return Err(lasting(id)),
                Some(measurement) if !measurement.is_daily() => {
                    return Err(format!("{id} is worked out by a formula; leave it out"));
                }
                Some(_) => {}
            }
        }
        report.findings.iter().try_for_each(|id| match self.finding(id) {
            None => Err(unknown("finding", id, self.daily_findings().map(|finding| &finding.id))),
            Some(finding) if finding.once => Err(lasting(id)),
            Some(_) => Ok(()),
        })
    }

    fn check_profile(&self, question: &Question) -> Result<(), String> {
        let profile = &question.reports.profile;
        let values = self.measurements.iter().filter(|one| one.once).map(|one| &one.id);
        let answers = self.findings.iter().filter(|one| one.once);
        for (id, fact) in profile {
            let takes_value = values.clone().any(|known| known == id);
            let takes_answer = answers.clone().any(|known| known.id == *id);
            match fact {
                Fact::Value(_) if takes_value => {}
                Fact::Answer(_) if takes_answer => {}
                _ if takes_value => return Err(format!("{id} takes a number, not true or false")),
                _ if takes_answer => return Err(format!("{id} takes true or false, not a number")),
                _ => {
                    let known = values.chain(answers.map(|finding| &finding.id));
                    return Err(unknown("lasting fact", id, known));
                }
            }
        }
        let open = answers.filter(|one| !matches!(profile.get(&one.id), Some(Fact::Answer(_))));
        let open: Vec<_> = open.map(|one| format!("{} ({})", one.id, one.label)).collect();
        if open.is_empty() {
            return Ok(());
        }
        Err(format!("{} must be answered true or false", crate::words::list(&open)))
    }
}

/// Whether a report is no older than the `days` calendar days that end on `last`.
pub(super) fn is_within(report: &Report, days: usize, last: NaiveDate) -> bool {
    (last - report.date).num_days() < days as i64
}

fn lasting(id: &str) -> String {
    format!("{id} is a lasting fact; give it in the profile, not in a day's report")
}

fn unknown<'a>(kind: &str, id: &str, known: impl Iterator<Item = &'a String>) -> String {
    let known: Vec<&str> = known.map(String::as_str).collect();
    let known = if known.is_empty() { "none".to_owned() } else { known.join(", ") };
    format!("the pathway has no {kind} {id:?}; it has: {known}")
}
