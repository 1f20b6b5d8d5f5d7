//! Plans in the clear, on the graph of all paths.

use std::collections::BTreeSet;

use super::checked::CheckedPathway;
use crate::answer::Route;

/// A way from a node to an end. The fields' order is the plans' order.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Way {
    weight: u32,
    steps: usize,
    /// The first step's place among the node's, and the rest's among the next node's ways.
    onward: Option<(usize, usize)>,
}

impl CheckedPathway<'_> {
    /// The nodes at which some path has its earliest match with the reports from `first` on.
    /// `fits` is by state and day.
    pub(super) fn earliest_matches(&self, fits: &[Vec<bool>], first: usize) -> Vec<usize> {
        let (nodes, days) = (self.paths.nodes(), fits[0].len());
        // For each way to a node, a bit for each day up to which the reports fit the states before.
        let mut arrivals = vec![BTreeSet::new(); nodes.len()];
        arrivals[nodes.len() - 1].insert(0_u32);
        let mut matched = Vec::new();
        for (index, node) in nodes.iter().enumerate().rev() {
            for before in std::mem::take(&mut arrivals[index]) {
                let stays = self.graph.states[node.state].stay;
                let here = (first..days).fold(0, |here, day| {
                    let yesterday = if stays { before | here } else { before };
                    let arrives = day == first || yesterday >> (day - 1) & 1 == 1;
                    here | u32::from(arrives && fits[node.state][day]) << day
                });
                if here >> (days - 1) == 1 {
                    matched.push(index);
                } else {
                    node.next.iter().for_each(|&(_, next)| _ = arrivals[next].insert(here));
                }
            }
        }
        matched.dedup();
        matched
    }

    /// The `top` best distinct plans from these nodes that take only offered steps, and whether a
    /// state is left with none.
    pub(super) fn best_routes(
        &self,
        matched: &[usize],
        offered: &[bool],
        top: usize,
    ) -> (Vec<Route>, bool) {
        let nodes = self.paths.nodes();
        let needed = matched.iter().max().map_or(0, |last| last + 1);
        let mut ways: Vec<Vec<Way>> = Vec::with_capacity(needed);
        for node in &nodes[..needed] {
            let mut own = Vec::from_iter(node.next.is_empty().then(Way::default));
            for (place, &(step, next)) in node.next.iter().enumerate() {
                let rests = ways[next].iter().enumerate().filter(|_| offered[step]);
                own.extend(rests.map(|(rank, rest)| Way {
                    weight: self.pathway.transitions[step].weight + rest.weight,
                    steps: rest.steps + 1,
                    onward: Some((place, rank)),
                }));
            }
            own.sort_unstable();
            own.truncate(top.max(1));
            ways.push(own);
        }

        let mut ranked = BTreeSet::new();
        for &begun in matched {
            for way in &ways[begun] {
                let (mut node, mut onward, mut steps) = (begun, way.onward, Vec::new());
                while let Some((place, rank)) = onward {
                    let (step, next) = nodes[node].next[place];
                    steps.push(step);
                    (node, onward) = (next, ways[next][rank].onward);
                }
                ranked.insert((way.weight, way.steps, nodes[begun].state, steps));
            }
        }
        let with_plans: BTreeSet<_> = ranked.iter().map(|&(_, _, state, _)| state).collect();
        let withheld = matched.iter().any(|&node| !with_plans.contains(&nodes[node].state));
        let route = |(weight, _, state, transitions)| Route { weight, state, transitions };
        (ranked.into_iter().take(top).map(route).collect(), withheld)
    }
}
