//! Gaps, overlaps and states that cannot be stayed in. Each is shown by a day that has been judged.

use std::collections::BTreeSet;
use std::mem::discriminant;

use chrono::NaiveDate;

use super::logic::{Condition, Interval};
use super::search::{Search, Unfinished};
use super::space::Space;
use crate::answer::Level;
use crate::error::Severity;
use crate::form::Formula;
use crate::limits;
use crate::pathway::case::Case;
use crate::pathway::check::{Issue, Place};
use crate::pathway::checked::CheckedPathway;
use crate::pathway::file::Pathway;
use crate::pathway::judging::Verdict;
use crate::reports::{Question, Reports};

/// Conditions judged in one search for one kind of flaw.
const WORK: usize = 2_000_000;
/// Flaws of one kind.
const MOST: usize = 40;

/// What [`CheckedPathway::survey`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Survey {
    /// Gaps first.
    pub flaws: Vec<Flaw>,
    /// Where it has not looked, in whole sentences.
    pub unsearched: Vec<String>,
    /// If not, it stopped at a limit, and there may be more flaws.
    pub is_finished: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flaw {
    pub kind: FlawKind,
    /// A patient who shows it.
    pub reports: Reports,
    /// A warning with that patient's values.
    pub issue: Issue,
}

/// States are given by their positions in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum FlawKind {
    /// Values that give neither a plan nor an alert.
    Gap,
    /// Values that fit two states with different cases, and raise no urgent or emergency alert.
    /// The first state in the file stands for all that have its cases.
    Overlap(usize, usize),
    /// Values that a state takes on one day, but not on two days running.
    Repeat(usize),
}

impl CheckedPathway<'_> {
    /// Looks for flaws in every complete day that a patient can report. If a score or a formula
    /// spans several days, it also tries each such day that many days running.
    pub fn survey(&self) -> Survey {
        let run = longest_span(self.pathway());
        let (mut flaws, mut unfinished, mut gaps) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
        for days in BTreeSet::from([1, run]) {
            let mut space = Space::new(self.pathway(), days);
            let fits = self.pathway.states.iter().map(|state| space.fits(&state.when)).collect();
            let search = Search::new(space);
            let mut surveyor = Surveyor { checked: self, search, fits, run, flaws, gaps };
            let searches: [(_, fn(&mut _) -> _); 3] = [
                ("gaps", Surveyor::gaps),
                ("overlaps", Surveyor::overlaps),
                ("states that cannot take two days", Surveyor::repeats),
            ];
            for (what, look) in searches {
                surveyor.search.allow(WORK);
                if look(&mut surveyor).is_err() {
                    unfinished.insert(what);
                }
            }
            (flaws, gaps) = (surveyor.flaws, surveyor.gaps);
        }
        flaws.sort_by_key(|flaw| flaw.kind);
        Survey {
            flaws,
            is_finished: unfinished.is_empty(),
            unsearched: unsearched(run, unfinished),
        }
    }
}

/// The most days that a score sums or a formula looks back on, within reason.
fn longest_span(pathway: &Pathway) -> usize {
    let formulas = pathway.measurements.iter().filter_map(|one| one.formula.as_deref());
    let formulas: Vec<_> = formulas.filter_map(|text| Formula::parse(text).ok()).collect();
    let look_backs = formulas.iter().flat_map(Formula::look_backs).map(|(_, days)| days);
    let spans = look_backs.chain(pathway.scores.iter().map(|score| score.days_summed()));
    spans.max().unwrap_or(1).min(limits::REPORTS)
}

fn unsearched(run: usize, unfinished: BTreeSet<&str>) -> Vec<String> {
    let stopped = unfinished.into_iter().map(|what| {
        format!("The search for {what} stopped at its limit, so there may be more of them.")
    });
    let history = match run {
        1 => "Runs of several days were not searched for gaps or overlaps.".into(),
        _ => format!(
            "Of longer histories, only the same readings on {run} days running were tried. Cover \
             readings that change from day to day with test patients."
        ),
    };
    let day = "Days with a value missing, or with several readings of one measurement, were not \
               searched.";
    stopped.chain([day.into(), history]).collect()
}

struct Surveyor<'a> {
    checked: &'a CheckedPathway<'a>,
    search: Search<'a>,
    /// By state.
    fits: Vec<Condition>,
    run: usize,
    flaws: Vec<Flaw>,
    /// In words, which are the same for any number of days.
    gaps: BTreeSet<String>,
}

