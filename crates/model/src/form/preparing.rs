//! From a patient's readings to the values that a query sends.

use std::collections::BTreeMap;

use super::fields::Form;
use super::measurement::{Daily, Measurement};
use super::screening::{Window, is_within};
use crate::error::InputError;
use crate::number::{Exact, Number};
use crate::reports::{Day, DayValue, Fact, NotSent, Question, Reading, Sent};

impl Form {
    /// Checks a question against this form, and works out each day that it sends.
    pub fn prepare(&self, question: &Question) -> Result<Sent, InputError> {
        let window = self.screen(question)?;
        let days = (window.first_sent..window.reports.len())
            .map(|index| self.day(&question.reports.profile, &window, index));
        let older = &window.reports[..window.first_sent];
        let not_sent = older.first().zip(older.last()).map(|(first, last)| NotSent {
            count: older.len(),
            first: first.date,
            last: last.date,
        });
        Ok(Sent { days: days.collect(), not_sent })
    }

    fn day(&self, profile: &BTreeMap<String, Fact>, window: &Window<'_>, index: usize) -> Day {
        let report = window.reports[index];
        let look_back = |id: &str, days| {
            let so_far = &window.reports[..=index];
            let first = so_far.partition_point(|older| !is_within(older, days, report.date));
            let readings = so_far[first..].iter().flat_map(|older| older.readings(id));
            self.measurement(id).map_or(Vec::new(), |measurement| held(measurement, readings))
        };
        let mut day =
            Day { date: report.date, values: BTreeMap::new(), findings: report.findings.clone() };
        for (measurement, formula) in self.measurements.iter().zip(&window.formulas) {
            let value = match (formula, profile.get(&measurement.id)) {
                (Some(formula), _) => formula
                    .evaluate(|id| day.value(id), look_back)
                    .map(|exact| measurement.settle(&exact).into()),
                (None, Some(Fact::Value(reading))) => self.day_value(measurement, &[*reading]),
                (None, _) => self.day_value(measurement, report.readings(&measurement.id)),
            };
            day.values.extend(value.map(|value| (measurement.id.clone(), value)));
        }
        let lasting = profile.iter().filter(|(_, fact)| **fact == Fact::Answer(true));
        day.findings.extend(lasting.map(|(id, _)| id.clone()));
        day
    }

    fn day_value(&self, measurement: &Measurement, readings: &[Reading]) -> Option<DayValue> {
        let values = held(measurement, readings.iter());
        // Converted readings have endless digits cut short, and their mean would miss an exact half.
        let places = Exact::from_integer(10_i64.pow(18).into());
        let by = |rule: Daily| {
            let exact = rule.of(&values)?;
            let is_mean = rule == Daily::Mean && values.len() > 1;
            Some(measurement.settle(&if is_mean {
                (exact * &places).round() / &places
            } else {
                exact
            }))
        };
        Some(DayValue {
            value: by(measurement.daily_rule())?,
            lowest: by(Daily::Min)?,
            highest: by(Daily::Max)?,
            held: readings.iter().any(|reading| self.is_extreme(measurement, reading.value)),
        })
    }
}

fn held<'a>(measurement: &Measurement, readings: impl Iterator<Item = &'a Reading>) -> Vec<Number> {
    readings.map(|reading| reading.value.max(measurement.min).min(measurement.max)).collect()
}
