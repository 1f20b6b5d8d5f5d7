//! Which vital a pathway's measurement is, and so which units it takes.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use pmed_model::Number;
use pmed_model::v2::Measurement;
use rust_decimal::Decimal;

use super::units::{self, Unit, unit_label};
use super::vital::{Bridge, Vital};
use super::vitals::VITALS;
use crate::words::{among, key, words};

impl Vital {
    /// Its decimals, and its least and greatest plausible value.
    pub(crate) fn precision(&self) -> (u32, [Number; 2]) {
        let bound = |steps: &i64| Number(Decimal::new(*steps, self.decimals).normalize());
        (self.decimals, [self.steps.start(), self.steps.end()].map(bound))
    }

    /// The vital that a pathway's measurement is, by LOINC code or else by name.
    pub fn for_measurement(measurement: &Measurement) -> Option<&'static Self> {
        let coded = |vital: &&Self| measurement.loinc.iter().any(|c| vital.loinc.contains(&&**c));
        let names = [&measurement.label, &measurement.id];
        let named =
            || names.into_iter().find_map(|name| Self::named(&key(name), &measurement.unit));
        VITALS.iter().find(coded).or_else(named)
    }

    /// The vital whose units a measurement shares: glucose for "Fasting glucose".
    fn akin_to(measurement: &Measurement) -> Option<&'static Self> {
        let words = words(&format!("{} {}", measurement.label, measurement.id));
        let mut words = words.iter().filter(|word| word.len() > 3);
        Self::for_measurement(measurement)
            .or_else(|| words.find_map(|word| Self::named(word, &measurement.unit)))
    }

    /// The vital with this name, as [`key`] writes it.
    pub(crate) fn called(name: &str) -> Option<&'static Self> {
        static BY_NAME: LazyLock<BTreeMap<&str, &Vital>> = LazyLock::new(|| {
            VITALS.iter().flat_map(|it| it.names.split(' ').map(move |name| (name, it))).collect()
        });
        BY_NAME.get(name).copied()
    }

    fn named(name: &str, unit: &str) -> Option<&'static Self> {
        let vital = Self::called(name)?;
        between(Decimal::ONE, vital.unit, unit, Some(vital)).map(|_| vital)
    }
}

impl Bridge {
    fn cross(&self, value: Decimal, from: &Unit, to: &Unit) -> Option<Decimal> {
        let (near, far) = (Unit::find(self.from)?, Unit::find(self.to)?);
        let (factor, offset) = (Decimal::new(self.factor, 6), Decimal::new(self.offset, 6));
        match from.convert(value, near) {
            Some(value) => far.convert(value.checked_mul(factor)?.checked_add(offset)?, to),
            None => near
                .convert(from.convert(value, far)?.checked_sub(offset)?.checked_div(factor)?, to),
        }
    }
}

fn between(value: Decimal, from: &str, to: &str, vital: Option<&Vital>) -> Option<Decimal> {
    if from == to {
        return Some(value);
    }
    match (Unit::find(from), Unit::find(to)) {
        (Some(from), Some(to)) => {
            from.convert(value, to).or_else(|| vital?.bridge.as_ref()?.cross(value, from, to))
        }
        _ => same_unit(from, to).then_some(value),
    }
}

pub(crate) fn same_unit(one: &str, other: &str) -> bool {
    let plain = |text: &str| match Unit::find(text) {
        Some(unit) => unit.code.to_owned(),
        None => Some(units::spelling(text))
            .filter(|text| !among("1 count score points", text))
            .unwrap_or_default(),
    };
    one == other || plain(one) == plain(other)
}

/// One of a pathway's measurements, with the units in which a patient may give it.
#[derive(Clone, Copy, Debug)]
pub struct Scale<'a> {
    pub measurement: &'a Measurement,
    pub(crate) vital: Option<&'static Vital>,
}

impl<'a> Scale<'a> {
    pub fn of(measurement: &'a Measurement) -> Self {
        Self { measurement, vital: Vital::akin_to(measurement) }
    }

    /// The UCUM codes to offer, the pathway's own first.
    pub fn units(&self) -> Vec<&'a str> {
        let others = self.other_units().map(|(code, _)| *code);
        std::iter::once(self.measurement.unit.as_str()).chain(others).collect()
    }

    /// From `unit`, in any common spelling, to the pathway's unit. It is not rounded.
    pub fn convert(&self, value: Number, unit: &str) -> Option<Number> {
        between(value.0, unit, &self.measurement.unit, self.vital).map(Number)
    }

    /// From the pathway's unit to `unit`. It is not rounded.
    pub fn express(&self, value: Number, unit: &str) -> Option<Number> {
        between(value.0, &self.measurement.unit, unit, self.vital).map(Number)
    }

    pub(crate) fn is(&self, vital: &str) -> bool {
        self.vital.is_some_and(|it| it.id == vital)
    }

    pub(crate) fn is_plausible(&self, value: Number) -> bool {
        let Measurement { min, max, decimals, .. } = *self.measurement;
        (min..=max).contains(&value.rounded(decimals))
    }

    /// The plausible range in words: "30 to 45 °C".
    pub fn range_in(&self, unit: &str) -> String {
        let bound = |bound| match self.express(bound, unit) {
            Some(other) if other != bound => other.rounded(1).0.normalize(),
            _ => bound.0,
        };
        let (min, max) = (bound(self.measurement.min), bound(self.measurement.max));
        format!("{min} to {max} {}", unit_label(unit)).trim_end().to_owned()
    }

    /// The units, other than the pathway's, in which a number with no unit could well be meant.
    pub fn rival_units(&self, bare: Number) -> Vec<&'static str> {
        let bare = f64::try_from(bare.0).unwrap_or(f64::NAN);
        let rivals = self.other_units().filter(|(_, usual)| usual.contains(&bare));
        rivals.map(|(code, _)| *code).collect()
    }

    pub(crate) fn other_units(
        &self,
    ) -> impl Iterator<Item = &'static (&'static str, RangeInclusive<f64>)> {
        self.vital.into_iter().flat_map(|vital| vital.everyday).filter(|(code, _)| {
            !same_unit(code, &self.measurement.unit) && self.convert(1.into(), code).is_some()
        })
    }
}
