//! Changes to what a pathway asks of its patients: its measurements and findings.

use pmed_model::v2::{Choice, Daily, Finding, Measurement, Number, Pathway, Range, limits, words};
use pmed_readings::v2::Scale;

use crate::{Owner, Session, Test, ids, name, patient};

pub const DAILY_RULES: [(Daily, &str); 4] = [
    (Daily::Last, "The last"),
    (Daily::Min, "The lowest"),
    (Daily::Max, "The highest"),
    (Daily::Mean, "Their average"),
];

/// A case, by its owner and its own position.
type CaseAt = Option<(Owner, usize)>;

/// How a measurement gets its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Number,
    Choice,
    Formula,
}

impl Kind {
    pub fn of(measurement: &Measurement) -> Self {
        match (&measurement.formula, &measurement.options) {
            (Some(_), _) => Self::Formula,
            (None, Some(_)) => Self::Choice,
            (None, None) => Self::Number,
        }
    }

    /// Where a new one goes: above the last formulas, so that they can name it.
    pub fn place(self, pathway: &Pathway) -> usize {
        let is_above = |other: &Measurement| self == Self::Formula || other.formula.is_none();
        pathway.measurements.iter().rposition(is_above).map_or(0, |last| last + 1)
    }
}

impl Session {
    /// Adds a measurement, under another id if its own is taken, and tests it in `case`.
    pub fn add_measurement(&mut self, mut measurement: Measurement, case: CaseAt) {
        self.change(None, |pathway| {
            measurement.id = ids::from_label(&measurement.id, "value", pathway);
            add_test(pathway, case, &Test::Measurement(measurement.id.clone()));
            pathway.measurements.insert(Kind::of(&measurement).place(pathway), measurement);
        });
    }

    /// Adds one of the hospital's own. The checks then ask for what it lacks.
    pub fn add_own_measurement(&mut self, label: &str, kind: Kind) {
        let mut measurement = Measurement::default();
        (measurement.id, measurement.label) = (label.to_owned(), label.trim().to_owned());
        measurement.max = 1000.into();
        match kind {
            Kind::Number => {}
            Kind::Choice => {
                let blank = |value: i32| Choice::new(value.into(), "");
                (measurement.unit, measurement.max) = ("1".to_owned(), 1.into());
                measurement.options = Some(vec![blank(0), blank(1)]);
            }
            Kind::Formula => {
                (measurement.min, measurement.decimals) = ((-1000).into(), 1);
                measurement.formula = Some(String::new());
            }
        }
        self.add_measurement(measurement, None);
    }

    /// Changes a measurement's choices, and makes its range and decimals hold them.
    pub fn change_choices(&mut self, index: usize, change: impl FnOnce(&mut Vec<Choice>)) {
        self.change(None, |pathway| {
            let Some(measurement) = pathway.measurements.get_mut(index) else { return };
            let choices = measurement.options.get_or_insert_default();
            change(choices);
            let values = || choices.iter().map(|choice| choice.value);
            if let Some((min, max)) = values().min().zip(values().max()).filter(|(a, b)| a < b) {
                (measurement.min, measurement.max) = (min, max);
            }
            measurement.decimals = values().map(|n| n.0.normalize().scale()).max().unwrap_or(0);
        });
    }

    /// Swaps a measurement with the one above it.
    pub fn move_up(&mut self, index: usize) {
        if (1..self.pathway().measurements.len()).contains(&index) {
            self.change(None, |pathway| pathway.measurements.swap(index - 1, index));
        }
    }

    /// Puts a common vital in another of its units. Numbers are never converted, because rounding
    /// would move a clinical threshold, so none may depend on the unit yet.
    pub fn change_unit(&mut self, index: usize, unit: &str) {
        let pathway = self.pathway();
        let Some(measurement) = pathway.measurements.get(index) else { return };
        let id = &measurement.id;
        let cases = Owner::all(pathway).into_iter().flat_map(|owner| owner.cases(pathway));
        let mut ranges = cases.filter_map(|case| case.ranges.get(id));
        let in_the_way = if ranges.any(|range| *range != Range::default()) {
            "Cases already have bounds for"
        } else if Test::Measurement(id.clone()).formulas(pathway) > 0 {
            "Formulas already use"
        } else if pathway.tests.iter().any(|test| patient::has_value(&test.reports, id)) {
            "Test patients already have readings of"
        } else {
            if let Some(converted) = in_unit(measurement, unit) {
                self.change(None, |pathway| pathway.measurements[index] = converted);
            }
            return;
        };
        self.refusal = Some(format!(
            "{in_the_way} “{}” in its present unit. Clear them first. Patients can enter \
             readings in either unit.",
            name(&measurement.label)
        ));
    }

    pub fn add_finding(&mut self, label: &str, case: CaseAt) {
        self.change(None, |pathway| {
            let id = ids::from_label(label, "finding", pathway);
            pathway.findings.push(Finding::new(&id, label.trim()));
            add_test(pathway, case, &Test::Finding(id));
        });
    }

    /// Moves a question to the profile, or back to each day.
    pub fn ask_once(&mut self, test: &Test, once: bool) {
        self.change_form(|pathway| match test {
            Test::Measurement(id) => {
                pathway.measurements.iter_mut().filter(|m| m.id == *id).for_each(|m| m.once = once);
            }
            Test::Finding(id) => {
                pathway.findings.iter_mut().filter(|f| f.id == *id).for_each(|f| f.once = once);
            }
        });
    }

    /// Removes a measurement, a score or a finding, unless something uses it: dropping a test would
    /// silently widen its case.
    pub fn remove(&mut self, test: &Test) {
        let uses = test.uses(self.pathway());
        if !uses.is_empty() {
            let (label, uses) = (test.label(self.pathway()), words::list(&uses));
            self.refusal = Some(format!("“{label}” is used in {uses}. Remove it there first."));
            return;
        }
        self.change_form(|pathway| match test {
            Test::Measurement(id) => {
                pathway.measurements.retain(|measurement| measurement.id != *id);
                pathway.scores.retain(|score| score.id != *id);
            }
            Test::Finding(id) => pathway.findings.retain(|finding| finding.id != *id),
        });
    }

    fn change_form(&mut self, change: impl FnOnce(&mut Pathway)) {
        self.change(None, |pathway| {
            change(pathway);
            let form = pathway.form();
            pathway.tests.iter_mut().for_each(|test| patient::fit(&mut test.reports, &form));
        });
    }
}

/// The same plausible range, with the fewest decimals that keep it about as fine.
fn in_unit(measurement: &Measurement, unit: &str) -> Option<Measurement> {
    let steps = |min: Number, max: Number, decimals: u32| {
        let span = f64::try_from(max.0.saturating_sub(min.0)).unwrap_or_default();
        span * 10_f64.powf(decimals.into())
    };
    let scale = Scale::of(measurement);
    let (min, max) = (scale.express(measurement.min, unit)?, scale.express(measurement.max, unit)?);
    let wanted = steps(measurement.min, measurement.max, measurement.decimals) / 3.0;
    let decimals = (0..=limits::DECIMALS).find(|&decimals| steps(min, max, decimals) >= wanted)?;
    let mut converted = measurement.clone();
    [converted.min, converted.max] =
        [min, max].map(|bound| Number(bound.rounded(decimals).0.normalize()));
    (converted.unit, converted.decimals) = (unit.to_owned(), decimals);
    Some(converted)
}

fn add_test(pathway: &mut Pathway, case: CaseAt, test: &Test) {
    if let Some(case) = case.and_then(|(owner, case)| owner.cases_mut(pathway)?.get_mut(case)) {
        test.add_to(case);
    }
}
