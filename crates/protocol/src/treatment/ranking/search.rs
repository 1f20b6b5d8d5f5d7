//! The paper's BPS-k: takes the best open detour, again and again.

use std::collections::BTreeMap;

use super::detours::{Detour, Tail};
use super::row;
use super::tournament::{Bracket, Entry, least};
use super::ways::{Nodes, Ways, include};
use crate::Ops;
use crate::ops::bit_length;

/// A plan that was given, with the ways to leave it. The first is the empty plan.
struct Parent<O: Ops> {
    cards: Vec<O::Word>,
    /// How many of those come before its tail's steps.
    head: O::Word,
    /// For each earlier parent, where this plan left it, or 0 if it does not descend from it.
    /// These order plans of equal cost as their cards would.
    lineage: Vec<O::Word>,
    detours: Vec<Detour<O>>,
}

impl<O: Ops> Parent<O> {
    /// Its best detour, keyed by cost, lineage among `parents`, and the cards that it keeps.
    fn champion(&self, ops: &mut O, parents: usize, cards: usize) -> (Entry<O>, Bracket<O::Bit>) {
        let entry = |detour: &Detour<O>| {
            let key = [&detour.cost].into_iter().chain(&detour.place).cloned().collect();
            Entry { is_open: detour.is_open, key }
        };
        let (Entry { is_open, mut key }, bracket) =
            least(ops, self.detours.iter().map(entry).collect());
        key.resize(3, ops.word(0));
        let won = bracket.winners(ops, is_open).into_iter().zip(&self.detours);
        let card = ops.pick(&Vec::from_iter(won.map(|(won, detour)| (won, detour.card as u128))));
        let (leaves, kept) =
            (ops.join(&key[1], &card, bit_length(cards as u128)), ops.add(&self.head, &key[2]));
        key.truncate(1);
        key.extend(self.lineage.iter().cloned().chain([leaves]));
        key.resize(1 + parents, ops.word(0));
        key.push(kept);
        (Entry { is_open, key }, bracket)
    }
}

/// A row for each of the `top` best plans, all blanks if there is none or it is barred. Adds to
/// `uses`, for each card, bits that say whether a row has it.
pub(in crate::treatment) fn best<O: Ops>(
    ops: &mut O,
    ways: &Ways<'_, O>,
    matched: &[Option<O::Bit>],
    top: usize,
    uses: &mut [Vec<O::Bit>],
) -> Vec<Vec<O::Word>> {
    let blank = ops.word(0);
    let mut parents = vec![Parent {
        cards: vec![blank.clone(); 1 + ways.longest],
        head: blank.clone(),
        lineage: Vec::new(),
        detours: Detour::beginnings(ops, ways, matched),
    }];
    let mut rows = Vec::new();
    while rows.len() < top && !parents[0].detours.is_empty() {
        let (mut plan, tail) = next_plan(ops, ways, &mut parents, uses);
        let mut row = plan.cards.clone();
        row.insert(1, ops.split(&tail.cost, ways.weight_at).0);
        rows.push(row);
        if rows.len() < top {
            plan.detours = tail.detours(ops, ways);
            parents.extend((!plan.detours.is_empty()).then_some(plan));
        }
    }
    rows.resize(top, vec![blank; 2 + ways.longest]);
    rows
}

fn next_plan<O: Ops>(
    ops: &mut O,
    ways: &Ways<'_, O>,
    parents: &mut [Parent<O>],
    uses: &mut [Vec<O::Bit>],
) -> (Parent<O>, Tail<O>) {
    let champion = |parent: &Parent<O>| parent.champion(ops, parents.len(), ways.shape.cards());
    let (champions, brackets): (Vec<_>, Vec<_>) = parents.iter().map(champion).unzip();
    let (Entry { is_open, key }, among_parents) = least(ops, champions);
    let [cost, lineage @ .., kept] = key.as_slice() else { unreachable!("a champion has both") };
    let (zero, one, barred) = (ops.word(0), ops.word(1), ops.word(1 << ways.barred_at));
    let is_offered = ops.less(cost, &barred);
    let is_found = ops.and(is_open, is_offered);

    let (mut begins, mut best_nodes) = (Nodes::new(), Nodes::new());
    let (mut firsts, mut earlier) = (BTreeMap::new(), vec![zero.clone(); 1 + ways.longest]);
    let chosen = among_parents.winners(ops, is_found);
    for ((parent, bracket), is_chosen) in parents.iter_mut().zip(brackets).zip(chosen) {
        for (detour, won) in parent.detours.iter_mut().zip(bracket.winners(ops, is_chosen)) {
            detour.is_open = ops.without(detour.is_open, won);
            include(ops, &mut firsts, detour.card, won);
            for target in &detour.targets {
                let (reached, best) =
                    (ops.and(won, target.is_reached), ops.and(won, target.is_best));
                include(ops, &mut begins, target.node, reached);
                include(ops, &mut best_nodes, target.node, best);
            }
        }
        for (card, its) in earlier.iter_mut().zip(&parent.cards) {
            *card = ops.select(is_chosen, its, card);
        }
    }

    let (steps, mut taken) = (ways.follow(ops, best_nodes), BTreeMap::new());
    steps.iter().flatten().for_each(|&(step, is_taken)| include(ops, &mut taken, step, is_taken));
    let card = |(&step, &bit): (&usize, &O::Bit)| (ways.shape.transition_card(step), bit);
    // The cards that it keeps are in its parent's row already.
    firsts
        .clone()
        .into_iter()
        .chain(taken.iter().map(card))
        .for_each(|(card, bit)| uses[card].push(bit));

    let mut fresh = vec![Vec::from_iter(firsts)];
    fresh.extend(
        steps.iter().map(|step| step.iter().map(|(step, bit)| card((step, bit))).collect()),
    );
    let cards = row::splice(ops, &earlier, kept, &fresh);
    let plan =
        Parent { cards, head: ops.add(kept, &one), lineage: lineage.to_vec(), detours: Vec::new() };
    (plan, Tail { cost: ops.select(is_found, cost, &zero), begins, steps, taken })
}
