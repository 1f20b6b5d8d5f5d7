//! One reading: what the diary or a file gave, under what the patient typed.

use pmed_model::v2::{Measurement, Number, Reading};
use pmed_readings::v2::Scale;
use serde::{Deserialize, Serialize};

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Entry {
    pub given: Option<Reading>,
    /// Where `given` stands among its day's readings.
    pub position: Option<usize>,
    /// Empty text takes `given` out.
    pub typed: Option<Typed>,
    /// The value that the patient has vouched for. Any other must be confirmed anew.
    pub confirmed: Option<Number>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Typed {
    pub text: String,
    pub unit: String,
}

pub(super) enum Change {
    /// None brings back what was given.
    Type(Option<Typed>),
    Unit(String),
    Confirm(bool),
}

impl Entry {
    /// In the pathway's unit. It may be outside the plausible range.
    pub(super) fn reading(&self, measurement: &Measurement) -> Result<Option<Reading>, String> {
        let mut reading = match (&self.typed, self.given) {
            (None, None) => return Ok(None),
            (None, Some(given)) => given,
            (Some(typed), _) if typed.text.trim().is_empty() => return Ok(None),
            (Some(Typed { text, unit }), _) => {
                let value = match measurement.options {
                    Some(_) => text.parse(),
                    None => Scale::of(measurement).parse(text, unit),
                };
                value.map_err(|error| error.to_string())?.into()
            }
        };
        if measurement.options.is_some() && measurement.choice(reading.value).is_none() {
            return Err(format!("{} is not one of the choices.", reading.value));
        }
        reading.confirmed |= self.confirmed == Some(reading.value);
        Ok(Some(reading))
    }

    pub(super) fn is_typed(&self) -> bool {
        self.typed.as_ref().is_some_and(|typed| !typed.text.trim().is_empty())
    }

    pub(super) fn is_changed(&self) -> bool {
        self.typed.is_some() || self.confirmed.is_some()
    }

    pub(super) fn change(&mut self, measurement: &Measurement, change: Change) {
        match change {
            // An emptied field with nothing below it must not hide what a file brings later.
            Change::Type(typed) => {
                self.typed = typed.filter(|it| self.given.is_some() || !it.text.is_empty());
            }
            Change::Unit(unit) => self.typed.iter_mut().for_each(|it| it.unit.clone_from(&unit)),
            Change::Confirm(is_right) => {
                let reading = self.reading(measurement).ok().flatten().filter(|_| is_right);
                self.confirmed = reading.map(|reading| reading.value);
            }
        }
    }

    /// Takes a unit that was chosen elsewhere, if what is typed makes no sense in its own.
    pub(super) fn follow_unit(&mut self, measurement: &Measurement, unit: &str) {
        if let Some(typed) = self.typed.as_mut().filter(|_| self.confirmed.is_none())
            && Scale::of(measurement).read(&typed.text, &typed.unit).is_err()
        {
            typed.unit = unit.into();
        }
    }
}
