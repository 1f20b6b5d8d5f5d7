//! The ways to leave a plan, each with the cost of the best plan that does.
//!
//! Several nodes of a state may spell the same plan. So a detour is named by a card, not by an edge,
//! and holds all the nodes that it leads to. No plan is then found twice.

use std::collections::BTreeMap;

use super::tournament::{Entry, least};
use super::ways::{Nodes, Steps, Ways, include};
use crate::Ops;

pub(super) struct Detour<O: Ops> {
    /// Of the transition that it takes, or of the state in which it begins a plan.
    pub(super) card: usize,
    /// Cleared once its plan is given.
    pub(super) is_open: O::Bit,
    pub(super) cost: O::Word,
    /// For a transition: its order among its plan's detours, and the steps of the way before it.
    pub(super) place: Vec<O::Word>,
    pub(super) targets: Vec<Target<O::Bit>>,
}

pub(super) struct Target<B> {
    pub(super) node: usize,
    pub(super) is_reached: B,
    /// Reached, and no other has a cheaper way on.
    pub(super) is_best: B,
}

/// A plan that has just been found, from its last detour on.
pub(super) struct Tail<O: Ops> {
    /// Of the whole plan.
    pub(super) cost: O::Word,
    pub(super) begins: Nodes<O::Bit>,
    pub(super) steps: Steps<O::Bit>,
    /// By transition, whether it is one of those steps.
    pub(super) taken: BTreeMap<usize, O::Bit>,
}

impl<O: Ops> Detour<O> {
    /// Its cost is as yet only that of the best way on from its nodes.
    fn to(ops: &mut O, ways: &Ways<'_, O>, card: usize, nodes: &Nodes<O::Bit>) -> Self {
        let entry = |(&node, &is_open)| Entry { is_open, key: vec![ways.cost(node).clone()] };
        let (Entry { is_open, mut key }, _) = least(ops, nodes.iter().map(entry).collect());
        let (cost, always) = (key.remove(0), ops.bit(true));
        let target = |(&node, &is_reached)| {
            if nodes.len() == 1 {
                return Target { node, is_reached: always, is_best: always };
            }
            let is_cheapest = ops.at_least(&cost, ways.cost(node));
            Target { node, is_reached, is_best: ops.and(is_reached, is_cheapest) }
        };
        let targets = nodes.iter().map(target).collect();
        Self { card, is_open, cost, place: Vec::new(), targets }
    }

    /// One for each state in which the reports can match.
    pub(super) fn beginnings(
        ops: &mut O,
        ways: &Ways<'_, O>,
        matched: &[Option<O::Bit>],
    ) -> Vec<Self> {
        let mut by_state = BTreeMap::<usize, Nodes<O::Bit>>::new();
        for (index, (node, matched)) in ways.nodes.iter().zip(matched).enumerate() {
            if let Some(matched) = *matched {
                by_state.entry(node.state).or_default().insert(index, matched);
            }
        }
        by_state.iter().map(|(&state, nodes)| Self::to(ops, ways, state, nodes)).collect()
    }
}

impl<O: Ops> Tail<O> {
    /// One for each transition out of a fork, in file order within the fork. A tail passes a state
    /// at most once, which is why that is enough.
    pub(super) fn detours(&self, ops: &mut O, ways: &Ways<'_, O>) -> Vec<Detour<O>> {
        let mut forks = BTreeMap::<usize, BTreeMap<usize, Nodes<O::Bit>>>::new();
        for (step, targets) in self.targets(ops, ways) {
            forks.entry(ways.shape.transitions[step].0).or_default().insert(step, targets);
        }
        forks.retain(|_, steps| steps.len() > 1);
        forks.values().flat_map(|steps| self.leave(ops, ways, steps)).collect()
    }

    /// For each transition, the nodes that it leads to from those that the tail passes.
    fn targets(&self, ops: &mut O, ways: &Ways<'_, O>) -> BTreeMap<usize, Nodes<O::Bit>> {
        let mut targets = BTreeMap::<usize, Nodes<O::Bit>>::new();
        let mut arrivals = vec![BTreeMap::<usize, Vec<O::Bit>>::new(); ways.nodes.len()];
        for (index, node) in ways.nodes.iter().enumerate().rev() {
            let mut passed = Nodes::from_iter(self.begins.get(&index).map(|&bit| (index, bit)));
            for (step, sources) in std::mem::take(&mut arrivals[index]) {
                let leads_here = ops.any(&sources);
                targets.entry(step).or_default().insert(index, leads_here);
                if let Some(&is_taken) = self.taken.get(&step) {
                    let arrives = ops.and(is_taken, leads_here);
                    include(ops, &mut passed, index, arrives);
                }
            }
            for &(step, next) in &node.next {
                if let Some(&is_passed) = passed.get(&index) {
                    arrivals[next].entry(step).or_default().push(is_passed);
                }
            }
        }
        targets
    }

    /// The detours at one fork.
    fn leave(
        &self,
        ops: &mut O,
        ways: &Ways<'_, O>,
        steps: &BTreeMap<usize, Nodes<O::Bit>>,
    ) -> Vec<Detour<O>> {
        let (never, mut remaining) = (ops.bit(false), ops.word(0));
        let mut detours = Vec::new();
        for (&step, nodes) in steps {
            let mut detour = Detour::to(ops, ways, ways.shape.transition_card(step), nodes);
            let is_taken = self.taken.get(&step).copied().unwrap_or(never);
            detour.cost = ops.add(&ways.step_costs[step], &detour.cost);
            detour.is_open = ops.without(detour.is_open, is_taken);
            remaining = ops.select(is_taken, &detour.cost, &remaining);
            detours.push((detour, is_taken));
        }
        let spent = ops.subtract(&self.cost, &remaining);

        // A detour by an earlier transition than the plan's comes before all that leave later, and
        // one by a later transition after them.
        let mut depths = Vec::new();
        for (depth, options) in (0..).zip(&self.steps) {
            let here = options.iter().filter(|(step, _)| steps.contains_key(step));
            depths.extend(here.map(|&(_, is_taken)| (is_taken, depth)));
        }
        let mirror = |&(bit, depth)| (bit, 2 * ways.longest as u128 - depth);
        let mirrored = ops.pick(&Vec::from_iter(depths.iter().map(mirror)));
        let (depth, mut is_later) = (ops.pick(&depths), never);
        let finish = |(detour, is_taken): (Detour<O>, O::Bit)| {
            let place = vec![ops.select(is_later, &mirrored, &depth), depth.clone()];
            is_later = ops.either(is_later, is_taken);
            Detour { cost: ops.add(&spent, &detour.cost), place, ..detour }
        };
        detours.into_iter().map(finish).collect()
    }
}
