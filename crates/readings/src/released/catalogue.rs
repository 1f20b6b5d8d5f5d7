use pmed_model::{Daily, InputError, Measurement, Number};

use crate::catalogue::{self, Vital};

impl Vital {
    /// The entry for a pathway's `measurements`.
    pub fn measurement(&self) -> Measurement {
        let (decimals, [min, max]) = self.precision();
        Measurement {
            id: self.id.into(),
            label: self.label.into(),
            unit: self.unit.into(),
            decimals,
            min,
            max,
            loinc: self.loinc.iter().map(|&code| code.into()).collect(),
            daily: Daily::Mean,
        }
    }

    /// The vital that a pathway's measurement is, by LOINC code or else by name.
    pub fn of(measurement: &Measurement) -> Option<&'static Self> {
        Self::for_measurement(&measurement.clone().into())
    }
}

/// One of a pathway's measurements, with the units in which a patient may give it.
#[derive(Clone, Copy, Debug)]
pub struct Scale<'a> {
    pub measurement: &'a Measurement,
    vital: Option<&'static Vital>,
}

impl<'a> Scale<'a> {
    pub fn of(measurement: &'a Measurement) -> Self {
        Self { measurement, vital: catalogue::Scale::of(&measurement.clone().into()).vital }
    }

    fn with<T>(&self, work: impl FnOnce(catalogue::Scale) -> T) -> T {
        work(catalogue::Scale { measurement: &self.measurement.clone().into(), vital: self.vital })
    }

    /// The UCUM codes to offer, the pathway's own first.
    pub fn units(&self) -> Vec<&'a str> {
        let mut units = vec![self.measurement.unit.as_str()];
        self.with(|scale| units.extend(scale.other_units().map(|(code, _)| *code)));
        units
    }

    /// From `unit`, in any common spelling, to the pathway's unit. It is not rounded.
    pub fn convert(&self, value: Number, unit: &str) -> Option<Number> {
        self.with(|scale| scale.convert(value, unit))
    }

    /// From the pathway's unit to `unit`. It is not rounded.
    pub fn express(&self, value: Number, unit: &str) -> Option<Number> {
        self.with(|scale| scale.express(value, unit))
    }

    /// The plausible range in words: "30 to 45 °C".
    pub fn range_in(&self, unit: &str) -> String {
        self.with(|scale| scale.range_in(unit))
    }

    /// The units, other than the pathway's, in which a number with no unit could well be meant.
    pub fn rival_units(&self, bare: Number) -> Vec<&'static str> {
        self.with(|scale| scale.rival_units(bare))
    }

    /// What a patient typed in `unit`, as a query sends it: converted, rounded and plausible.
    pub fn read(&self, text: &str, unit: &str) -> Result<Number, InputError> {
        self.with(|scale| scale.read(text, unit))
    }
}
