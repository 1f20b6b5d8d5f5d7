//! Finding what is wrong with a pathway, in words that say how to mend it.

use std::collections::HashSet;

use super::{Case, PathSet, Pathway, PathwayShape, Range, StateShape};
use crate::{Issue, Measurement, Place, Severity, limits};

/// All that [`Pathway::check`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Checkup {
    /// The number of paths, if the graph could be walked.
    pub paths: Option<usize>,
    pub issues: Vec<Issue>,
}

impl Pathway {
    /// Lists every error and warning. [`Pathway::checked`] fails on the errors.
    pub fn check(&self) -> Checkup {
        let (issues, walked) = inspect(self);
        Checkup { paths: walked.map(|(_, paths)| paths.count()), issues }
    }
}

pub(super) fn inspect(pathway: &Pathway) -> (Vec<Issue>, Option<(PathwayShape, PathSet)>) {
    let mut checker = Checker { pathway, issues: Vec::new() };
    // The other checks are quadratic, which is only cheap within the limits.
    if !checker.within_limits() {
        return (checker.issues, None);
    }
    checker.form();
    checker.states();
    let walked = checker.graph().and_then(|shape| checker.walk(shape));
    (checker.issues, walked)
}

struct Checker<'a> {
    pathway: &'a Pathway,
    issues: Vec<Issue>,
}

