//! The second half of the paper's TPW, which sums weights, with its SMin_n and BPS-k.
//!
//! The best plans through a node go on with the best plans from the next, so each node keeps a
//! sorted list of its few best and no other plan is ever weighed.

use pmed_model::limits;

use super::plans::{Edge, PlanGraph};
use crate::Ops;
use crate::ops::bit_length;

/// Where each field of a plan's key begins. From the top: "unmatched", the steps that are not
/// offered, weight, steps, number. So comparing two keys ranks two plans, and no two keys are equal.
pub(super) struct KeyLayout {
    pub(super) steps: usize,
    pub(super) weight: usize,
    pub(super) barred: usize,
    unmatched: usize,
}

impl KeyLayout {
    pub(super) fn of(graph: &PlanGraph, can_bar: bool) -> Self {
        let longest = graph.root().longest as u128;
        let steps = bit_length(graph.root().count - 1);
        let weight = steps + bit_length(longest);
        let barred = weight + bit_length(longest * u128::from(limits::WEIGHT));
        let unmatched = barred + if can_bar { bit_length(longest) } else { 0 };
        Self { steps, weight, barred, unmatched }
    }
}

/// BPS-k: the keys of the `top` best plans, best first. Fewer if the pathway has fewer.
pub(super) fn best<O: Ops>(
    ops: &mut O,
    graph: &PlanGraph,
    layout: &KeyLayout,
    weights: &[O::Word],
    offered: &[Option<O::Bit>],
    matched: &[Option<O::Bit>],
    top: usize,
) -> Vec<O::Word> {
    if graph.root().edges.is_empty() {
        return Vec::new();
    }
    let extend = |ops: &mut O, edge: &Edge, onward: &[O::Word]| {
        let mut cost =
            ops.word(u128::from(edge.transition.is_some()) << layout.steps | edge.offset);
        if let Some(transition) = edge.transition {
            cost = ops.join(&weights[transition], &cost, layout.weight);
            if let Some(offered) = offered[transition] {
                let barred = ops.not(offered);
                let flag = ops.pick(&[(barred, 1)]);
                cost = ops.join(&flag, &cost, layout.barred);
            }
        }
        let mut keys: Vec<_> = onward.iter().map(|key| ops.add(key, &cost)).collect();
        if !edge.needs.is_empty() {
            let matches: Vec<_> = edge.needs.iter().filter_map(|&node| matched[node]).collect();
            let is_matched = ops.any(&matches);
            let unmatched = ops.not(is_matched);
            let flag = ops.pick(&[(unmatched, 1)]);
            keys.iter_mut().for_each(|key| *key = ops.join(&flag, key, layout.unmatched));
        }
        keys
    };

    let mut readers = count_readers(graph);
    let mut lists: Vec<Vec<O::Word>> = Vec::with_capacity(graph.nodes.len());
    for (index, node) in graph.nodes.iter().enumerate() {
        let mut candidates = Vec::new();
        for edge in node.edges.iter().filter(|_| readers[index] > 0).collect::<Vec<_>>() {
            candidates.push(extend(ops, edge, &lists[edge.to]));
            readers[edge.to] -= 1;
            if readers[edge.to] == 0 {
                lists[edge.to] = Vec::new();
            }
        }
        let ends = node.edges.is_empty();
        lists.push(if ends { vec![ops.word(0)] } else { tournament(ops, &candidates, top) });
    }
    lists.pop().unwrap_or_default()
}

/// How many edges that a plan can take lead to each node.
fn count_readers(graph: &PlanGraph) -> Vec<usize> {
    let mut readers = vec![0; graph.nodes.len()];
    readers[graph.nodes.len() - 1] = 1;
    for (index, node) in graph.nodes.iter().enumerate().rev() {
        if readers[index] > 0 {
            node.edges.iter().for_each(|edge| readers[edge.to] += 1);
        }
    }
    readers
}

/// SMin_n, on sorted lists: the `top` least keys of them all.
fn tournament<O: Ops>(ops: &mut O, lists: &[Vec<O::Word>], top: usize) -> Vec<O::Word> {
    if lists.len() < 2 {
        return lists.concat();
    }
    let (left, right) = lists.split_at(lists.len() / 2);
    let (left, right) = (tournament(ops, left, top), tournament(ops, right, top));
    merge(ops, &left, &right, top)
}

/// Batcher's odd-even merge of two sorted lists, without the comparisons that only serve places
/// after the first `top`.
fn merge<O: Ops>(ops: &mut O, left: &[O::Word], right: &[O::Word], top: usize) -> Vec<O::Word> {
    let (left, right) = (&left[..left.len().min(top)], &right[..right.len().min(top)]);
    match (left, right) {
        ([], only) | (only, []) => only.to_vec(),
        ([left], [right]) if top == 1 => vec![ops.min(left, right)],
        ([left], [right]) => <[_; 2]>::from(ops.sort(left, right)).into(),
        _ => {
            let half = |list: &[O::Word], first| -> Vec<_> {
                list.iter().skip(first).step_by(2).cloned().collect()
            };
            let evens = merge(ops, &half(left, 0), &half(right, 0), top / 2 + 1);
            let odds = merge(ops, &half(left, 1), &half(right, 1), top / 2);
            let mut merged = evens[..1].to_vec();
            for index in 0..top / 2 {
                let (odd, even) = (odds.get(index..=index), evens.get(index + 1..=index + 1));
                let room = top - merged.len();
                merged.extend(merge(ops, odd.unwrap_or(&[]), even.unwrap_or(&[]), room));
            }
            merged
        }
    }
}
