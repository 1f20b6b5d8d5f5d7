//! Whether a field's values split the rows into groups that may not belong together.

use std::collections::BTreeMap;

use chrono::{NaiveDate, NaiveTime};
use pmed_model::Number;
use rust_decimal::Decimal;

use super::bearing::{Bearing, Verdict};
use super::lists::PLAIN_MARKS;
use crate::amount::Amount;
use crate::dates::{Stamp, Written, is_month, parse_time};
use crate::vocabulary::lists::{CIRCUMSTANCES, HARMLESS, NO, TICKS, YES};
use crate::words::{among, excerpt, key, words};

/// The values of a field that are followed. The first are enough to tell what it is like.
const MOST_GROUPS: usize = 24;
/// Longer values are sentences, not labels.
const LABEL_WORDS: usize = 4;
/// So many rows can each be another person's.
const FEW_ROWS: usize = 8;
/// By how many percent all of one group's readings exceed another's.
const BARELY_APART: i64 = 3;
const APART: i64 = 20;
const FAR_APART: i64 = 50;

/// The first and the last moment of some rows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span([(NaiveDate, Option<NaiveTime>); 2]);

impl Span {
    pub(crate) fn at(stamp: Stamp) -> Self {
        Self([(stamp.date, stamp.time); 2])
    }

    pub(crate) fn with(self, other: Self) -> Self {
        Self([self.0[0].min(other.0[0]), self.0[1].max(other.0[1])])
    }

    fn days_between(self, other: Self) -> i64 {
        (self.0[0].0.max(other.0[0].0) - self.0[1].0.min(other.0[1].0)).num_days().max(0)
    }

    pub(crate) fn overlaps(self, other: Self) -> bool {
        self.0[0] <= other.0[1] && other.0[0] <= self.0[1]
    }

    /// Unlike [`Self::overlaps`], not if one only ends where the other starts.
    pub(crate) fn interleaves(self, other: Self) -> bool {
        self.0 == other.0 || (self.0[0] < other.0[1] && other.0[0] < self.0[1])
    }

    fn is_a_moment(self) -> bool {
        self.0[0] == self.0[1]
    }
}

/// The rows that have one value in a field.
struct Group {
    value: String,
    /// The value in any case and spacing.
    key: String,
    verdict: Verdict,
    rows: usize,
    span: Span,
    /// The least and the greatest number of each series.
    levels: BTreeMap<u32, [Number; 2]>,
}

pub(crate) struct Survey {
    pub(crate) name: String,
    pub(crate) bearing: Bearing,
    groups: Vec<Group>,
    /// The rows with a value, in any group or in none.
    filled: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Blank,
    /// Known words, a date or a time.
    Plain,
    YesOrNo,
    Whole,
    Quantity,
    Label,
    Sentence,
}

impl Survey {
    pub(crate) fn new(name: &str, bearing: Bearing) -> Self {
        Self { name: name.into(), bearing, groups: Vec::new(), filled: 0 }
    }

    /// Counts a row. Returns what `value` says of it, and its group if that is followed.
    pub(crate) fn see(&mut self, value: &str, stamp: Stamp) -> (Verdict, Option<usize>) {
        self.filled += usize::from(!value.is_empty());
        let mut found = self.groups.iter().position(|group| group.value == value);
        if found.is_none() && self.groups.len() < MOST_GROUPS {
            let (key, verdict) = (key(value), self.bearing.judge(value));
            let is_same = |it: &Group| !key.is_empty() && it.key == key && it.verdict == verdict;
            found = self.groups.iter().position(is_same).or_else(|| {
                let (value, span, levels) = (value.into(), Span::at(stamp), BTreeMap::new());
                self.groups.push(Group { value, key, verdict, rows: 0, span, levels });
                Some(self.groups.len() - 1)
            });
        }
        let Some(at) = found else { return (self.bearing.judge(value), None) };
        let group = &mut self.groups[at];
        group.rows += 1;
        group.span = group.span.with(Span::at(stamp));
        (group.verdict, found)
    }

    pub(crate) fn measure(&mut self, group: usize, series: u32, number: Number) {
        let [least, most] = self.groups[group].levels.entry(series).or_insert([number; 2]);
        (*least, *most) = (number.min(*least), number.max(*most));
    }

