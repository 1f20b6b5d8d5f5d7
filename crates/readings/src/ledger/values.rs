//! Whether a number is a reading at all, and its value in the pathway's unit.

use pmed_model::Number;
use rust_decimal::Decimal;

use crate::catalogue::{Scale, same_unit};
use crate::words::excerpt;

/// Below this many mg/dL, a glucose sensor's number is a code for its state.
const LEAST_SENSOR_VALUE: i32 = 13;

/// How one series' numbers become values.
pub(super) struct Conversion<'a> {
    pub(super) scale: Scale<'a>,
    pub(super) unit: &'a str,
    pub(super) is_from_a_sensor: bool,
    /// Format 2 leaves it to the patient to correct or confirm an extreme value.
    pub(super) keeps_extremes: bool,
}

impl Conversion<'_> {
    /// Whether `number` is a saturation written as a share of 1, which no living person has in percent.
    pub(super) fn is_a_share(&self, number: Number) -> bool {
        self.scale.is("oxygen_saturation")
            && same_unit(self.unit, "%")
            && (Decimal::new(3, 1)..=Decimal::ONE).contains(&number.0)
            && number.0.scale() > 0
    }

    /// The value, or what is wrong with it.
    pub(super) fn value(&self, number: Number) -> Result<Number, String> {
        let (scale, unit) = (&self.scale, self.unit);
        let (label, own) = (&scale.measurement.label, &scale.measurement.unit);
        let Some(value) = scale.convert(number, unit) else {
            return Err(format!(
                "{label} is in {}, which cannot be converted to {own}",
                excerpt(unit)
            ));
        };
        let is_plausible = scale.is_plausible(value);
        if !is_plausible && !self.keeps_extremes {
            let range = scale.range_in(unit);
            Err(format!("{label} {number} is outside the plausible range of {range}"))
        } else if self.is_a_code(number, value, is_plausible) {
            Err(format!("{label} {number} is what devices write for a fault or for no reading"))
        } else if scale.measurement.options.is_some() && scale.measurement.choice(value).is_none() {
            Err(format!("{label} {number} is not one of the pathway's choices for it"))
        } else {
            Ok(value)
        }
    }

    fn is_a_code(&self, number: Number, value: Number, is_plausible: bool) -> bool {
        let is_any = |codes: &[i32]| codes.iter().any(|&code| number == code.into());
        let is_a_state =
            || self.scale.express(value, "mg/dL").is_some_and(|it| it < LEAST_SENSOR_VALUE.into());
        match self.scale.vital.map(|vital| vital.id) {
            None => false,
            Some("glucose") if self.is_from_a_sensor && is_a_state() => true,
            Some("heart_rate") if is_any(&[255, 511]) => true,
            Some("oxygen_saturation") if is_any(&[127, 255]) => true,
            Some(_) => !is_plausible && is_any(&[0, -1, 65_535]),
        }
    }
}
