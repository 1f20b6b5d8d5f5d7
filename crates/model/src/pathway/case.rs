use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::form::Measurement;
use crate::json::unique_keys;
use crate::number::Number;

/// Tests on one day's report, which must all hold.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    /// By the id of a measurement or a score.
    #[serde(default, deserialize_with = "unique_keys", skip_serializing_if = "BTreeMap::is_empty")]
    pub ranges: BTreeMap<String, Range>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub present: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub absent: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Range {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gte: Option<Number>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gt: Option<Number>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lte: Option<Number>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lt: Option<Number>,
}

/// What an id stands for against a lower bound, and against an upper one. None fails the bound.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sides {
    pub(crate) lower: Option<Number>,
    pub(crate) upper: Option<Number>,
}

impl From<Option<Number>> for Sides {
    fn from(value: Option<Number>) -> Self {
        Self { lower: value, upper: value }
    }
}

impl Case {
    /// `barring` are the findings that count against `absent`.
    pub(crate) fn holds(
        &self,
        sides: impl Fn(&str) -> Sides,
        findings: &[String],
        barring: &[String],
    ) -> bool {
        self.ranges.iter().all(|(id, range)| range.admits(sides(id)))
            && self.present.iter().all(|id| findings.contains(id))
            && !self.absent.iter().any(|id| barring.contains(id))
    }
}

impl Range {
    pub fn contains(&self, value: Number) -> bool {
        self.admits(Some(value).into())
    }

    pub(crate) fn admits(&self, Sides { lower, upper }: Sides) -> bool {
        self.gte.is_none_or(|bound| lower.is_some_and(|value| value >= bound))
            && self.gt.is_none_or(|bound| lower.is_some_and(|value| value > bound))
            && self.lte.is_none_or(|bound| upper.is_some_and(|value| value <= bound))
            && self.lt.is_none_or(|bound| upper.is_some_and(|value| value < bound))
    }

    /// Whether it admits the least values that `other` does.
    pub(super) fn holds_start_of(&self, other: &Self) -> bool {
        // A strict bound lies just beside its number.
        let edge = |bound: Option<Number>, beside: i8| bound.map(|bound| (bound, beside));
        let start = |range: &Self| edge(range.gte, 0).max(edge(range.gt, 1));
        let mut ends = edge(self.lte, 0).into_iter().chain(edge(self.lt, -1));
        start(self) <= start(other) && ends.all(|end| start(other) <= Some(end))
    }

    /// The least and greatest whole number that the bounds admit, after `scale` has turned each
    /// into the whole numbers at or below it and at or above it.
    pub(crate) fn whole(&self, scale: impl Fn(Number) -> (i64, i64)) -> (Option<i64>, Option<i64>) {
        let lows = [self.gte.map(|b| scale(b).1), self.gt.map(|b| scale(b).0 + 1)];
        let highs = [self.lte.map(|b| scale(b).0), self.lt.map(|b| scale(b).1 - 1)];
        (lows.into_iter().flatten().max(), highs.into_iter().flatten().min())
    }
}

impl Measurement {
    /// The least and greatest slot that a range admits. The first is the greater if there is none.
    pub(super) fn slots_of(&self, range: &Range) -> (i64, i64) {
        let scale = |bound| {
            let steps = self.steps(bound);
            (self.slot(steps.floor()), self.slot(steps.ceil()))
        };
        let ((low, high), last) = (range.whole(scale), scale(self.max).0);
        (low.unwrap_or(1).max(1), high.unwrap_or(last).min(last))
    }
}