    /// The values to choose among, if the user has to. The file has `rows` rows with readings.
    ///
    /// `is_steady` picks the series that hardly change in one person, such as a weight.
    pub(crate) fn split(
        &self,
        rows: usize,
        is_steady: impl Fn(u32) -> bool,
    ) -> Option<Vec<String>> {
        // Rows in doubt are left out or stop the query, whatever the answer.
        let counts = |group: &&Group| {
            self.bearing == Bearing::Person
                || matches!(group.verdict, Verdict::Plain | Verdict::Revised(_))
        };
        let groups: Vec<(&Group, Kind)> =
            self.groups.iter().filter(counts).map(|it| (it, Kind::of(&it.value))).collect();
        let count = |kind| groups.iter().filter(|(_, it)| *it == kind).count();
        let filled = groups.len() - count(Kind::Blank);
        let recurs = groups.iter().any(|(it, kind)| *kind != Kind::Blank && !it.span.is_a_moment());
        let apart = |gap| stand_apart(&groups, gap, |_, shares_a_day| shares_a_day);
        // A name on the first row alone stands for those below it.
        let heads_the_rows =
            groups.first().is_some_and(|(it, kind)| *kind != Kind::Blank && it.rows == 1);
        let splits = match self.bearing {
            Bearing::Person => filled > 1 || (filled == 1 && groups.len() > 1 && !heads_the_rows),
            Bearing::Identifier => filled > 1 && (recurs || self.names_few(&groups)),
            Bearing::Status => {
                groups.len() > 1 && filled > count(Kind::Plain) + count(Kind::Quantity)
            }
            Bearing::Unknown if count(Kind::Label) > 0 => {
                let has_labels =
                    (2..MOST_GROUPS).contains(&filled) && count(Kind::Sentence) * 4 < filled;
                (has_labels && 4 * self.filled > 3 * rows && (recurs || self.names_few(&groups)))
                    || (recurs && apart(APART))
            }
            Bearing::Unknown if count(Kind::Quantity) + count(Kind::Sentence) > 0 => false,
            // A symptom or a count of pills goes with other readings too, so these have to say more.
            Bearing::Unknown if count(Kind::YesOrNo) == filled => apart(FAR_APART),
            Bearing::Unknown => {
                let are_slots = groups.iter().all(|(it, _)| it.value.len() == 1);
                let all_recur = groups.iter().all(|(it, _)| !it.span.is_a_moment());
                count(Kind::Whole) > 0
                    && are_slots
                    && recurs
                    && apart(if all_recur { BARELY_APART } else { APART })
            }
            _ => false,
        };
        let may_name_people = matches!(self.bearing, Bearing::Remark | Bearing::Unknown)
            && count(Kind::Quantity) == 0
            && (recurs || self.names_few(&groups));
        let splits = splits
            || (may_name_people && stand_apart(&groups, APART, |series, _| is_steady(series)));
        splits.then(|| groups.iter().map(|(group, _)| excerpt(&group.value)).collect())
    }

    /// Whether values that come once each are more like names than like the rows' own ids.
    fn names_few(&self, groups: &[(&Group, Kind)]) -> bool {
        let is_name = |(group, kind): &(&Group, Kind)| {
            *kind == Kind::Label && !group.value.contains(|c: char| c.is_ascii_digit())
        };
        groups.len() <= FEW_ROWS && groups.iter().any(is_name)
    }
}

/// Whether a few groups have readings at quite different levels, in a series that `tells`.
///
/// That also gets whether the two groups share a day.
fn stand_apart(groups: &[(&Group, Kind)], percent: i64, tells: impl Fn(u32, bool) -> bool) -> bool {
    const FEW_GROUPS: usize = 5;
    const NEAR_DAYS: i64 = 7;
    let gap = Decimal::new(100 + percent, 2);
    let is_above = |upper: &Group, lower: &Group| {
        let days = upper.span.days_between(lower.span);
        days <= NEAR_DAYS
            && upper.levels.iter().any(|(&series, [least, _])| {
                let is_far = |[_, most]: &[Number; 2]| least.0 > most.0.saturating_mul(gap);
                tells(series, days == 0) && lower.levels.get(&series).is_some_and(is_far)
            })
    };
    groups.len() <= FEW_GROUPS
        && groups.iter().any(|(one, _)| groups.iter().any(|(other, _)| is_above(one, other)))
}

impl Kind {
    fn of(value: &str) -> Self {
        let (words, word) = (words(value), key(value));
        if value.starts_with(TICKS) || value == "*" {
            Self::YesOrNo
        } else if word.is_empty() || among("na nan null", &word) {
            Self::Blank
        } else if (among(YES, &word) && value != "10") || among(NO, &word) {
            Self::YesOrNo
        } else if Written::parse(value).is_some()
            || (value.contains(':') && parse_time(value).is_some())
        {
            Self::Plain
        } else if let Some(amount) = Amount::parse(value).filter(|_| Amount::fills(value)) {
            if amount.value.0.fract().is_zero() { Self::Whole } else { Self::Quantity }
        } else if words.iter().all(|word| is_plain(word)) && word.len() > 1
            || among("h l noerror noerrormessage", &word)
            || word == "r"
        {
            Self::Plain
        } else if value.split_whitespace().count() <= LABEL_WORDS {
            Self::Label
        } else {
            Self::Sentence
        }
    }
}

/// Whether a word of a label is known to name nobody.
pub(crate) fn is_plain(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit())
        || [PLAIN_MARKS, HARMLESS, CIRCUMSTANCES].iter().any(|list| among(list, word))
        || is_month(word)
}
