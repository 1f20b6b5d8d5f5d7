//! What a device shows past its range: HIGH, LO, "<40". That is far from "no value".

use pmed_model::Number;
use pmed_model::v2::Form;
use rust_decimal::Decimal;

use crate::amount::Amount;
use crate::catalogue::{Scale, unit_label};
use crate::vocabulary::lists::SENSOR;
use crate::words::{among, fold, key, words};

const TOO_LOW: &str = "low lo niedrig bas bajo baixo basso laag niski lag belowrange toolow";
const TOO_HIGH: &str = "high hi hoch haut eleve alto hoog wysoki hog aboverange toohigh";

/// What measured a glucose.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Device {
    Dexcom,
    Libre,
    Sensor,
    Meter,
}

impl Device {
    pub(crate) fn of_column(name: &str) -> Self {
        if words(name).iter().any(|word| among(SENSOR, word)) { Self::Sensor } else { Self::Meter }
    }

    /// In mg/dL.
    fn limits(self) -> [i32; 2] {
        match self {
            Self::Dexcom | Self::Sensor => [40, 400],
            Self::Libre => [40, 500],
            Self::Meter => [20, 600],
        }
    }
}

pub(crate) struct Beyond {
    is_high: bool,
    /// The limit, where the cell gives it.
    bound: Option<Amount>,
}

/// The value that is read in its place.
pub(crate) struct StandIn {
    pub(crate) number: Number,
    pub(crate) unit: Option<String>,
    /// Completes a sentence about the cell.
    pub(crate) why: String,
}

/// "LOW" for a state such as Medtronic's `SG_BELOW_40_MGDL`, which comes in place of a value.
pub(crate) fn in_status(status: &str) -> Option<&'static str> {
    let words = words(status);
    let has = |list| words.iter().any(|word| among(list, word));
    match (has("below lo low"), has("above hi high")) {
        _ if !has("sg sensor glucose limit range") || has("battery signal calibration noise") => {
            None
        }
        (true, false) => Some("LOW"),
        (false, true) => Some("HIGH"),
        _ => None,
    }
}

impl Beyond {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        if text.starts_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let (word, text) = (key(text), fold(text));
        if among(TOO_LOW, &word) || among(TOO_HIGH, &word) {
            return Some(Self { is_high: among(TOO_HIGH, &word), bound: None });
        }
        let after = |signs: &[&str]| signs.iter().find_map(|sign| text.strip_prefix(sign));
        let (high, low) =
            (after(&[">=", ">", "≥", "above", "over"]), after(&["<=", "<", "≤", "below", "under"]));
        let bound = Amount::parse(high.or(low)?).filter(|it| it.if_grouped.is_none())?;
        Some(Self { is_high: high.is_some(), bound: Some(bound) })
    }

    /// In format 2, a value one step past the limit, so that an alert at the limit is raised.
    pub(crate) fn value(
        &self,
        scale: &Scale,
        unit: Option<&str>,
        device: Device,
        form: &Form,
    ) -> Option<StandIn> {
        let limit = device.limits()[usize::from(self.is_high)];
        if !form.is_format_2() {
            let why =
                format!("is past the sensor's range and was read as its limit, {limit} mg/dL");
            let stand_in = StandIn { number: limit.into(), unit: Some("mg/dL".into()), why };
            return Some(stand_in).filter(|_| device == Device::Dexcom && self.bound.is_none());
        }
        let measurement = scale.measurement;
        let in_own_unit = |limit: Number| {
            (limit.rounded(measurement.decimals), measurement.decimals, Some(&*measurement.unit))
        };
        let (limit, decimals, unit) = match &self.bound {
            // A ketone meter's HI is past anything plausible, for the patient to confirm.
            None if scale.is("ketones") && self.is_high => in_own_unit(measurement.max),
            // Of another test, "<60" could stand for any value at all.
            _ if !scale.is("glucose") => return None,
            None => in_own_unit(scale.convert(limit.into(), "mg/dL")?),
            Some(bound) => match bound.unit(scale).ok()?.or(unit) {
                Some(unit) => in_own_unit(scale.convert(bound.value, unit)?),
                None => (bound.value, bound.value.0.scale(), None),
            },
        };
        let step = Decimal::new(if self.is_high { 1 } else { -1 }, decimals);
        let number = Number(limit.0.checked_add(step)?);
        let shown = format!("{number} {}", unit_label(unit.unwrap_or_default()));
        let why = format!("is past the device's range and was read as {}", shown.trim_end());
        Some(StandIn { number, unit: unit.map(str::to_owned), why })
    }
}
