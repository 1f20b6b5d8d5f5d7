use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use serde::{Deserialize, Serialize};

use crate::error::InputError;
use crate::json::is_false;
use crate::limits;
use crate::number::{Exact, Number};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Measurement {
    pub id: String,
    pub label: String,
    /// A UCUM code.
    pub unit: String,
    pub decimals: u32,
    /// The least plausible value.
    pub min: Number,
    /// The greatest plausible value.
    pub max: Number,
    #[serde(default)]
    pub loinc: Vec<String>,
    /// As written. [`Self::daily_rule`] fills in the default.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub daily: Option<Daily>,
    /// Whether it is given in the profile, and holds on every day.
    #[serde(default, skip_serializing_if = "is_false")]
    pub once: bool,
    /// The only values allowed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub options: Option<Vec<Choice>>,
    /// How the device works it out, in place of asking.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub formula: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Choice {
    pub value: Number,
    pub label: String,
}

/// How several readings of one day become one value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Daily {
    #[default]
    Mean,
    Min,
    Max,
    Last,
}

impl Choice {
    pub fn new(value: Number, label: impl Into<String>) -> Self {
        Self { value, label: label.into() }
    }
}

impl Daily {
    pub(crate) fn of(self, readings: &[Number]) -> Option<Exact> {
        let last = readings.last()?;
        Some(match self {
            Self::Mean => {
                let sum: Exact = readings.iter().map(|reading| reading.exact()).sum();
                sum / Exact::from_integer(readings.len().into())
            }
            Self::Min => readings.iter().min()?.exact(),
            Self::Max => readings.iter().max()?.exact(),
            Self::Last => last.exact(),
        })
    }
}

impl Measurement {
    /// Whether a patient measures it day by day: it is neither a lasting fact nor a formula.
    pub fn is_daily(&self) -> bool {
        !self.once && self.formula.is_none()
    }

    pub fn daily_rule(&self) -> Daily {
        self.daily.unwrap_or(if self.options.is_some() { Daily::Last } else { Daily::Mean })
    }

    /// The choice that has this value.
    pub fn choice(&self, value: Number) -> Option<&Choice> {
        self.options.iter().flatten().find(|choice| choice.value == value)
    }

    /// Rounds `value` to this measurement's decimals, and refuses it if it is not plausible.
    pub fn accept(&self, value: Number) -> Result<Number, InputError> {
        let rounded = value.rounded(self.decimals);
        if (self.min..=self.max).contains(&rounded) {
            return Ok(rounded);
        }
        Err(InputError::Value(self.implausible(value)))
    }

    pub(crate) fn implausible(&self, value: Number) -> String {
        format!(
            "{} {value} is outside the plausible range of {} to {} {}; check the value and its unit",
            self.id, self.min, self.max, self.unit
        )
    }

    /// Rounds once, with halves away from zero, and holds the result within `min` and `max`.
    pub(crate) fn settle(&self, value: &Exact) -> Number {
        let decimals = self.decimals.min(limits::DECIMALS);
        let steps = (value * Exact::from_integer(10_i64.pow(decimals).into())).round();
        let [least, most] = [self.steps(self.min).ceil(), self.steps(self.max).floor()];
        let held = steps.max(Number(least).exact()).min(Number(most).exact());
        let held = held.to_integer().to_i64().expect("steps are clamped");
        Number(Decimal::new(held, decimals))
    }

    /// `value` counted in steps of the last decimal, saturating far beyond any plausible range.
    pub(crate) fn steps(&self, value: Number) -> Decimal {
        let far = Decimal::from(10_i64.pow(12));
        value.0.clamp(-far, far) * Decimal::from(10_i64.pow(self.decimals.min(limits::DECIMALS)))
    }

    /// The slot of a whole number of steps: 1 for `min`, because 0 means "missing".
    pub(crate) fn slot(&self, steps: Decimal) -> i64 {
        let slot = steps - self.steps(self.min).ceil() + Decimal::ONE;
        slot.to_i64().expect("steps are clamped")
    }
}
