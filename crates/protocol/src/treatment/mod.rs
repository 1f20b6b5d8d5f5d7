//! The best treatment plans for a patient's reports, and format 2's scores and alerts.
//!
//! The paper works path by path. Here each step runs once on the graph that spells all paths, so
//! the cost follows the size of the pathway and not its number of paths.

mod alerts;
mod calendar;
mod cases;
mod fitting;
mod matching;
mod offers;
mod ranking;
mod scores;

use pmed_model::v2::{Layout, PathSet, PathwayShape, RulesShape};

use self::calendar::Calendar;
use self::cases::Facts;
use self::fitting::Fits;
use self::ranking::Ways;
use crate::{Ops, Source};

type Rows<O> = Vec<Vec<<O as Ops>::Word>>;

pub(crate) fn run<O: Ops>(
    ops: &mut O,
    shape: &PathwayShape,
    rules: Option<&RulesShape>,
    paths: &PathSet,
    days: usize,
    top: usize,
) -> Rows<O> {
    let (layout, (slots, _)) = (Layout::of(shape, rules), Layout::days(shape, rules, days));
    let pathway = Pathway { shape, paths, layout: &layout };
    let mut days: Vec<_> = slots.iter().map(|day| Facts::read(ops, day, shape.findings)).collect();
    if rules.is_none() {
        let matched =
            matching::earliest_matches(ops, shape, paths, Fits::new(&layout, &days), None);
        return pathway.plans(ops, &matched, &vec![None; shape.transitions.len()], top, &[]);
    }

    let calendar = Calendar::read(ops, &slots);
    let scores = scores::tally(ops, &layout.scores, &days, &calendar);
    let (raised, alerts): (Vec<_>, _) =
        alerts::raise(ops, &layout.alerts, &slots, &days, &scores, &calendar).into_iter().unzip();
    for (day, facts) in days.iter_mut().enumerate() {
        facts.sides.extend(scores.iter().map(|score| score.sides(ops, day)));
    }
    let mut fits = Fits::new(&layout, &days);
    let begins = matching::longest_run(ops, shape, paths, &mut fits, &calendar.is_reported);
    let matched = matching::earliest_matches(ops, shape, paths, fits, Some(&begins));
    let offered = offers::offered(ops, &layout.steps, &days);
    let withheld = offers::withheld(ops, paths, &offered, &matched);

    let further_cards: Vec<_> = scores.iter().map(|score| score.is_shown).chain(raised).collect();
    let mut rows = pathway.plans(ops, &matched, &offered, top, &further_cards);
    let days_used: Vec<_> = begins.into_iter().rev().zip(1..).collect();
    rows.push(scores.iter().flat_map(|score| score.result(ops)).collect());
    rows.push(alerts);
    rows.push(vec![ops.pick(&days_used), ops.pick(&[(withheld, 1)])]);
    rows
}

struct Pathway<'a> {
    shape: &'a PathwayShape,
    paths: &'a PathSet,
    layout: &'a Layout,
}

impl Pathway<'_> {
    /// A row for each plan, then the row of keys. `further_cards` says which are used of those
    /// that follow the graph's.
    fn plans<O: Ops>(
        &self,
        ops: &mut O,
        matched: &[Option<O::Bit>],
        offered: &[Option<O::Bit>],
        top: usize,
        further_cards: &[O::Bit],
    ) -> Rows<O> {
        let weights: Vec<_> =
            self.layout.weights.iter().map(|&slot| ops.input(Source::Model, slot)).collect();
        let mut uses = vec![Vec::new(); self.shape.cards()];
        uses.extend(further_cards.iter().map(|&used| vec![used]));
        let ways = Ways::new(ops, self.shape, self.paths, matched, &weights, offered);
        let mut rows = ranking::best(ops, &ways, matched, top, &mut uses);

        let blank = ops.word(0);
        let key = |(&slot, uses): (&usize, Vec<O::Bit>)| {
            if uses.is_empty() {
                return blank.clone();
            }
            let (used, key) = (ops.any(&uses), ops.input(Source::Model, slot));
            ops.select(used, &key, &blank)
        };
        rows.push(self.layout.card_keys.iter().zip(uses).map(key).collect());
        rows
    }
}
