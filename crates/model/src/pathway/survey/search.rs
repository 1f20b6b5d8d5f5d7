//! Finding one day on which a condition holds, within a limit on work.

use std::cmp::Reverse;

use super::axis::{MISSING, Source, furthest};
use super::estimate::{NoValue, totals};
use super::logic::{Condition, Cut, Interval, Truth};
use super::space::Space;

/// What one term of a formula costs, in conditions judged. Fractions grow with every term.
const fn work_of_a_term(terms: usize) -> usize {
    100 + 20 * terms
}

pub(super) struct Search<'a> {
    pub(super) space: Space<'a>,
    /// Every day that can be.
    everything: Region,
    limit: usize,
}

/// The search reached its limit, so there may be more to find.
pub(super) struct Unfinished;

#[derive(Clone)]
struct Region {
    intervals: Vec<Interval>,
    /// For a formula or a score that some readings here put outside its interval: where to cut.
    doubts: Vec<Option<Cut>>,
}

impl<'a> Search<'a> {
    pub(super) fn new(space: Space<'a>) -> Self {
        let everything = Region { intervals: space.whole(), doubts: vec![None; space.axes.len()] };
        let mut search = Self { space, everything: everything.clone(), limit: 0 };
        search.everything = search.narrowed(everything, None).expect("every day has some values");
        search
    }

    pub(super) fn everything(&self) -> &[Interval] {
        &self.everything.intervals
    }

    /// Allows so much more work, less what the last step overran.
    pub(super) fn allow(&mut self, work: usize) {
        self.limit = self.space.logic.work.min(self.limit) + work;
    }

    fn is_spent(&self) -> bool {
        self.space.logic.work > self.limit
    }

    /// A day, as one position on each axis.
    pub(super) fn find(&mut self, goal: Condition) -> Result<Option<Vec<Interval>>, Unfinished> {
        let mut pending = vec![self.everything.clone()];
        while let Some(region) = pending.pop() {
            if self.is_spent() {
                return Err(Unfinished);
            }
            self.space.logic.work += region.intervals.len();
            let cut = match self.space.logic.truth(goal, &region.intervals) {
                Truth::Known(false) => continue,
                Truth::Open([to_fail, _]) => to_fail.first,
                Truth::Known(true) => match region.doubts.iter().flatten().next() {
                    Some(&cut) => cut,
                    None => return Ok(Some(self.middle(region))),
                },
            };
            // Ordinary values make the better example, so they are taken up first.
            let centre = self.space.axes[cut.axis].last.div_ceil(2);
            let mut halves = cut.halves(region.intervals[cut.axis]);
            if centre <= cut.after {
                halves.reverse();
            }
            for half in halves {
                let mut part = region.clone();
                part.intervals[cut.axis] = half;
                pending.extend(self.narrowed(part, Some(cut.axis)));
            }
        }
        Ok(None)
    }

    /// Grows a day into a region where `condition` holds throughout.
    pub(super) fn widen(&mut self, condition: Condition, day: &[Interval]) -> Vec<Interval> {
        let mut region = day.to_vec();
        let everything = self.everything.intervals.clone();
        let mut try_out = |region: &mut [Interval], axis: usize, wider: Interval| {
            let before = std::mem::replace(&mut region[axis], wider);
            let holds = !self.is_spent() && self.space.logic.holds(condition, region);
            if !holds {
                region[axis] = before;
            }
            holds
        };
        let axes = (0..day.len()).filter(|&axis| !try_out(&mut region, axis, everything[axis]));
        for axis in axes.collect::<Vec<_>>() {
            let ((at, _), (least, most)) = (day[axis], everything[axis]);
            let first = furthest(at, least, |first| try_out(&mut region, axis, (first, at)));
            furthest(at, most, |last| try_out(&mut region, axis, (first, last)));
        }
        region
    }

    fn middle(&mut self, mut region: Region) -> Vec<Interval> {
        for (axis, (first, last)) in self.space.axes.iter().zip(&mut region.intervals) {
            if axis.is_given() {
                *first = first.midpoint(*last);
                *last = *first;
            }
        }
        self.narrowed(region, None).expect("the region has no doubts").intervals
    }

    /// Holds formulas and scores to what their inputs allow, after a change to one axis or to any.
    fn narrowed(&mut self, mut region: Region, changed: Option<usize>) -> Option<Region> {
        let mut changed = changed.map(|axis| vec![axis]);
        for index in 0..region.intervals.len() {
            let axis = &self.space.axes[index];
            let is_touched = changed.as_ref().is_none_or(|changed| {
                changed.iter().any(|other| *other == index || axis.inputs.contains(other))
            });
            if axis.is_given() || !is_touched {
                continue;
            }
            let (possible, allowed) = self.estimate(index, &region.intervals)?;
            if allowed != region.intervals[index] {
                region.intervals[index] = allowed;
                changed.iter_mut().for_each(|changed| changed.push(index));
            }
            region.doubts[index] =
                (allowed != possible).then(|| self.cut(index, &region.intervals));
        }
        Some(region)
    }

    /// What an axis can come to, and the part of that which is in the region.
    fn estimate(&mut self, index: usize, region: &[Interval]) -> Option<(Interval, Interval)> {
        let (axis, (first, last)) = (&self.space.axes[index], region[index]);
        match &axis.source {
            Source::Formula(measurement, formula) => {
                let terms = formula.terms().len();
                self.space.logic.work += terms * work_of_a_term(terms);
                let estimator = self.space.estimator(region);
                let position = |end| measurement.slot(measurement.steps(measurement.settle(&end)));
                let possible @ (low, high) = match estimator.formula(formula) {
                    Ok(linear) => estimator.ends(&linear).map(|end| position(end) as u32).into(),
                    Err(NoValue::Missing) => (MISSING, MISSING),
                    Err(NoValue::PerhapsMissing) => axis.whole(),
                };
                (low <= last && first <= high)
                    .then_some((possible, (low.max(first), high.min(last))))
            }
            Source::Score(groups) => {
                let totals = totals(&mut self.space.logic, groups, region);
                let positions = totals.iter().map(|total| total + 1);
                let allowed = positions.clone().filter(|at| (first..=last).contains(at));
                ends(positions).zip(ends(allowed))
            }
            _ => Some((region[index], region[index])),
        }
    }

    /// A cut that brings a formula or a score nearer to having one value.
    fn cut(&mut self, index: usize, region: &[Interval]) -> Cut {
        let Space { axes, logic, .. } = &mut self.space;
        let cut = if let Source::Score(groups) = &axes[index].source {
            groups.iter().flatten().find_map(|item| match logic.truth(item.when, region) {
                Truth::Open([way, _]) => Some(way.first),
                Truth::Known(_) => None,
            })
        } else {
            let given = axes[index].inputs.iter().copied().filter(|&axis| axes[axis].is_given());
            let widest = given.min_by_key(|&axis| Reverse(region[axis].1 - region[axis].0));
            widest.map(|axis| Cut { axis, after: region[axis].0.midpoint(region[axis].1) })
        };
        cut.expect("what has several values has an input with several")
    }
}

fn ends(mut rising: impl DoubleEndedIterator<Item = u32>) -> Option<Interval> {
    let first = rising.next()?;
    Some((first, rising.next_back().unwrap_or(first)))
}