impl Checker<'_> {
    fn report(&mut self, severity: Severity, place: Place, problem: &str) {
        let pathway = self.pathway;
        let subject = match place {
            Place::Pathway => String::new(),
            Place::Measurement(i) => format!("measurement {:?}: ", pathway.measurements[i].id),
            Place::Finding(i) => format!("finding {:?}: ", pathway.findings[i].id),
            Place::State(i) => {
                format!("state {:?} ({}): ", pathway.states[i].label, pathway.states[i].id)
            }
            Place::Transition(i) => {
                let transition = &pathway.transitions[i];
                format!("transition {} ({} to {}): ", i + 1, transition.from, transition.to)
            }
        };
        self.issues.push(Issue { severity, place, message: subject + problem });
    }

    fn error(&mut self, place: Place, problem: impl AsRef<str>) {
        self.report(Severity::Error, place, problem.as_ref());
    }

    fn warn(&mut self, place: Place, problem: impl AsRef<str>) {
        self.report(Severity::Warning, place, problem.as_ref());
    }

    fn at_most(&mut self, place: Place, count: usize, limit: usize, what: &str) {
        if count > limit {
            let over = count - limit;
            self.error(
                place,
                format!("{count} {what} are more than the limit of {limit}; remove {over}"),
            );
        }
    }

    fn required(&mut self, place: Place, field: &str, text: &str, limit: usize) {
        if text.trim().is_empty() {
            self.error(place, format!("the {field} is empty; fill it in"));
        }
        self.at_most(place, text.chars().count(), limit, &format!("characters in the {field}"));
    }

    fn named<'s>(&mut self, place: Place, id: &'s str, label: &str, seen: &mut HashSet<&'s str>) {
        self.required(place, "id", id, limits::ID_CHARS);
        self.required(place, "label", label, limits::LABEL_CHARS);
        if !seen.insert(id) {
            self.error(place, format!("the id {id:?} is used twice; give each its own"));
        }
    }

    fn within_limits(&mut self) -> bool {
        let (pathway, place) = (self.pathway, Place::Pathway);
        self.at_most(place, pathway.states.len(), limits::STATES, "states");
        self.at_most(place, pathway.transitions.len(), limits::TRANSITIONS, "transitions");
        self.at_most(place, pathway.measurements.len(), limits::MEASUREMENTS, "measurements");
        self.at_most(place, pathway.findings.len(), limits::FINDINGS, "findings");
        for (index, state) in pathway.states.iter().enumerate() {
            self.at_most(Place::State(index), state.when.len(), limits::CASES_PER_STATE, "cases");
        }
        self.issues.is_empty()
    }

    fn form(&mut self) {
        let pathway = self.pathway;
        if pathway.format != Pathway::FORMAT {
            self.error(Place::Pathway, format!("format must be {:?}", Pathway::FORMAT));
        }
        self.required(Place::Pathway, "title", &pathway.title, limits::LABEL_CHARS);
        let mut seen = HashSet::new();
        for (index, measurement) in pathway.measurements.iter().enumerate() {
            self.named(Place::Measurement(index), &measurement.id, &measurement.label, &mut seen);
            self.measurement(Place::Measurement(index), measurement);
        }
        seen.clear();
        for (index, finding) in pathway.findings.iter().enumerate() {
            self.named(Place::Finding(index), &finding.id, &finding.label, &mut seen);
        }
    }

    fn measurement(&mut self, place: Place, measurement: &Measurement) {
        let Measurement { min, max, decimals, .. } = *measurement;
        self.required(place, "unit", &measurement.unit, limits::ID_CHARS);
        for code in &measurement.loinc {
            self.required(place, "LOINC code", code, limits::ID_CHARS);
        }
        let steps = measurement.steps(max).floor() - measurement.steps(min).ceil();
        if decimals > limits::DECIMALS {
            self.error(place, format!("decimals is {decimals}; the limit is {}", limits::DECIMALS));
        } else if min.0.abs().max(max.0.abs()) > 1_000_000_000.into() {
            self.error(place, "min and max must be within ±1000000000; use a larger unit");
        } else if min >= max || steps < 0.into() {
            self.error(
                place,
                format!("min {min} is not below max {max}; widen the plausible range"),
            );
        } else if steps > limits::MEASUREMENT_STEPS.into() {
            self.error(place, format!(
                "{steps} steps from min to max are more than the limit of {}; use fewer decimals or a narrower range",
                limits::MEASUREMENT_STEPS
            ));
        }
    }

    fn states(&mut self) {
        let mut seen = HashSet::new();
        for (index, state) in self.pathway.states.iter().enumerate() {
            let place = Place::State(index);
            self.named(place, &state.id, &state.label, &mut seen);
            let advice = state.advice.as_deref().unwrap_or_default().chars().count();
            self.at_most(place, advice, limits::TEXT_CHARS, "characters of advice");
            for (number, case) in (1..).zip(&state.when) {
                self.case(place, number, case);
            }
        }
    }

    fn case(&mut self, place: Place, number: usize, case: &Case) {
        if *case == Case::default() {
            self.warn(place, format!("case {number} tests nothing, so every report fits it; add a test or remove the case"));
        }
        for (id, range) in &case.ranges {
            match self.pathway.measurements.iter().find(|measurement| measurement.id == *id) {
                Some(measurement) => self.range(place, number, measurement, range),
                None => self.error(place, format!("case {number} tests {id:?}, which is not a measurement; add it or correct the id")),
            }
        }
        for id in case.present.iter().chain(&case.absent) {
            if self.pathway.findings.iter().all(|finding| finding.id != *id) {
                self.error(place, format!("case {number} tests {id:?}, which is not a finding; add it or correct the id"));
            }
        }
        if let Some(id) = case.present.iter().find(|id| case.absent.contains(id)) {
            self.error(
                place,
                format!("case {number} wants {id:?} both present and absent; keep one"),
            );
        }
    }

    fn range(&mut self, place: Place, number: usize, measurement: &Measurement, range: &Range) {
        let subject = format!("case {number}'s range for {:?}", measurement.id);
        let low = range.gte.max(range.gt);
        let high = range.lte.into_iter().chain(range.lt).min();
        match (low, high) {
            (None, None) => self.error(place, format!("{subject} has no bound; give gte, gt, lte or lt, or remove it")),
            (Some(low), Some(high)) if low >= high && !range.contains(low) => self.error(
                place,
                format!("{subject} is empty, from {low} to {high}; put the lower bound below the upper"),
            ),
            _ if range.slots(measurement).is_none() => self.warn(place, format!(
                "{subject} holds no value that can be reported ({} to {}, {} decimals), so the case never holds; check the bounds and their unit",
                measurement.min, measurement.max, measurement.decimals
            )),
            _ => {}
        }
    }

    /// The pathway's shape, if its graph is sound.
    fn graph(&mut self) -> Option<PathwayShape> {
        let pathway = self.pathway;
        let transitions: Vec<_> =
            (0..pathway.transitions.len()).map(|index| self.transition(index)).collect();
        let issues_before = self.issues.len();
        if pathway.max_visits == 0 {
            self.error(Place::Pathway, "max_visits is 0; allow at least 1");
        }
        if !(2..=limits::PATH_LENGTH).contains(&pathway.max_states) {
            self.error(
                Place::Pathway,
                format!(
                    "max_states is {}; set it from 2 to the limit of {}",
                    pathway.max_states,
                    limits::PATH_LENGTH
                ),
            );
        }
        let start = pathway.state_index(&pathway.start);
        match start {
            None => self.error(
                Place::Pathway,
                format!(
                    "start {:?} is not a state; choose the state where paths begin",
                    pathway.start
                ),
            ),
            Some(start) if pathway.states[start].is_final => {
                self.error(
                    Place::State(start),
                    "the start cannot be final; choose another start or unmark it",
                );
            }
            Some(_) => {}
        }
        let states = pathway.states.iter().map(|state| StateShape {
            cases: state.when.len(),
            is_final: state.is_final,
            stay: state.stay,
        });
        let shape = PathwayShape {
            measurements: pathway.measurements.len(),
            findings: pathway.findings.len(),
            max_visits: pathway.max_visits,
            max_states: pathway.max_states,
            start: start?,
            states: states.collect(),
            transitions: transitions.into_iter().collect::<Option<_>>()?,
        };
        (self.issues.len() == issues_before).then_some(shape)
    }

    /// The transition's ends, if it can be walked.
    fn transition(&mut self, index: usize) -> Option<(usize, usize)> {
        let (pathway, place) = (self.pathway, Place::Transition(index));
        let transition = &pathway.transitions[index];
        if transition.weight > limits::WEIGHT {
            self.error(
                place,
                format!(
                    "weight {} is above the limit of {}; scale the weights down",
                    transition.weight,
                    limits::WEIGHT
                ),
            );
        }
        if let Some(treatment) = &transition.treatment {
            self.required(place, "treatment", treatment, limits::TEXT_CHARS);
        }
        let [from, to] = [&transition.from, &transition.to].map(|id| {
            let state = pathway.state_index(id);
            if state.is_none() {
                self.error(place, format!("there is no state {id:?}; add it or correct the id"));
            }
            state
        });
        if pathway.states[from?].is_final {
            self.error(place, "it leaves a final state; remove it or unmark the state");
            return None;
        }
        from.zip(to)
    }

    fn walk(&mut self, shape: PathwayShape) -> Option<(PathwayShape, PathSet)> {
        let paths = PathSet::of(&shape)
            .map_err(|error| self.error(Place::Pathway, error.to_string()))
            .ok()?;
        let on_a_path: HashSet<usize> = paths.nodes().iter().map(|node| node.state).collect();
        let taken: HashSet<usize> =
            paths.nodes().iter().flat_map(|node| &node.next).map(|edge| edge.0).collect();
        let reached = reachable(&shape);
        for state in (0..shape.states.len()).filter(|state| !on_a_path.contains(state)) {
            self.warn(Place::State(state), if reached.contains(&state) {
                "it is a dead end: no path through it reaches a final state within max_states and max_visits; connect it or raise them"
            } else {
                "it is unreachable from the start; connect or remove it"
            });
        }
        for (index, (from, to)) in shape.transitions.iter().enumerate() {
            if !taken.contains(&index) && on_a_path.contains(from) && on_a_path.contains(to) {
                self.warn(
                    Place::Transition(index),
                    "no path takes it; raise max_visits or max_states, or remove it",
                );
            }
        }
        if on_a_path.iter().all(|&state| shape.states[state].cases == 0) {
            self.warn(
                Place::Pathway,
                "no state on a path has a case, so no patient can match; say when a state applies",
            );
        }
        Some((shape, paths))
    }
}

fn reachable(shape: &PathwayShape) -> HashSet<usize> {
    let mut reached = HashSet::from([shape.start]);
    let mut pending = vec![shape.start];
    while let Some(state) = pending.pop() {
        let leaving = shape.transitions.iter().filter(|(from, _)| *from == state);
        pending.extend(leaving.map(|&(_, to)| to).filter(|&to| reached.insert(to)));
    }
    reached
}
