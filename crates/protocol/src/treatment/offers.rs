//! Contraindications: which steps this patient is offered, and whether that cost a state its plans.

use std::collections::BTreeMap;

use pmed_model::v2::{CaseSlots, PathSet};

use super::cases::{Cases, Facts};
use crate::Ops;

/// For each transition, whether it is offered. None if it always is.
pub(super) fn offered<O: Ops>(
    ops: &mut O,
    steps: &[Vec<CaseSlots>],
    days: &[Facts<O>],
) -> Vec<Option<O::Bit>> {
    if steps.iter().all(Vec::is_empty) {
        return vec![None; steps.len()];
    }
    let newest = &days[days.len() - 1];
    let findings = newest.findings.len();
    let ever = |index| ops.any(&days.iter().map(|day| day.findings[index]).collect::<Vec<_>>());
    let barring = Some((0..findings).map(ever).collect());
    let facts = Facts { barring, ..newest.with_sides(newest.sides.clone()) };
    let offers = |cases: &Vec<CaseSlots>| {
        (!cases.is_empty()).then(|| Cases::read(ops, cases, findings).hold(ops, &facts))
    };
    steps.iter().map(offers).collect()
}

/// Whether some state had plans and lost them all.
pub(super) fn withheld<O: Ops>(
    ops: &mut O,
    paths: &PathSet,
    offered: &[Option<O::Bit>],
    matched: &[Option<O::Bit>],
) -> O::Bit {
    if offered.iter().all(Option::is_none) {
        return ops.bit(false);
    }
    // For each node, whether offered steps lead from it to an end.
    let mut is_open: Vec<O::Bit> = Vec::new();
    // For each state, whether the reports match at each of its nodes, and whether a plan is left.
    let mut by_state = BTreeMap::<usize, (Vec<_>, Vec<_>)>::new();
    for (node, matched) in paths.nodes().iter().zip(matched) {
        let way = |&(step, next): &(usize, usize)| {
            offered[step].map_or(is_open[next], |offered| ops.and(offered, is_open[next]))
        };
        let ways: Vec<_> = node.next.iter().map(way).collect();
        let open = if ways.is_empty() { ops.bit(true) } else { ops.any(&ways) };
        is_open.push(open);
        if let Some(matched) = *matched {
            let (had, kept) = by_state.entry(node.state).or_default();
            had.push(matched);
            kept.push(ops.and(matched, open));
        }
    }
    let lost_all = |(had, kept): (Vec<_>, Vec<_>)| {
        let (had, kept) = (ops.any(&had), ops.any(&kept));
        ops.without(had, kept)
    };
    let lost: Vec<_> = by_state.into_values().map(lost_all).collect();
    ops.any(&lost)
}
