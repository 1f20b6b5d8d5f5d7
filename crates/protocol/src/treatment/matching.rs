//! The first half of the paper's TPW: where on each path the reports first match.

use std::collections::{BTreeMap, HashMap};

use pmed_model::v2::{PathNode, PathSet, PathwayShape, Window};

use super::fitting::Fits;
use crate::Ops;

struct Runs<'a, O: Ops> {
    shape: &'a PathwayShape,
    fits: Fits<'a, O>,
    /// Whether the run begins on each day. None if it begins on the first.
    begins: Option<&'a [O::Bit]>,
    known: HashMap<(Window, usize), Option<O::Bit>>,
}

impl<O: Ops> Runs<'_, O> {
    /// Whether the reports up to `day` fit states that end the window. None if the shape forbids it.
    fn ends(&mut self, ops: &mut O, window: Window, day: usize) -> Option<O::Bit> {
        let window = window.newest(day + 1);
        let (earlier, state) = window.split_last()?;
        if day == 0 && self.begins.is_none() {
            return Some(self.fits.get(ops, state, 0));
        }
        if let Some(&known) = self.known.get(&(window, day)) {
            return known;
        }
        let mut ways = Vec::from_iter(self.begins.map(|begins| begins[day]));
        if let Some(yesterday) = day.checked_sub(1) {
            ways.extend(self.ends(ops, earlier, yesterday));
            if self.shape.states[state].stay {
                ways.extend(self.ends(ops, window, yesterday));
            }
        }
        let ends = (!ways.is_empty()).then(|| {
            let (arrives, fits) = (ops.any(&ways), self.fits.get(ops, state, day));
            ops.and(arrives, fits)
        });
        self.known.insert((window, day), ends);
        ends
    }
}

/// For each node of `paths`, whether some path has its earliest match there. None if none can.
pub(super) fn earliest_matches<O: Ops>(
    ops: &mut O,
    shape: &PathwayShape,
    paths: &PathSet,
    fits: Fits<'_, O>,
    begins: Option<&[O::Bit]>,
) -> Vec<Option<O::Bit>> {
    let (nodes, days) = (paths.nodes(), fits.days());
    let mut runs = Runs { shape, fits, begins, known: HashMap::new() };
    let mut matched = vec![None; nodes.len()];
    // For each node and window, whether each way there is still without a match.
    let mut arrivals = vec![BTreeMap::<Window, Vec<O::Bit>>::new(); nodes.len()];
    let start = Window::default().then(shape, shape.start, days);
    arrivals[nodes.len() - 1].insert(start, vec![ops.bit(true)]);

    for (index, node) in nodes.iter().enumerate().rev() {
        let onward = node.onward();
        let mut matches = Vec::new();
        for (window, ways) in std::mem::take(&mut arrivals[index]) {
            let mut unmatched = ops.any(&ways);
            if let Some(ends_here) = runs.ends(ops, window, days - 1) {
                let earliest = ops.and(unmatched, ends_here);
                unmatched = ops.without(unmatched, earliest);
                matches.push(earliest);
            }
            for &next in &onward {
                let window = window.then(shape, nodes[next].state, days);
                arrivals[next].entry(window).or_default().push(unmatched);
            }
        }
        matched[index] = (!matches.is_empty()).then(|| ops.any(&matches));
    }
    matched
}

/// For each day, whether the longest run of newest reports that matches any path begins on it.
pub(super) fn longest_run<O: Ops>(
    ops: &mut O,
    shape: &PathwayShape,
    paths: &PathSet,
    fits: &mut Fits<'_, O>,
    is_reported: &[O::Bit],
) -> Vec<O::Bit> {
    let mut matches_from = Vec::new();
    // For each node, whether the reports from the next day on fit a run that begins there.
    let mut later: Option<Vec<Option<O::Bit>>> = None;
    for (day, &is_reported) in is_reported.iter().enumerate().rev() {
        let mut begins_at = |(index, node): (usize, &PathNode)| {
            let state = shape.states[node.state];
            let ways: Vec<_> = match &later {
                _ if state.cases == 0 => return None,
                None => vec![ops.bit(true)],
                Some(later) => {
                    let onward = node.onward().into_iter().chain(state.stay.then_some(index));
                    onward.filter_map(|next| later[next]).collect()
                }
            };
            (!ways.is_empty()).then(|| {
                let (goes_on, fits) = (ops.any(&ways), fits.get(ops, node.state, day));
                ops.and(goes_on, fits)
            })
        };
        let here: Vec<_> = paths.nodes().iter().enumerate().map(&mut begins_at).collect();
        let anywhere = ops.any(&here.iter().flatten().copied().collect::<Vec<_>>());
        matches_from.push(ops.and(anywhere, is_reported));
        later = Some(here);
    }
    let mut none_yet = ops.bit(true);
    let first = |matches| {
        let begins = ops.and(none_yet, matches);
        none_yet = ops.without(none_yet, begins);
        begins
    };
    matches_from.into_iter().rev().map(first).collect()
}
