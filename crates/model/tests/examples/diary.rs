//! A made-up patient's lasting facts and readings, and the dice that make them.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use chrono::NaiveDate;
use pmed_model::v2::{Fact, Number, Reading, Report, Reports};
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use rust_decimal::Decimal;

pub(crate) const DAYS: usize = 14;
const SKIPPED_DAYS: f64 = 0.15;
const MISSING_VALUES: f64 = 0.1;

pub(crate) struct Patient {
    dice: TestRng,
    profile: BTreeMap<String, Fact>,
    days: Vec<Report>,
}

impl Patient {
    pub(crate) const FIRST: NaiveDate = NaiveDate::from_ymd_opt(2026, 3, 1).unwrap();

    pub(crate) fn seeded() -> Self {
        let dice = TestRng::from_seed(RngAlgorithm::ChaCha, &[19; 32]);
        Self { dice, profile: BTreeMap::new(), days: Vec::new() }
    }

    /// Becomes the next patient, who has at least one reading.
    pub(crate) fn begin_again(&mut self, fill_in: fn(&mut Self)) {
        self.days.clear();
        while self.days.iter().all(Report::is_empty) {
            self.profile.clear();
            self.days = Self::FIRST.iter_days().take(DAYS).map(Report::new).collect();
            fill_in(self);
        }
    }

    pub(crate) fn reports(&self) -> Reports {
        Reports::new(self.profile.clone(), self.days.clone())
    }

    pub(crate) fn chance(&mut self, share: f64) -> bool {
        self.dice.random_bool(share)
    }

    pub(crate) fn pick(&mut self, range: RangeInclusive<i64>) -> i64 {
        self.dice.random_range(range)
    }

    /// Bell-shaped, and at most three times `spread` away.
    pub(crate) fn near(&mut self, usual: i64, spread: i64) -> i64 {
        usual + (0..3).map(|_| self.pick(-spread..=spread)).sum::<i64>()
    }

    /// One of the newest `days`.
    pub(crate) fn recent_day(&mut self, days: usize) -> usize {
        self.dice.random_range(DAYS - days..DAYS)
    }

    /// The days on which they measure, having begun on any of the newest `days`.
    pub(crate) fn measuring_days(&mut self, days: usize) -> Vec<usize> {
        (self.recent_day(days)..DAYS).filter(|_| !self.chance(SKIPPED_DAYS)).collect()
    }

    pub(crate) fn forgets(&mut self) -> bool {
        self.chance(MISSING_VALUES)
    }

    pub(crate) fn answer(&mut self, id: &str, share_of_yes: f64) {
        let answer = Fact::Answer(self.chance(share_of_yes));
        self.profile.insert(id.into(), answer);
    }

    pub(crate) fn fact(&mut self, id: &str, steps: i64, decimals: u32) {
        self.profile.insert(id.into(), Fact::Value(reading(steps, decimals)));
    }

    pub(crate) fn has(&self, id: &str) -> bool {
        self.profile[id] == Fact::Answer(true)
    }

    /// In steps of its last decimal.
    pub(crate) fn value_of(&self, id: &str) -> i64 {
        let Fact::Value(reading) = self.profile[id] else { panic!("{id} is a number") };
        reading.value.0.mantissa() as i64
    }

    /// Adds a reading anywhere among the day's others.
    pub(crate) fn measure(&mut self, day: usize, id: &str, steps: i64, decimals: u32) {
        let readings = self.days[day].values.entry(id.into()).or_default();
        readings.insert(self.dice.random_range(0..=readings.len()), reading(steps, decimals));
    }

    pub(crate) fn skip(&mut self, day: usize) {
        self.days[day].values.clear();
    }

    pub(crate) fn notice(&mut self, day: usize, id: &str) {
        if !self.days[day].findings.iter().any(|known| known == id) {
            self.days[day].findings.push(id.into());
        }
    }
}

fn reading(steps: i64, decimals: u32) -> Reading {
    Number(Decimal::new(steps, decimals)).into()
}
