//! The answer in the clear. The protocols are tested against it.

use chrono::NaiveDate;

use super::case::{Case, Sides};
use super::checked::CheckedPathway;
use super::file::Pathway;
use super::rules::{Alert, Score};
use crate::answer::{Answer, Assessment, RaisedAlert, Route, ShownScore};
use crate::error::InputError;
use crate::number::Number;
use crate::reports::{Day, Question, Sent};
use crate::shape::check_top;

/// An answer by positions in the pathway's file, with what only its author may see.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// Each with its date, the gravest first.
    pub alerts: Vec<(usize, NaiveDate)>,
    /// On the newest day, shown or not.
    pub scores: Vec<ShownScore>,
    /// By state, then by sent day.
    pub fits: Vec<Vec<bool>>,
    pub days_used: usize,
    pub withheld: bool,
    pub routes: Vec<Route>,
}

impl CheckedPathway<'_> {
    pub fn answer(&self, question: &Question) -> Result<Answer, InputError> {
        check_top(question.top)?;
        let form = self.pathway.form();
        let sent = form.prepare(question)?;
        let verdict = self.judge(&sent, question.top);
        let plans = verdict.routes.iter().map(|route| self.plan(route)).collect();
        if !form.is_format_2() {
            return Ok(Answer::Plans { plans });
        }
        let raised = |(index, date): (usize, NaiveDate)| {
            let Alert { level, label, advice, .. } = self.pathway.alerts[index].clone();
            RaisedAlert { level, label, advice, date }
        };
        let scores = verdict.scores.into_iter().zip(&self.pathway.scores);
        Ok(Answer::Assessment(Assessment {
            alerts: verdict.alerts.into_iter().map(raised).collect(),
            scores: scores.filter(|(_, score)| score.show).map(|(value, _)| value).collect(),
            as_of: sent.newest().date,
            missing: form.missing(sent.newest()),
            days_used: verdict.days_used,
            withheld: verdict.withheld,
            plans,
        }))
    }

    /// Judges what this pathway's form has prepared, with the `top` best plans.
    pub fn judge(&self, sent: &Sent, top: usize) -> Verdict {
        let (pathway, days) = (self.pathway(), sent.days.len());
        let judge = Judge::new(pathway, &sent.days);
        let fits: Vec<Vec<bool>> = (pathway.states.iter())
            .map(|state| (0..days).map(|day| judge.fits(&state.when, day)).collect())
            .collect();
        // Format 1 matches all the reports or none.
        let firsts = 0..if pathway.is_format_2() { days } else { 1 };
        let (first, matched) = firsts
            .map(|first| (first, self.earliest_matches(&fits, first)))
            .find(|(_, matched)| !matched.is_empty())
            .unwrap_or((days, Vec::new()));
        let offered: Vec<bool> = (pathway.transitions.iter())
            .map(|step| step.when.as_ref().is_none_or(|cases| judge.offers(cases)))
            .collect();
        let (routes, withheld) = self.best_routes(&matched, &offered, top);

        let alerts = pathway.alerts.iter().enumerate();
        let mut alerts: Vec<_> =
            alerts.filter_map(|(at, a)| Some((at, judge.raises(a)?))).collect();
        alerts.sort_by_key(|&(index, _)| pathway.alerts[index].level);
        let scores = judge.scores.into_iter().filter_map(|mut by_day| by_day.pop()).collect();
        Verdict { alerts, scores, fits, days_used: days - first, withheld, routes }
    }
}

struct Judge<'a> {
    pathway: &'a Pathway,
    days: &'a [Day],
    /// By score, then by day.
    scores: Vec<Vec<ShownScore>>,
}

impl<'a> Judge<'a> {
    fn new(pathway: &'a Pathway, days: &'a [Day]) -> Self {
        let by_day =
            |score| (1..=days.len()).map(|end| tally(pathway, score, &days[..end])).collect();
        Self { pathway, days, scores: pathway.scores.iter().map(by_day).collect() }
    }

    fn score(&self, id: &str, day: usize) -> Option<(&Score, Number, bool)> {
        let index = self.pathway.scores.iter().position(|score| score.id == id)?;
        let ShownScore { value, complete, .. } = self.scores[index][day];
        Some((&self.pathway.scores[index], Number(value.into()), complete))
    }

    /// For a state or a step, where an incomplete score cannot look low.
    fn sides(&self, id: &str, day: usize) -> Sides {
        match self.score(id, day) {
            Some((_, value, complete)) => {
                Sides { lower: Some(value), upper: complete.then_some(value) }
            }
            None => self.days[day].value(id).into(),
        }
    }

    fn fits(&self, cases: &[Case], day: usize) -> bool {
        let found = &self.days[day].findings;
        cases.iter().any(|case| case.holds(|id| self.sides(id, day), found, found))
    }

    fn offers(&self, cases: &[Case]) -> bool {
        let newest = self.days.len() - 1;
        let ever: Vec<String> = self.days.iter().flat_map(|day| day.findings.clone()).collect();
        let found = &self.days[newest].findings;
        cases.iter().any(|case| case.holds(|id| self.sides(id, newest), found, &ever))
    }

    fn raises(&self, alert: &Alert) -> Option<NaiveDate> {
        let newest = self.days.last()?;
        let fits = |&(index, day): &(usize, &Day)| {
            let sides = |id: &str| match (self.score(id, index), day.values.get(id)) {
                (Some((score, value, _)), _) => {
                    let is_whole = score.days_summed() == 1 || day.date == newest.date;
                    Sides { lower: Some(value), upper: is_whole.then_some(value) }
                }
                (None, value) => Sides {
                    lower: value.map(|value| value.highest),
                    upper: value.map(|value| value.lowest),
                },
            };
            day.age(newest) < self.pathway.days_of(alert)
                && alert.when.iter().any(|case| case.holds(sides, &day.findings, &day.findings))
        };
        self.days.iter().enumerate().rfind(fits).map(|(_, day)| day.date)
    }
}

/// A score on the last of `days`.
fn tally(pathway: &Pathway, score: &Score, days: &[Day]) -> ShownScore {
    let last = &days[days.len() - 1];
    let summed = days.iter().filter(|day| day.age(last) < score.days_summed());
    let points = |day: &Day| -> u32 {
        let holds =
            |case: &Case| case.holds(|id| day.value(id).into(), &day.findings, &day.findings);
        score.items.iter().filter(|item| item.when.iter().any(holds)).map(|item| item.points).sum()
    };
    let is_full = |day: &&Day| {
        let mut ids = pathway.measurements.iter().map(|measurement| &measurement.id);
        ids.all(|id| day.values.contains_key(id) || !score.is_needed(id))
    };
    ShownScore {
        label: score.label.clone(),
        value: summed.clone().map(points).sum(),
        complete: is_full(&last) && summed.filter(is_full).count() >= score.full_days_needed(),
    }
}
