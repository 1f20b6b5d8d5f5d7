//! All the days that a patient can report, and a pathway's rules as conditions on them.

use std::collections::{BTreeMap, BTreeSet};

use chrono::NaiveDate;

use super::axis::{ABSENT, Axis, PRESENT, Points, Source};
use super::estimate::{Estimator, group_sums};
use super::logic::{Condition, Interval, Logic};
use crate::answer::Level;
use crate::form::{Formula, Measurement};
use crate::pathway::case::Case;
use crate::pathway::checked::CheckedPathway;
use crate::pathway::file::Pathway;
use crate::pathway::rules::Score;
use crate::reports::{Fact, Report, Reports};

/// Past this, a score's items are estimated one by one, which is looser and cheaper.
const CUTS_IN_A_GROUP: usize = 128;

/// The newest of `days` days that each have the same one reading of everything.
pub(super) struct Space<'a> {
    pub(super) pathway: &'a Pathway,
    pub(super) days: usize,
    /// Each comes after its inputs.
    pub(super) axes: Vec<Axis<'a>>,
    pub(super) logic: Logic,
    /// Of measurements and scores. A formula that repeats a reading shares its axis.
    by_id: BTreeMap<&'a str, usize>,
    findings: BTreeMap<&'a str, usize>,
    /// By score: when it is complete.
    complete: BTreeMap<&'a str, Condition>,
}

impl<'a> Space<'a> {
    pub(super) fn new(pathway: &'a Pathway, days: usize) -> Self {
        let (axes, by_id, findings, complete) = Default::default();
        let mut space =
            Self { pathway, days, axes, logic: Logic::new(), by_id, findings, complete };
        // A formula may look back on a reading that is listed after it.
        for measurement in pathway.measurements.iter().filter(|one| one.formula.is_none()) {
            space.add(Axis::measured(measurement, Source::Reading(measurement)));
        }
        for finding in &pathway.findings {
            space.findings.insert(&finding.id, space.axes.len());
            space.axes.push(Axis::counted(&finding.id, 1, Source::Finding(finding)));
        }
        pathway.measurements.iter().for_each(|measurement| space.add_formula(measurement));
        pathway.scores.iter().for_each(|score| space.add_score(score));
        space
    }

    fn add(&mut self, mut axis: Axis<'a>) {
        let further: Vec<_> =
            axis.inputs.iter().flat_map(|&at| self.axes[at].inputs.clone()).collect();
        axis.inputs.extend(further);
        self.by_id.insert(axis.id, self.axes.len());
        self.axes.push(axis);
    }

    fn add_formula(&mut self, measurement: &'a Measurement) {
        let Some(text) = &measurement.formula else { return };
        let formula = Formula::parse(text).expect("the pathway is checked");
        let linear = self.estimator(&self.whole()).formula(&formula);
        let copied = linear.ok().and_then(|linear| linear.copied()).filter(|&axis| {
            matches!(self.axes[axis].source, Source::Reading(reading)
                if reading.decimals <= measurement.decimals
                    && measurement.min <= reading.min
                    && reading.max <= measurement.max)
        });
        if let Some(axis) = copied {
            self.by_id.insert(&measurement.id, axis);
            return;
        }
        let named = formula.values().chain(formula.look_backs().map(|(id, _)| id));
        let inputs = named.map(|id| self.by_id[id]).collect();
        let mut axis = Axis::measured(measurement, Source::Formula(measurement, formula));
        axis.inputs = inputs;
        self.add(axis);
    }

    fn add_score(&mut self, score: &'a Score) {
        let days = score.days_summed().min(self.days);
        let mut linked: Vec<(BTreeSet<usize>, Vec<Points>)> = Vec::new();
        for item in &score.items {
            let when = self.fits(&item.when);
            let mut axes = self.logic.axes(when);
            let mut group = vec![Points { points: item.points * days as u32, when }];
            let own = axes.clone();
            for (more, items) in linked.extract_if(.., |(other, _)| !other.is_disjoint(&own)) {
                axes.extend(more);
                group.extend(items);
            }
            linked.push((axes, group));
        }
        let (whole, mut groups, mut inputs) = (self.whole(), Vec::new(), BTreeSet::new());
        for (axes, group) in linked {
            inputs.extend(axes);
            match group_sums(&mut self.logic, &group, &whole, CUTS_IN_A_GROUP) {
                Some(_) => groups.push(group),
                None => groups.extend(group.into_iter().map(|item| vec![item])),
            }
        }
        let most = groups.iter().flatten().map(|item| item.points).sum();
        let mut axis = Axis::counted(&score.id, most, Source::Score(groups));
        axis.inputs = inputs;
        self.add(axis);

        let needed = self.pathway.measurements.iter().filter(|one| score.is_needed(&one.id));
        let needed = needed.map(|measurement| self.by_id[&*measurement.id]);
        let has: Vec<_> = needed.map(|at| self.logic.within(at, (1, self.axes[at].last))).collect();
        let is_long_enough = days >= score.full_days_needed();
        let complete = if is_long_enough { self.logic.all(has) } else { Condition::NEVER };
        self.complete.insert(&score.id, complete);
    }

