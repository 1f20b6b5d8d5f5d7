//! The best way from each node of the path set to an end, and following it.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use pmed_model::{PathNode, PathSet, PathwayShape, limits};

use super::tournament::{Bracket, Entry, least};
use crate::Ops;
use crate::ops::bit_length;

/// A cost is one number. From the top: steps that are not offered, weight, and length.
pub(in crate::treatment) struct Ways<'a, O: Ops> {
    pub(super) shape: &'a PathwayShape,
    pub(super) nodes: &'a [PathNode],
    /// The most steps that a plan can have.
    pub(super) longest: usize,
    /// Where those two fields begin.
    pub(super) weight_at: usize,
    pub(super) barred_at: usize,
    /// By transition.
    pub(super) step_costs: Vec<O::Word>,
    /// By node; None for one that no plan passes.
    best: Vec<Option<Best<O>>>,
}

struct Best<O: Ops> {
    cost: O::Word,
    /// Which of the node's steps it begins with.
    first_step: Bracket<O::Bit>,
}

/// A secret set of nodes, all of one state.
pub(super) type Nodes<B> = BTreeMap<usize, B>;

/// For each step of a way, the transitions that it could be, with whether it is.
pub(super) type Steps<B> = Vec<Vec<(usize, B)>>;

impl<'a, O: Ops> Ways<'a, O> {
    pub(in crate::treatment) fn new(
        ops: &mut O,
        shape: &'a PathwayShape,
        paths: &'a PathSet,
        matched: &[Option<O::Bit>],
        weights: &[O::Word],
        offered: &[Option<O::Bit>],
    ) -> Self {
        let nodes = paths.nodes();
        // The most steps that a plan can have taken on reaching each node.
        let mut depths: Vec<_> = matched.iter().map(|matched| matched.map(|_| 0)).collect();
        for (index, node) in nodes.iter().enumerate().rev() {
            let onward = depths[index].map(|depth| depth + 1);
            node.next.iter().for_each(|&(_, next)| depths[next] = depths[next].max(onward));
        }
        let longest = depths.iter().flatten().copied().max().unwrap_or(0);
        let weight_at = bit_length(longest as u128);
        let barred_at = weight_at + bit_length(longest as u128 * u128::from(limits::WEIGHT));

        let one = ops.word(1);
        let step_cost = |(weight, offered): (&O::Word, &Option<O::Bit>)| {
            let cost = ops.join(weight, &one, weight_at.max(1));
            let Some(offered) = *offered else { return cost };
            let barred = ops.not(offered);
            let flag = ops.pick(&[(barred, 1)]);
            ops.join(&flag, &cost, barred_at)
        };
        let step_costs = weights.iter().zip(offered).map(step_cost).collect();
        let best = Vec::with_capacity(nodes.len());
        let mut ways = Self { shape, nodes, longest, weight_at, barred_at, step_costs, best };

        let mut sums = HashMap::new();
        for (node, depth) in nodes.iter().zip(depths) {
            let best = depth.map(|_| ways.choose(ops, node, &mut sums));
            ways.best.push(best);
        }
        ways
    }

    fn choose(
        &self,
        ops: &mut O,
        node: &PathNode,
        sums: &mut HashMap<(usize, usize), O::Word>,
    ) -> Best<O> {
        if node.next.is_empty() {
            return Best { cost: ops.word(0), first_step: Bracket::Bye };
        }
        let entry = |&(step, next): &(usize, usize)| {
            let sum = || ops.add(&self.step_costs[step], self.cost(next));
            let key = vec![sums.entry((step, next)).or_insert_with(sum).clone()];
            Entry { is_open: ops.bit(true), key }
        };
        let entries = node.next.iter().map(entry).collect();
        let (mut winner, first_step) = least(ops, entries);
        Best { cost: winner.key.remove(0), first_step }
    }

    fn best(&self, node: usize) -> &Best<O> {
        self.best[node].as_ref().expect("a plan passes all that follows its nodes")
    }

    pub(super) fn cost(&self, node: usize) -> &O::Word {
        &self.best(node).cost
    }

    /// The best way from any of these nodes, whose costs are equal.
    pub(super) fn follow(&self, ops: &mut O, mut at: Nodes<O::Bit>) -> Steps<O::Bit> {
        // Leaving out a loop would make it better, so it enters no state twice.
        let states: BTreeSet<_> = self.nodes.iter().map(|node| node.state).collect();
        let mut steps = Vec::new();
        for _ in 0..self.longest.min(states.len() - 1) {
            let mut by_state = BTreeMap::<usize, Nodes<O::Bit>>::new();
            for (node, is_here) in std::mem::take(&mut at) {
                by_state.entry(self.nodes[node].state).or_default().insert(node, is_here);
            }
            let take = |here| self.take_step(ops, &here, &mut at);
            steps.push(by_state.into_values().flat_map(take).collect());
        }
        steps
    }

    /// Takes the earliest transition with which any of these nodes' best ways begins.
    fn take_step(
        &self,
        ops: &mut O,
        here: &Nodes<O::Bit>,
        reached: &mut Nodes<O::Bit>,
    ) -> Vec<(usize, O::Bit)> {
        let mut wishes = BTreeMap::<usize, BTreeMap<usize, Vec<O::Bit>>>::new();
        for (&node, &is_here) in here {
            let firsts = self.best(node).first_step.winners(ops, is_here);
            for (&(step, next), first) in self.nodes[node].next.iter().zip(firsts) {
                wishes.entry(step).or_default().entry(next).or_default().push(first);
            }
        }
        let mut none_yet = ops.bit(true);
        let take = |(step, targets): (usize, BTreeMap<usize, Vec<O::Bit>>)| {
            let mut arrivals = Vec::new();
            for (next, wishes) in targets {
                let is_wished = ops.any(&wishes);
                let arrives = ops.and(none_yet, is_wished);
                include(ops, reached, next, arrives);
                arrivals.push(arrives);
            }
            let is_taken = ops.any(&arrivals);
            // A lone node has no rival.
            if here.len() > 1 {
                none_yet = ops.without(none_yet, is_taken);
            }
            (step, is_taken)
        };
        wishes.into_iter().map(take).collect()
    }
}

/// Adds a bit to one that cannot be set at the same time.
pub(super) fn include<O: Ops>(
    ops: &mut O,
    bits: &mut BTreeMap<usize, O::Bit>,
    key: usize,
    bit: O::Bit,
) {
    bits.entry(key).and_modify(|other| *other = ops.either(*other, bit)).or_insert(bit);
}
