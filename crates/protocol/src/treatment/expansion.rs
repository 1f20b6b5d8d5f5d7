//! Spells out a winning plan, by walking the graph as its secret number directs.

use std::collections::BTreeMap;

use super::plans::{Node, PlanGraph};
use super::ranking::KeyLayout;
use crate::Ops;

/// The plan's row of the result, all blanks if it is unmatched or barred. Adds to `uses`, for each card that
/// the plan could use, bits that say whether it does.
pub(super) fn row<O: Ops>(
    ops: &mut O,
    graph: &PlanGraph,
    layout: &KeyLayout,
    key: &O::Word,
    uses: &mut [Vec<O::Bit>],
) -> Vec<O::Word> {
    let zero = ops.word(0);
    let (unmatched, rest) = ops.split(key, layout.barred);
    let (weight, rest) = ops.split(&rest, layout.weight);
    let (_, number) = ops.split(&rest, layout.steps);
    let is_matched = ops.equal(&unmatched, &zero);

    let mut row = Vec::new();
    // The nodes that the walk could have reached by now. At most one of their bits is set.
    let mut at = BTreeMap::from([(graph.nodes.len() - 1, is_matched)]);
    let mut passed = zero.clone();
    // A walk takes an edge at most once, so one bit serves for all the times it could.
    let mut edges_taken = BTreeMap::new();
    for _ in 0..=graph.root().longest {
        let here: Vec<_> = at.iter().map(|(&node, &bit)| (&graph.nodes[node], bit)).collect();
        let branches = branches(ops, &here, &number, &passed);
        let (mut cards, mut offsets) = (Vec::new(), Vec::new());
        for (node, is_here) in std::mem::take(&mut at) {
            let edges = &graph.nodes[node].edges;
            for (edge, &branch) in edges.iter().zip(&branches) {
                let taken = if edges.len() == 1 { is_here } else { ops.and(is_here, branch) };
                cards.push((taken, edge.card as u128 + 1));
                offsets.push((taken, edge.offset));
                include(ops, &mut at, edge.to, taken);
                include(ops, &mut edges_taken, (edge.card, node), taken);
            }
        }
        row.push(ops.pick(&cards));
        let offset = ops.pick(&offsets);
        passed = ops.add(&passed, &offset);
    }
    edges_taken.into_iter().for_each(|((card, _), taken)| uses[card].push(taken));
    row.insert(1, ops.select(is_matched, &weight, &zero));
    row
}

/// For each place among a node's edges, whether the walk leaves its node by the edge in that place.
fn branches<O: Ops>(
    ops: &mut O,
    here: &[(&Node, O::Bit)],
    number: &O::Word,
    passed: &O::Word,
) -> Vec<O::Bit> {
    let most = here.iter().map(|(node, _)| node.edges.len()).max().unwrap_or(0);
    let mut this_or_later = ops.bit(true);
    let mut branches = Vec::new();
    for place in 1..most {
        let offset = |node: &Node| node.edges.get(place).map_or(node.count, |edge| edge.offset);
        let offsets: Vec<_> = here.iter().map(|&(node, bit)| (bit, offset(node))).collect();
        let offset = ops.pick(&offsets);
        let first_number = ops.add(passed, &offset);
        let later = ops.at_least(number, &first_number);
        branches.push(ops.without(this_or_later, later));
        this_or_later = later;
    }
    branches.push(this_or_later);
    branches
}

fn include<O: Ops, K: Ord>(ops: &mut O, bits: &mut BTreeMap<K, O::Bit>, key: K, bit: O::Bit) {
    bits.entry(key).and_modify(|other| *other = ops.either(*other, bit)).or_insert(bit);
}
