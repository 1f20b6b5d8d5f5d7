//! Checks of the states, the transitions and the paths that they make.

use std::collections::HashSet;

use super::checker::{Checker, Place};
use crate::limits;
use crate::pathway::paths::PathSet;
use crate::shape::{PathwayShape, StateShape};

impl Checker<'_> {
    pub(super) fn states(&mut self) {
        let mut seen = HashSet::new();
        for (index, state) in self.pathway.states.iter().enumerate() {
            let place = Place::State(index);
            self.named(place, &state.id, &state.label, &mut seen);
            let advice = state.advice.as_deref().unwrap_or_default().chars().count();
            self.at_most(place, advice, limits::TEXT_CHARS, "characters of advice");
            self.cases(place, "", &state.when);
        }
    }

    /// The pathway's shape, if its graph is sound.
    pub(super) fn graph(&mut self) -> Option<PathwayShape> {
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
        self.newer(place, "when", transition.when.is_some());
        if let Some(cases) = &transition.when {
            self.cases(place, "", cases);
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

    pub(super) fn walk(&mut self, shape: &PathwayShape) -> Option<PathSet> {
        let paths = PathSet::of(shape)
            .map_err(|error| self.error(Place::Pathway, error.to_string()))
            .ok()?;
        let days = self.pathway.days.filter(|_| self.pathway.is_format_2());
        match paths.check_days(shape, days.unwrap_or(limits::REPORTS).min(limits::REPORTS)) {
            Err(why) if days.is_some() => self.error(Place::Pathway, format!("{why}; lower days")),
            Err(why) => self.warn(Place::Pathway, format!("{why}; a longer query is refused")),
            Ok(()) => {}
        }
        let on_a_path: HashSet<usize> = paths.nodes().iter().map(|node| node.state).collect();
        let taken: HashSet<usize> =
            paths.nodes().iter().flat_map(|node| &node.next).map(|edge| edge.0).collect();
        let reached = reachable(shape);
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
        Some(paths)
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
