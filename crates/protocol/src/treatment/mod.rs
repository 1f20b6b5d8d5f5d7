//! The best treatment plans for a patient's reports.
//!
//! The paper works path by path. Here each step runs once on the graph that spells all paths, so
//! the cost follows the size of the pathway and not its number of paths.

mod expansion;
mod fitting;
mod matching;
mod plans;
mod ranking;

use pmed_model::{PathSet, PathwayShape};

use self::plans::PlanGraph;
use crate::{Ops, Source};

pub(crate) fn run<O: Ops>(
    ops: &mut O,
    shape: &PathwayShape,
    paths: &PathSet,
    days: usize,
    top: usize,
) -> Vec<Vec<O::Word>> {
    let first_weight =
        fitting::case_slots(shape) * shape.states.iter().map(|s| s.cases).sum::<usize>();
    let first_key = first_weight + shape.transitions.len();

    let matched = matching::earliest_matches(ops, shape, paths, days);
    let graph = PlanGraph::new(shape, paths, |node| matched[node].is_some());
    let weights: Vec<_> =
        (first_weight..first_key).map(|slot| ops.input(Source::Model, slot)).collect();
    let winners = ranking::best(ops, &graph, &weights, &matched, top);

    let mut uses = vec![Vec::new(); shape.cards()];
    let mut rows: Vec<_> =
        winners.iter().map(|key| expansion::row(ops, &graph, key, &mut uses)).collect();
    let blank = ops.word(0);
    rows.resize(top, vec![blank.clone(); 2 + graph.root().longest]);

    let key = |(slot, uses): (usize, Vec<O::Bit>)| {
        if uses.is_empty() {
            return blank.clone();
        }
        let (used, key) = (ops.any(&uses), ops.input(Source::Model, slot));
        ops.select(used, &key, &blank)
    };
    rows.push((first_key..).zip(uses).map(key).collect());
    rows
}
