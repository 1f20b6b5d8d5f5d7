//! A pathway's measurements and findings, by name, code and vital.

use pmed_model::v2::{Form, Measurement};

use super::circumstance::Circumstance;
use super::lists;
use super::target::Target;
use crate::catalogue::{Scale, Vital};
use crate::choices::Meaning;
use crate::words::{among, key, words};

pub(crate) struct Vocabulary<'a> {
    pub(crate) form: &'a Form,
    pub(crate) scales: Vec<Scale<'a>>,
    /// The keys of the pathway's own ids, then of its labels.
    own_names: Vec<(String, Target)>,
    /// For each measurement, the vital that it is with no circumstance such as "fasting".
    pub(super) plain: Vec<Option<&'static Vital>>,
    pub(super) circumstances: Vec<Option<Circumstance>>,
}

/// Whether a device's readings can stand for it. A personal best or a dry weight has the code of
/// the daily reading, so a lasting fact other than height is found by its own name alone.
fn is_measured(measurement: &Measurement) -> bool {
    let is_height = || Vital::for_measurement(measurement).is_some_and(|it| it.id == "height");
    measurement.formula.is_none() && (!measurement.once || is_height())
}

impl<'a> Vocabulary<'a> {
    pub(crate) fn new(form: &'a Form) -> Self {
        let measurements =
            form.measurements.iter().enumerate().filter(|(_, m)| m.formula.is_none());
        let measurements =
            measurements.map(|(at, m)| (&m.id, &m.label, Target::Measurements(vec![at])));
        let findings = form.findings.iter().enumerate().filter(|(_, finding)| !finding.once);
        let all =
            measurements.chain(findings.map(|(at, f)| (&f.id, &f.label, Target::Finding(at))));
        let ids = all.clone().map(|(id, _, target)| (key(id), target));
        let own_names = ids.chain(all.map(|(_, label, target)| (key(label), target)));
        let named = |it: &Measurement| words(&format!("{} {}", it.id, it.label));
        let plain = form.measurements.iter().map(|it| {
            let has_circumstance = named(it).iter().any(|word| among(lists::CIRCUMSTANCES, word));
            Vital::for_measurement(it).filter(|_| is_measured(it) && !has_circumstance)
        });
        Self {
            form,
            scales: form.measurements.iter().map(Scale::of).collect(),
            own_names: own_names.filter(|(name, _)| !name.is_empty()).collect(),
            plain: plain.collect(),
            circumstances: form
                .measurements
                .iter()
                .map(|it| Circumstance::of(&named(it)))
                .collect(),
        }
    }

    /// The pathway's codes decide. A measurement that lists none takes its vital's.
    pub(crate) fn by_loinc(&self, code: &str) -> Option<Target> {
        let coded = self.positions(|at| match &self.form.measurements[at].loinc {
            _ if !is_measured(&self.form.measurements[at]) => false,
            listed if listed.is_empty() => self.plain[at].is_some_and(|v| v.loinc.contains(&code)),
            listed => listed.iter().any(|listed| listed == code),
        });
        match coded.is_empty() {
            true => among("85354-9 55284-4 35094-2", code).then(|| self.pressure()).flatten(),
            false => Some(Target::Measurements(coded)),
        }
    }

    /// The measurements that `code` would suit, though the pathway does not list it.
    pub(crate) fn near_misses(&self, code: &str) -> Vec<usize> {
        let vital =
            self.scales.iter().filter_map(|it| it.vital).find(|it| it.loinc.contains(&code));
        vital.map_or_else(Vec::new, |vital| self.of_vital(vital.id))
    }

    /// For an Apple Health type, which has to match whole: a resting heart rate is not a heart rate.
    pub(crate) fn by_apple_type(&self, identifier: &str) -> Option<Target> {
        let name = key(identifier.split_once("TypeIdentifier")?.1);
        if identifier.starts_with("HKCategory") {
            return self.finding(&name).map(Target::Finding);
        }
        let vital = Vital::called(&name);
        vital.and_then(|vital| self.by_vital(vital, false)).or_else(|| self.by_own_name(&name))
    }

    pub(crate) fn finding(&self, name: &str) -> Option<usize> {
        let name = key(name);
        self.own_names.iter().find_map(|(own, target)| match target {
            Target::Finding(at) if *own == name => Some(*at),
            _ => None,
        })
    }

    pub(super) fn by_own_name(&self, name: &str) -> Option<Target> {
        self.own_names.iter().find(|(own, _)| own == name).map(|(_, target)| target.clone())
    }

