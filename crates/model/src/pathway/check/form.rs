//! Checks of what patients are asked.

use std::collections::HashSet;

use super::checker::{Checker, Place};
use crate::form::{Choice, Daily, Formula, Measurement};
use crate::limits;
use crate::pathway::file::Pathway;

impl Checker<'_> {
    pub(super) fn form(&mut self) {
        let pathway = self.pathway;
        self.settings();
        let mut seen = HashSet::new();
        for (index, measurement) in pathway.measurements.iter().enumerate() {
            let place = Place::Measurement(index);
            self.named(place, &measurement.id, &measurement.label, &mut seen);
            self.measurement(place, measurement);
            self.newer(place, "once", measurement.once);
            self.newer(place, "options", measurement.options.is_some());
            self.newer(place, "formula", measurement.formula.is_some());
            if let Some(options) = &measurement.options {
                self.options(place, measurement, options);
            }
            if let Some(formula) = &measurement.formula {
                self.formula(index, formula);
            }
        }
        seen.clear();
        for (index, finding) in pathway.findings.iter().enumerate() {
            let place = Place::Finding(index);
            self.named(place, &finding.id, &finding.label, &mut seen);
            self.newer(place, "once", finding.once);
            if finding.once && pathway.measurement(&finding.id).is_some_and(|other| other.once) {
                self.error(
                    place,
                    "a measurement of the profile has this id too; give each its own",
                );
            }
        }
    }

    fn settings(&mut self) {
        let (pathway, place) = (self.pathway, Place::Pathway);
        let formats @ [newest, first] = [Pathway::FORMAT, Pathway::FORMAT_1];
        if !formats.contains(&pathway.format.as_str()) {
            self.error(place, format!("format must be {newest:?} or {first:?}"));
        }
        self.required(place, "title", &pathway.title, limits::LABEL_CHARS);
        self.newer(place, "days", pathway.days.is_some());
        self.newer(place, "emergency", pathway.emergency.is_some());
        if pathway.is_format_2() && !(1..=limits::REPORTS).contains(&pathway.days.unwrap_or(0)) {
            let given = pathway.days.map_or("missing".into(), |days| days.to_string());
            self.error(
                place,
                format!(
                    "days is {given}; say how many days a query sends, from 1 to the limit of {}",
                    limits::REPORTS
                ),
            );
        }
        if let Some(words) = &pathway.emergency {
            self.required(place, "emergency text", words, limits::TEXT_CHARS);
        }
    }

    fn measurement(&mut self, place: Place, measurement: &Measurement) {
        let Measurement { min, max, decimals, .. } = *measurement;
        self.required(place, "unit", &measurement.unit, limits::ID_CHARS);
        for code in &measurement.loinc {
            self.required(place, "LOINC code", code, limits::ID_CHARS);
        }
        let steps = measurement.steps(max).floor() - measurement.steps(min).ceil();
        if decimals > limits::DECIMALS {
            self.error(place, format!("decimals is {decimals}; the limit is {}", limits::DECIMALS));
        } else if min.0.abs().max(max.0.abs()) > 1_000_000_000.into() {
            self.error(place, "min and max must be within ±1000000000; use a larger unit");
        } else if min >= max || steps < 0.into() {
            self.error(
                place,
                format!("min {min} is not below max {max}; widen the plausible range"),
            );
        } else if steps > limits::MEASUREMENT_STEPS.into() {
            self.error(place, format!(
                "{steps} steps from min to max are more than the limit of {}; use fewer decimals or a narrower range",
                limits::MEASUREMENT_STEPS
            ));
        }
    }

    fn options(&mut self, place: Place, measurement: &Measurement, options: &[Choice]) {
        if options.is_empty() {
            self.error(place, "options is empty; add a choice, or remove the list");
        }
        if measurement.daily == Some(Daily::Mean) {
            self.error(place, "a mean of options is not an option; set daily to last, min or max");
        }
        let mut seen = HashSet::new();
        for &Choice { value, ref label } in options {
            self.required(place, "label of an option", label, limits::LABEL_CHARS);
            if !seen.insert(value) {
                self.error(place, format!("two options have the value {value}; give each its own"));
            }
            if measurement.accept(value) != Ok(value) {
                let Measurement { min, max, decimals, .. } = measurement;
                self.error(place, format!(
                    "the option {value} cannot be reported ({min} to {max}, {decimals} decimals); correct it"
                ));
            }
        }
    }

    fn formula(&mut self, index: usize, text: &str) {
        let (pathway, place) = (self.pathway, Place::Measurement(index));
        if pathway.measurements[index].once {
            self.error(place, "a formula is never asked for, so it cannot be `once`; keep one");
        }
        if pathway.measurements[index].options.is_some() {
            self.error(place, "a formula is never asked for, so it cannot have options; keep one");
        }
        let formula = match Formula::parse(text) {
            Ok(formula) => formula,
            Err(error) => return self.error(place, error.to_string()),
        };
        for id in formula.values() {
            match pathway.measurements.iter().position(|other| other.id == id) {
                None => self.error(place, format!("the formula names {id:?}, which is not a measurement; correct the id")),
                Some(at) if at >= index => self.error(place, format!("the formula names {id:?}, which does not stand earlier in the list; move it up")),
                Some(_) => {}
            }
        }
        for (id, _) in formula.look_backs() {
            if !pathway.measurement(id).is_some_and(Measurement::is_daily) {
                self.error(place, format!("the formula looks back on {id:?}, which is not a daily measurement; name one that patients measure day by day"));
            }
        }
    }
}
