//! Plans in the clear, path by path, as plainly as they are defined.

use std::collections::BTreeSet;

use super::checked::CheckedPathway;
use crate::answer::Route;

impl CheckedPathway<'_> {
    /// Every distinct plan, best first, for the reports from `first` on. `fits` is by state and day.
    pub(super) fn routes_from(&self, fits: &[Vec<bool>], first: usize) -> Vec<Route> {
        let mut ranked = BTreeSet::new();
        for path in self.paths.list() {
            let mut states = vec![self.graph.start];
            states.extend(path.iter().map(|&transition| self.graph.transitions[transition].1));
            if let Some(end) = self.earliest_match(&states, fits, first) {
                let rest = path[end..].to_vec();
                let weight: u32 = rest.iter().map(|&t| self.pathway.transitions[t].weight).sum();
                ranked.insert((weight, rest.len(), states[end], rest));
            }
        }
        let route = |(weight, _, state, transitions)| Route { weight, state, transitions };
        ranked.into_iter().map(route).collect()
    }

    fn earliest_match(&self, states: &[usize], fits: &[Vec<bool>], first: usize) -> Option<usize> {
        let days = fits[0].len();
        // `before[day]`: the reports up to `day` fit states that end at the previous position.
        let mut before = vec![false; days];
        states.iter().position(|&state| {
            let mut here = vec![false; days];
            for day in first..days {
                let arrives = day == first
                    || before[day - 1]
                    || (self.graph.states[state].stay && here[day - 1]);
                here[day] = arrives && fits[state][day];
            }
            before = here;
            before[days - 1]
        })
    }
}
