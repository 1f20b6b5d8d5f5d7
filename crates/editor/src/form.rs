//! Changes to what a pathway asks of its patients: its measurements and findings.

use pmed_model::{Case, Daily, Finding, Measurement, Number, Pathway, Range, limits};
use pmed_readings::Scale;

use crate::{Session, Test, counted, name};

/// A case, by its state's position and its own.
type CaseAt = Option<(usize, usize)>;

impl Session {
    /// Adds a measurement, under another id if its own is taken, and tests it in `case`.
    pub fn add_measurement(&mut self, measurement: Measurement, case: CaseAt) {
        self.change(None, |pathway| {
            let id = unused(&measurement.id, pathway, Test::Measurement);
            pathway.measurements.push(Measurement { id: id.clone(), ..measurement });
            add_test(pathway, case, &Test::Measurement(id));
        });
    }

    /// Adds a measurement of the hospital's own. The checks then ask for its unit.
    pub fn add_own_measurement(&mut self, label: &str) {
        let measurement = Measurement {
            id: slug(label, "measurement"),
            label: label.trim().to_owned(),
            unit: String::new(),
            decimals: 0,
            min: 0.into(),
            max: 1000.into(),
            loinc: Vec::new(),
            daily: Daily::Mean,
        };
        self.add_measurement(measurement, None);
    }

    /// Puts a common vital in another of its units. Bounds are never converted, because rounding
    /// would move a clinical threshold, so none may be set yet.
    pub fn change_unit(&mut self, index: usize, unit: &str) {
        let pathway = self.pathway();
        let Some(measurement) = pathway.measurements.get(index) else { return };
        let cases = pathway.states.iter().flat_map(|state| &state.when);
        let mut ranges = cases.filter_map(|case| case.ranges.get(&measurement.id));
        if ranges.any(|range| *range != Range::default()) {
            self.refusal = Some(format!(
                "Cases already have bounds for “{}” in its present unit. Clear them first. \
                 Patients can enter readings in either unit.",
                name(&measurement.label)
            ));
        } else if let Some(converted) = in_unit(measurement, unit) {
            self.change(None, |pathway| pathway.measurements[index] = converted);
        }
    }

    pub fn add_finding(&mut self, label: &str, case: CaseAt) {
        self.change(None, |pathway| {
            let id = unused(&slug(label, "finding"), pathway, Test::Finding);
            pathway.findings.push(Finding { id: id.clone(), label: label.trim().to_owned() });
            add_test(pathway, case, &Test::Finding(id));
        });
    }

    /// Removes a measurement or a finding, unless a case tests it: dropping the test would silently
    /// widen the case.
    pub fn remove_from_form(&mut self, test: &Test) {
        let uses = test.uses(self.pathway());
        if uses > 0 {
            let (label, states) = (test.label(self.pathway()), counted(uses, "state"));
            self.refusal =
                Some(format!("“{label}” is tested in {states}. Remove those tests first."));
            return;
        }
        self.change(None, |pathway| match test {
            Test::Measurement(id) => pathway.measurements.retain(|m| m.id != *id),
            Test::Finding(id) => pathway.findings.retain(|f| f.id != *id),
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
    let [min, max] = [min, max].map(|bound| Number(bound.rounded(decimals).0.normalize()));
    Some(Measurement { unit: unit.to_owned(), decimals, min, max, ..measurement.clone() })
}

fn add_test(pathway: &mut Pathway, case: CaseAt, test: &Test) {
    let found: Option<&mut Case> =
        case.and_then(|(state, case)| pathway.states.get_mut(state)?.when.get_mut(case));
    if let Some(case) = found {
        test.add_to(case);
    }
}

fn unused(wanted: &str, pathway: &Pathway, kind: fn(String) -> Test) -> String {
    let taken = Test::all(pathway);
    let numbered = (2..).map(|number| format!("{wanted}_{number}"));
    let mut ids = std::iter::once(wanted.to_owned()).chain(numbered);
    ids.find(|id| !taken.contains(&kind(id.clone()))).expect("the numbers do not run out")
}

fn slug(label: &str, fallback: &str) -> String {
    let words = label.split(|letter: char| !letter.is_alphanumeric()).filter(|w| !w.is_empty());
    let slug: String =
        words.collect::<Vec<_>>().join("_").to_lowercase().chars().take(48).collect();
    if slug.is_empty() { fallback.to_owned() } else { slug }
}
