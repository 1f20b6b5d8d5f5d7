//! What a formula or a score can come to over a region. It is exact on a single day, and may be
//! too wide elsewhere.

use std::collections::{BTreeMap, BTreeSet};

use super::axis::{Axis, MISSING, Points};
use super::logic::{Interval, Logic, Truth};
use crate::form::{Formula, Function, Term};
use crate::number::Exact;

/// A multiple of each axis, plus something from `low` to `high`. Keeping the multiples apart lets
/// `weight - min(weight, 4)` come to 0 for all weights at once.
#[derive(Default)]
pub(super) struct Linear {
    slopes: BTreeMap<usize, Exact>,
    low: Exact,
    high: Exact,
}

pub(super) enum NoValue {
    Missing,
    PerhapsMissing,
}

type Estimated = Result<Linear, NoValue>;

pub(super) struct Estimator<'a> {
    pub(super) axes: &'a [Axis<'a>],
    pub(super) by_id: &'a BTreeMap<&'a str, usize>,
    pub(super) region: &'a [Interval],
    /// How many days running have the same readings.
    pub(super) days: usize,
}

impl Linear {
    fn exactly(value: Exact) -> Self {
        Self { low: value.clone(), high: value, ..Self::default() }
    }

    fn constant(&self) -> Option<Exact> {
        (self.slopes.is_empty() && self.low == self.high).then(|| self.low.clone())
    }

    /// The axis that this only repeats.
    pub(super) fn copied(&self) -> Option<usize> {
        let (&axis, slope) = self.slopes.first_key_value()?;
        let rest = [&self.low, &self.high];
        (self.slopes.len() == 1 && *slope == whole(1) && rest == [&whole(0); 2]).then_some(axis)
    }

    fn plus(mut self, other: Self) -> Self {
        for (axis, slope) in other.slopes {
            *self.slopes.entry(axis).or_default() += slope;
        }
        self.slopes.retain(|_, slope| *slope != whole(0));
        Self { slopes: self.slopes, low: self.low + other.low, high: self.high + other.high }
    }

    fn scaled(self, factor: &Exact) -> Self {
        let [low, high] = ordered([self.low * factor, self.high * factor]);
        let slopes = self.slopes.into_iter().map(|(axis, slope)| (axis, slope * factor));
        Self { slopes: slopes.collect(), low, high }
    }
}

impl Estimator<'_> {
    pub(super) fn formula(&self, formula: &Formula) -> Estimated {
        let mut stack: Vec<Linear> = Vec::new();
        for term in formula.terms() {
            let mut pop = || stack.pop().expect("the formula parses");
            let result = match term {
                Term::Number(number) => Linear::exactly(number.clone()),
                Term::Value(id) => self.value(id)?,
                Term::Over(function, id, days) => {
                    let readings = whole(self.days.min(*days) as i64);
                    match function {
                        Function::Rule(_) => self.value(id)?,
                        Function::Sum => self.value(id)?.scaled(&readings),
                        Function::Count => Linear::exactly(readings),
                    }
                }
                Term::Negate => pop().scaled(&whole(-1)),
                Term::Operator(operator) => {
                    let (right, left) = (pop(), pop());
                    match operator {
                        '+' => left.plus(right),
                        '-' => left.plus(right.scaled(&whole(-1))),
                        '*' => self.product(left, right),
                        _ => self.product(left, self.inverse(&right)?),
                    }
                }
            };
            stack.push(result);
        }
        Ok(stack.pop().expect("the formula parses"))
    }

    /// The least and the greatest value.
    pub(super) fn ends(&self, linear: &Linear) -> [Exact; 2] {
        let mut ends = [linear.low.clone(), linear.high.clone()];
        for (&axis, slope) in &linear.slopes {
            let positions: [u32; 2] = self.region[axis].into();
            let [low, high] =
                ordered(positions.map(|at| self.axes[axis].value(at).exact() * slope));
            ends[0] += low;
            ends[1] += high;
        }
        ends
    }

    fn value(&self, id: &str) -> Estimated {
        let axis = self.by_id[id];
        match self.region[axis] {
            (_, MISSING) => Err(NoValue::Missing),
            (MISSING, _) => Err(NoValue::PerhapsMissing),
            (only, last) if only == last => {
                Ok(Linear::exactly(self.axes[axis].value(only).exact()))
            }
            _ => Ok(Linear { slopes: BTreeMap::from([(axis, whole(1))]), ..Linear::default() }),
        }
    }

    fn product(&self, left: Linear, right: Linear) -> Linear {
        match (left.constant(), right.constant()) {
            (Some(factor), _) => right.scaled(&factor),
            (_, Some(factor)) => left.scaled(&factor),
            _ => {
                let ([a, b], [c, d]) = (self.ends(&left), self.ends(&right));
                let [low, _, _, high] = ordered([&a * &c, &a * &d, &b * &c, &b * &d]);
                Linear { low, high, ..Linear::default() }
            }
        }
    }

    fn inverse(&self, divisor: &Linear) -> Estimated {
        match self.ends(divisor) {
            [low, high] if low > whole(0) || high < whole(0) => {
                Ok(Linear { low: high.recip(), high: low.recip(), ..Linear::default() })
            }
            [low, high] if low == high => Err(NoValue::Missing),
            _ => Err(NoValue::PerhapsMissing),
        }
    }
}

fn whole(number: i64) -> Exact {
    Exact::from_integer(number.into())
}

fn ordered<const N: usize>(mut values: [Exact; N]) -> [Exact; N] {
    values.sort();
    values
}

/// Every total that a score's groups of items can make.
pub(super) fn totals(logic: &mut Logic, groups: &[Vec<Points>], region: &[Interval]) -> Vec<u32> {
    let mut totals = vec![0];
    for group in groups {
        let sums = group_sums(logic, group, region, usize::MAX).expect("there is no limit");
        logic.work += totals.len() * sums.len();
        totals = sums.iter().flat_map(|sum| totals.iter().map(move |total| total + sum)).collect();
        totals.sort_unstable();
        totals.dedup();
    }
    totals
}

/// None if it takes more than `most_cuts` to tell.
pub(super) fn group_sums(
    logic: &mut Logic,
    group: &[Points],
    region: &[Interval],
    mut most_cuts: usize,
) -> Option<BTreeSet<u32>> {
    let (mut sums, mut pending) = (BTreeSet::new(), vec![region.to_vec()]);
    'regions: while let Some(region) = pending.pop() {
        let mut sum = 0;
        for item in group {
            match logic.truth(item.when, &region) {
                Truth::Known(holds) => sum += item.points * u32::from(holds),
                Truth::Open(_) if group.len() == 1 => return Some([0, item.points].into()),
                Truth::Open([way, _]) => {
                    most_cuts = most_cuts.checked_sub(1)?;
                    pending.extend(way.first.halves(region[way.first.axis]).map(|half| {
                        let mut part = region.clone();
                        part[way.first.axis] = half;
                        part
                    }));
                    continue 'regions;
                }
            }
        }
        sums.insert(sum);
    }
    Some(sums)
}