    pub(super) fn by_vital(&self, vital: &Vital, has_circumstance: bool) -> Option<Target> {
        let related = self.of_vital(vital.id);
        let plain = self.positions(|at| self.plain[at].is_some_and(|it| it.id == vital.id));
        if related.is_empty() {
            None
        } else if plain.is_empty() || self.clash(&plain) || (has_circumstance && plain != related) {
            Some(self.one_of(&related))
        } else {
            Some(Target::Measurements(plain))
        }
    }

    pub(super) fn of_vital(&self, id: &str) -> Vec<usize> {
        self.positions(|at| {
            let scale = self.scales[at];
            is_measured(scale.measurement) && scale.vital.is_some_and(|vital| vital.id == id)
        })
    }

    /// Two measurements with one daily rule cannot both be meant by the same readings.
    pub(super) fn clash(&self, measurements: &[usize]) -> bool {
        let daily = |at: usize| self.form.measurements[at].daily_rule();
        measurements.iter().any(|&a| measurements.iter().any(|&b| a != b && daily(a) == daily(b)))
    }

    pub(crate) fn one_of(&self, measurements: &[usize]) -> Target {
        let meaning = |&at: &usize| Meaning::Measurement(self.form.measurements[at].id.clone());
        Target::Doubtful(measurements.iter().map(meaning).collect())
    }

    /// The measurements that it fills, or may.
    pub(crate) fn measurements_of(&self, target: &Target) -> Vec<usize> {
        match target {
            Target::Measurements(all) => all.clone(),
            Target::Pressure(taken) => self.pressure_parts(*taken).concat(),
            Target::Finding(_) => Vec::new(),
            Target::Doubtful(all) => {
                let targets = all.iter().filter_map(|meaning| self.target(meaning));
                targets.flat_map(|target| self.measurements_of(&target)).collect()
            }
        }
    }

    /// The measurements that a value in `unit` could be of.
    pub(crate) fn in_unit(&self, unit: &str) -> Vec<usize> {
        self.positions(|at| {
            let scale = self.scales[at];
            is_measured(scale.measurement) && scale.convert(1.into(), unit).is_some()
        })
    }

    /// The same, but for the user to confirm.
    pub(crate) fn doubt(&self, target: Target) -> Target {
        match target {
            Target::Doubtful(_) => target,
            _ => Target::Doubtful(vec![self.meaning(Some(&target))]),
        }
    }

    pub(crate) fn glucose(&self) -> Option<Target> {
        self.by_vital(Vital::called("glucose")?, false)
    }

    /// The measurements that take the two numbers of 120/80.
    pub(crate) fn pressure_parts(&self, taken: Option<Circumstance>) -> [Vec<usize>; 2] {
        ["systolic", "diastolic"].map(|id| match taken {
            None => self.positions(|at| self.plain[at].is_some_and(|vital| vital.id == id)),
            _ => self
                .of_vital(id)
                .into_iter()
                .filter(|&at| self.circumstances[at] == taken)
                .collect(),
        })
    }

    pub(crate) fn pressure(&self) -> Option<Target> {
        let is_wanted = self.pressure_parts(None).iter().any(|part| !part.is_empty());
        is_wanted.then_some(Target::Pressure(None))
    }

    fn positions(&self, wanted: impl Fn(usize) -> bool) -> Vec<usize> {
        (0..self.scales.len()).filter(|&at| wanted(at)).collect()
    }

    pub(crate) fn target(&self, meaning: &Meaning) -> Option<Target> {
        match meaning {
            Meaning::BloodPressure => self.pressure(),
            Meaning::Measurement(id) => {
                let at = self.form.measurements.iter().position(|m| m.id == *id)?;
                Some(Target::Measurements(vec![at]))
            }
            Meaning::Finding(id) => {
                self.form.findings.iter().position(|f| f.id == *id).map(Target::Finding)
            }
            _ => None,
        }
    }

    pub(crate) fn meaning(&self, target: Option<&Target>) -> Meaning {
        match target {
            Some(Target::Measurements(all)) => {
                Meaning::Measurement(self.form.measurements[all[0]].id.clone())
            }
            Some(Target::Pressure(_)) => Meaning::BloodPressure,
            Some(Target::Finding(at)) => Meaning::Finding(self.form.findings[*at].id.clone()),
            Some(Target::Doubtful(_)) | None => Meaning::Ignore,
        }
    }
}
