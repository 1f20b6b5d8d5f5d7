//! A test patient, answered in the clear on the hospital's own device.

use chrono::NaiveDate;
use pmed_model::v2::{Expectation, Pathway, Plan, Reports, Route, ShownScore};

use crate::checks::in_labels;
use crate::{Test, name, patient};

/// Days are counted from 1, among all of the patient's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Verdict {
    /// By position, each with its day, the gravest first.
    pub alerts: Vec<(usize, usize)>,
    /// The formulas and scores on the newest day, as a name and a value.
    pub workings: Vec<(String, String)>,
    /// Best first.
    pub plans: Vec<(Route, Plan)>,
    /// For each state, the days that fit it.
    pub fits: Vec<Vec<usize>>,
    /// Why there is no plan, or why some day or plan was left out.
    pub notes: Vec<String>,
    /// What a test would expect if this answer is right.
    pub outcome: Expectation,
}

impl Verdict {
    /// The answer that a real patient would get, with its `top` best plans.
    pub fn of(pathway: &Pathway, reports: &Reports, top: usize) -> Result<Self, String> {
        let checked =
            pathway.checked().map_err(|_| "Mend the pathway's errors to see its answer.")?;
        let refused = |error| refusal(&error, pathway);
        let sent = pathway.form().prepare(&patient::question(reports, top)).map_err(refused)?;
        let verdict = checked.judge(&sent, top);
        let number = |date: NaiveDate| reports.reports.partition_point(|day| day.date <= date);
        let days: Vec<usize> = sent.days.iter().map(|day| number(day.date)).collect();
        let fits = verdict.fits.iter().map(|fits| {
            days.iter().zip(fits).filter(|(_, fits)| **fits).map(|(day, _)| *day).collect()
        });
        let fits: Vec<Vec<usize>> = fits.collect();
        let formulas = pathway.measurements.iter().filter(|m| m.formula.is_some()).map(|formula| {
            let unit = Test::Measurement(formula.id.clone()).unit(pathway);
            let value = sent.newest().value(&formula.id).map(|value| format!("{value} {unit}"));
            (name(&formula.label).to_owned(), value.as_deref().unwrap_or("missing").trim().into())
        });
        let score = |score: &ShownScore| (name(&score.label).to_owned(), score.words());
        let mut notes = Vec::from_iter(unmatched(&days, &fits, verdict.days_used, pathway));
        if verdict.withheld {
            notes.push(
                "A state's plans were all withheld by conditions on their steps, so the patient \
                 is sent to the care team."
                    .to_owned(),
            );
        }
        if let Some(old) = sent.not_sent {
            let last = number(old.last);
            notes.push(format!(
                "Up to day {last}, days are too old to send. Only formulas see them."
            ));
        }
        Ok(Self {
            alerts: verdict.alerts.iter().map(|&(alert, date)| (alert, number(date))).collect(),
            workings: formulas.chain(verdict.scores.iter().map(score)).collect(),
            plans: verdict
                .routes
                .iter()
                .map(|route| (route.clone(), checked.plan(route)))
                .collect(),
            fits,
            notes,
            outcome: checked.outcome(reports).map_err(refused)?,
        })
    }
}

fn refusal(error: &pmed_model::v2::InputError, pathway: &Pathway) -> String {
    in_labels(&error.to_string(), pathway)
}

fn unmatched(
    days: &[usize],
    fits: &[Vec<usize>],
    used: usize,
    pathway: &Pathway,
) -> Option<String> {
    let unused = &days[..days.len() - used];
    // In format 2 the newest of these is what ended the match.
    let suspects =
        if pathway.is_format_2() { &unused[unused.len().checked_sub(1)?..] } else { unused };
    let reason = match suspects.iter().find(|day| !fits.iter().any(|fits| fits.contains(day))) {
        Some(day) => {
            format!("Day {day} fits no state. Look for a missing reading, or a gap between ranges.")
        }
        None if unused.is_empty() => return None,
        None => "No path goes through the states that the days fit, in that order. A state takes \
                 one day, unless it can last several."
            .to_owned(),
    };
    Some(match days.get(unused.len()) {
        Some(first) => format!("Plans are matched from day {first} on. {reason}"),
        None => reason,
    })
}