impl Surveyor<'_> {
    fn gaps(&mut self) -> Result<(), Unfinished> {
        let space = &mut self.search.space;
        let answered = [space.raises(|_| true), space.has_plan(self.checked, &self.fits)];
        let is_gap = !space.logic.any(answered);
        let mut goal = vec![is_gap];
        loop {
            let is_new_gap = self.search.space.logic.all(goal.clone());
            let Some(day) = self.search.find(is_new_gap)? else { return Ok(()) };
            let region = self.search.widen(is_gap, &day);
            let logic = &mut self.search.space.logic;
            let inside = region.iter().enumerate().map(|(axis, &part)| logic.within(axis, part));
            let inside: Vec<_> = inside.collect();
            goal.push(!logic.all(inside));

            let (reports, verdict) = self.judge(&day, self.search.space.days);
            let extent = self.search.region_in_words(&region);
            let is_answered = !(verdict.alerts.is_empty() && verdict.routes.is_empty());
            if is_answered || !self.gaps.insert(extent.clone()) {
                continue;
            }
            let mend = match verdict.withheld {
                true => "Every plan has a step that is not offered; add a step that is",
                false => "Widen a state's cases, or add a state or an alert",
            };
            let problem = format!(
                "gap: {} gets neither a plan nor an alert. The gap covers {extent}. {mend}",
                self.patient(&day)
            );
            self.report(FlawKind::Gap, Place::Pathway, reports, &problem)?;
        }
    }

    fn overlaps(&mut self) -> Result<(), Unfinished> {
        let pathway = self.checked.pathway();
        let mut distinct: Vec<usize> = Vec::new();
        for (index, state) in pathway.states.iter().enumerate() {
            let is_known =
                distinct.iter().any(|&at| are_same(&pathway.states[at].when, &state.when));
            if !is_known && !state.when.is_empty() {
                distinct.push(index);
            }
        }
        let is_calm = !self.search.space.raises(Level::is_pressing);
        let pairs = (0..distinct.len()).flat_map(|second| (0..second).map(move |at| (at, second)));
        for (first, second) in pairs.map(|(first, second)| (distinct[first], distinct[second])) {
            let kind = FlawKind::Overlap(first, second);
            let both = self.search.space.logic.all([self.fits[first], self.fits[second]]);
            let Some(day) = self.first_of(kind, [both, is_calm])? else { continue };
            let region = self.search.widen(both, &day);
            let (reports, verdict) = self.judge(&day, self.search.space.days);
            let fit = [first, second].iter().all(|&state| verdict.fits[state].ends_with(&[true]));
            if fit && !verdict.alerts.iter().any(|&(at, _)| pathway.alerts[at].level.is_pressing())
            {
                let other = &pathway.states[first];
                let problem = format!(
                    "it overlaps {:?} ({}): {} fits both, so the milder plan may come first. The \
                     overlap covers {}. Narrow the cases of one",
                    other.label,
                    other.id,
                    self.patient(&day),
                    self.search.region_in_words(&region)
                );
                self.report(kind, Place::State(second), reports, &problem)?;
            }
        }
        Ok(())
    }

    fn repeats(&mut self) -> Result<(), Unfinished> {
        let (pathway, nodes) = (self.checked.pathway(), self.checked.paths().nodes());
        let steps = nodes.iter().flat_map(|node| &node.next);
        let steps: BTreeSet<_> =
            steps.map(|&(at, _)| self.checked.graph().transitions[at]).collect();
        let on_a_path: BTreeSet<_> = nodes.iter().map(|node| node.state).collect();
        let sends_two = pathway.days != Some(1);
        for state in on_a_path.into_iter().filter(|&at| sends_two && !pathway.states[at].stay) {
            // A step takes two days if both of its ends fit them.
            let touching = steps.iter().filter(|&&(from, to)| from == state || to == state);
            let others = touching.clone().map(|&(from, to)| if from == state { to } else { from });
            let moves_on = self.search.space.logic.any(others.map(|other| self.fits[other]));
            let kind = FlawKind::Repeat(state);
            let Some(day) = self.first_of(kind, [self.fits[state], !moves_on])? else { continue };
            let (reports, Verdict { fits, .. }) = self.judge(&day, self.search.space.days + 1);
            let newest = fits[state].len() - 1;
            let takes = |&(from, to): &(usize, usize)| fits[from][newest - 1] && fits[to][newest];
            if takes(&(state, state)) && !touching.clone().any(takes) {
                let problem = format!(
                    "it cannot take the same readings two days running, such as {}; set `stay`, so \
                     that it takes one or more days",
                    self.search.day_in_words(&day)
                );
                self.report(kind, Place::State(state), reports, &problem)?;
            }
        }
        Ok(())
    }

    /// None too if this flaw is known.
    fn first_of(
        &mut self,
        kind: FlawKind,
        conditions: [Condition; 2],
    ) -> Result<Option<Vec<Interval>>, Unfinished> {
        if self.flaws.iter().any(|flaw| flaw.kind == kind) {
            return Ok(None);
        }
        let goal = self.search.space.logic.all(conditions);
        self.search.find(goal)
    }

    /// The search sees only the newest day, and an older one may yet raise an alert.
    fn judge(&mut self, day: &[Interval], days: usize) -> (Reports, Verdict) {
        let pathway = self.checked.pathway();
        let question = Question::on(NaiveDate::MAX, self.search.space.reports(day, days), 1);
        let sent = pathway.form().prepare(&question).expect("every value is one that is allowed");
        let walked = 10 * self.checked.paths().steps() * sent.days.len();
        self.search.space.logic.work += walked + 500 * days * pathway.measurements.len();
        (question.reports, self.checked.judge(&sent, 1))
    }

    fn patient(&self, day: &[Interval]) -> String {
        let values = self.search.day_in_words(day);
        match (self.search.space.days, self.run) {
            (1, 1) => format!("a day with {values}"),
            (1, _) => format!("a first day with {values}"),
            (days, _) => format!("a run of {days} days with {values}"),
        }
    }

    fn report(
        &mut self,
        kind: FlawKind,
        place: Place,
        reports: Reports,
        problem: &str,
    ) -> Result<(), Unfinished> {
        let is_alike = |flaw: &&Flaw| discriminant(&flaw.kind) == discriminant(&kind);
        if self.flaws.iter().filter(is_alike).count() == MOST {
            return Err(Unfinished);
        }
        let issue = Issue::new(self.checked.pathway(), Severity::Warning, place, problem);
        self.flaws.push(Flaw { kind, reports, issue });
        Ok(())
    }
}

fn are_same(some: &[Case], others: &[Case]) -> bool {
    some.iter().all(|case| others.contains(case)) && others.iter().all(|case| some.contains(case))
}