    pub(super) fn whole(&self) -> Vec<Interval> {
        self.axes.iter().map(Axis::whole).collect()
    }

    pub(super) fn estimator<'s>(&'s self, region: &'s [Interval]) -> Estimator<'s> {
        Estimator { axes: &self.axes, by_id: &self.by_id, region, days: self.days }
    }

    /// For a state, a step or an item, where an incomplete score cannot look low.
    pub(super) fn fits(&mut self, cases: &[Case]) -> Condition {
        self.any_case(cases, true)
    }

    /// That an alert of one of these levels is raised.
    pub(super) fn raises(&mut self, counts: impl Fn(Level) -> bool) -> Condition {
        let alerts = self.pathway.alerts.iter().filter(|alert| counts(alert.level));
        let raised: Vec<_> = alerts.map(|alert| self.any_case(&alert.when, false)).collect();
        self.logic.any(raised)
    }

    fn any_case(&mut self, cases: &[Case], needs_complete: bool) -> Condition {
        let holds: Vec<_> = cases.iter().map(|case| self.case(case, needs_complete)).collect();
        self.logic.any(holds)
    }

    fn case(&mut self, case: &Case, needs_complete: bool) -> Condition {
        let mut parts = Vec::new();
        for (id, range) in &case.ranges {
            let axis = self.by_id[id.as_str()];
            parts.push(self.logic.within(axis, self.axes[axis].admitted(range)));
            if needs_complete && range.lte.or(range.lt).is_some() {
                parts.extend(self.complete.get(id.as_str()));
            }
        }
        for (ids, wanted) in [(&case.present, PRESENT), (&case.absent, ABSENT)] {
            parts
                .extend(ids.iter().map(|id| self.logic.within(self.findings[id.as_str()], wanted)));
        }
        self.logic.all(parts)
    }

    /// That on some path every step after the first fitting state is offered. `fits` is by state.
    pub(super) fn has_plan(
        &mut self,
        checked: &CheckedPathway<'_>,
        fits: &[Condition],
    ) -> Condition {
        let steps = self.pathway.transitions.iter().map(|step| step.when.as_deref());
        let offered: Vec<_> =
            steps.map(|when| when.map_or(Condition::ALWAYS, |cases| self.fits(cases))).collect();
        let (logic, nodes) = (&mut self.logic, checked.paths().nodes());
        if offered.iter().all(|&step| step == Condition::ALWAYS) {
            let states: BTreeSet<_> = nodes.iter().map(|node| node.state).collect();
            return logic.any(states.into_iter().map(|state| fits[state]));
        }
        let (mut ends, mut plans) = (Vec::new(), Vec::new());
        for node in nodes {
            let ways = node.next.iter().map(|&(step, next)| logic.all([offered[step], ends[next]]));
            let ways: Vec<_> = ways.collect();
            let end = if ways.is_empty() { Condition::ALWAYS } else { logic.any(ways) };
            let later = logic.any(node.next.iter().map(|&(_, next)| plans[next]));
            let fits = fits[node.state];
            // The last follows from the first two, but is often known sooner.
            let ways = [[fits, end], [!fits, later], [end, later]].map(|both| logic.all(both));
            plans.push(logic.any(ways));
            ends.push(end);
        }
        plans.pop().expect("the start is the last node")
    }

    /// The same readings on `days` days running.
    pub(super) fn reports(&self, day: &[Interval], days: usize) -> Reports {
        let first = NaiveDate::from_ymd_opt(2026, 3, 1).expect("it is a date");
        let (mut profile, mut report) = (BTreeMap::new(), Report::new(first));
        for (axis, &at) in self.axes.iter().zip(day) {
            let id = axis.id.to_owned();
            match axis.source {
                Source::Reading(measurement) if measurement.once => {
                    profile.insert(id, Fact::Value(axis.value(at.0).into()));
                }
                Source::Reading(_) => {
                    report.values.insert(id, vec![axis.value(at.0).into()]);
                }
                Source::Finding(finding) if finding.once => {
                    profile.insert(id, Fact::Answer(at == PRESENT));
                }
                Source::Finding(_) if at == PRESENT => report.findings.push(id),
                _ => {}
            }
        }
        let dated = first.iter_days().take(days).map(|date| Report { date, ..report.clone() });
        Reports::new(profile, dated.collect())
    }
}
