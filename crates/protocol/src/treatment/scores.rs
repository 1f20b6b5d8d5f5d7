//! A score's value on each day, and whether it is complete.

use pmed_model::v2::{SCORE_TOP, ScoreSlots};

use super::calendar::Calendar;
use super::cases::{Cases, Facts, Sides, read_mask};
use crate::{Ops, Source};

pub(super) struct Score<O: Ops> {
    /// By day.
    values: Vec<O::Word>,
    complete: Vec<O::Bit>,
    is_one_day: O::Bit,
    pub(super) is_shown: O::Bit,
}

/// Works out every score. `days` hold the measurements alone.
pub(super) fn tally<O: Ops>(
    ops: &mut O,
    scores: &[ScoreSlots],
    days: &[Facts<O>],
    calendar: &Calendar<O>,
) -> Vec<Score<O>> {
    if scores.is_empty() {
        return Vec::new();
    }
    let zero = ops.word(0);
    let missing: Vec<Vec<_>> = (days.iter())
        .map(|day| day.sides.iter().map(|(value, _)| ops.equal(value, &zero)).collect())
        .collect();
    scores.iter().map(|slots| Score::new(ops, slots, days, &missing, calendar)).collect()
}

impl<O: Ops> Score<O> {
    fn new(
        ops: &mut O,
        slots: &ScoreSlots,
        days: &[Facts<O>],
        missing: &[Vec<O::Bit>],
        calendar: &Calendar<O>,
    ) -> Self {
        let (zero, one) = (ops.word(0), ops.word(1));
        let span = ops.input(Source::Model, slots.days);
        let min_days = ops.input(Source::Model, slots.min_days);
        let needs = read_mask(ops, Source::Model, slots.needs, days[0].sides.len());
        let points = points(ops, slots, days);
        let mut is_full = |missing: &Vec<O::Bit>| {
            let lacks: Vec<_> = needs.iter().zip(missing).map(|(&n, &m)| ops.and(n, m)).collect();
            let lacks_any = ops.any(&lacks);
            ops.not(lacks_any)
        };
        let full: Vec<_> = missing.iter().map(&mut is_full).collect();

        let (mut values, mut complete) = (Vec::new(), Vec::new());
        for day in 0..days.len() {
            let too_old = ops.add(&calendar.ages[day], &span);
            let (mut sum, mut full_days) = (points[day].clone(), one.clone());
            for earlier in 0..day {
                let is_recent = ops.less(&calendar.ages[earlier], &too_old);
                let counts = ops.and(is_recent, calendar.is_reported[earlier]);
                let added = ops.select(counts, &points[earlier], &zero);
                sum = ops.add(&sum, &added);
                let counts_as_full = ops.and(counts, full[earlier]);
                let added = ops.pick(&[(counts_as_full, 1)]);
                full_days = ops.add(&full_days, &added);
            }
            let has_enough = ops.at_least(&full_days, &min_days);
            values.push(sum);
            complete.push(ops.and(full[day], has_enough));
        }
        let is_shown = read_mask(ops, Source::Model, Some(slots.show), 1)[0];
        Self { values, complete, is_one_day: ops.equal(&span, &one), is_shown }
    }

    /// For a state or a step: an incomplete score passes no upper bound.
    pub(super) fn sides(&self, ops: &mut O, day: usize) -> Sides<O> {
        self.capped_if(ops, day, self.complete[day])
    }

    /// For an alert: only a sum that may be cut short passes no upper bound.
    pub(super) fn alert_sides(&self, ops: &mut O, day: usize) -> Sides<O> {
        let is_whole = if day + 1 == self.values.len() { ops.bit(true) } else { self.is_one_day };
        self.capped_if(ops, day, is_whole)
    }

    fn capped_if(&self, ops: &mut O, day: usize, is_capped: O::Bit) -> Sides<O> {
        let (value, top) = (&self.values[day], ops.word(SCORE_TOP));
        (value.clone(), Some(ops.select(is_capped, value, &top)))
    }

    /// Its part of the result, all blanks unless it is shown.
    pub(super) fn result(&self, ops: &mut O) -> [O::Word; 3] {
        let (newest, zero) = (self.values.len() - 1, ops.word(0));
        let complete = ops.and(self.is_shown, self.complete[newest]);
        [
            ops.pick(&[(self.is_shown, 1)]),
            ops.select(self.is_shown, &self.values[newest], &zero),
            ops.pick(&[(complete, 1)]),
        ]
    }
}

/// Each day's own points.
fn points<O: Ops>(ops: &mut O, slots: &ScoreSlots, days: &[Facts<O>]) -> Vec<O::Word> {
    let zero = ops.word(0);
    let mut sums = vec![zero.clone(); days.len()];
    for (points, cases) in &slots.items {
        let points = ops.input(Source::Model, *points);
        let cases = Cases::read(ops, cases, days[0].findings.len());
        for (sum, day) in sums.iter_mut().zip(days) {
            let holds = cases.hold(ops, day);
            let added = ops.select(holds, &points, &zero);
            *sum = ops.add(sum, &added);
        }
    }
    sums
}
