//! Which of a pathway's measurements and findings a name or a code stands for.

mod heading;
pub(crate) mod lists;

use pmed_model::Form;

use crate::words::{among, key, words};
use crate::{Meaning, Scale, Vital};

/// What a column or a row holds, by positions in the form.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Target {
    /// Several, if a pathway takes for example both the day's lowest and highest glucose.
    Measurements(Vec<usize>),
    Pressure,
    Finding(usize),
    /// One of these, or none: the user has to say.
    Doubtful(Vec<Meaning>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Heading {
    pub(crate) target: Target,
    pub(crate) unit: Option<String>,
    /// Counts only if the file has nothing better for the measurement.
    pub(crate) second_best: bool,
}

impl From<Target> for Heading {
    fn from(target: Target) -> Self {
        Self { target, unit: None, second_best: false }
    }
}

pub(crate) struct Vocabulary<'a> {
    pub(crate) form: &'a Form,
    pub(crate) scales: Vec<Scale<'a>>,
    /// The keys of the pathway's own ids, then of its labels.
    own_names: Vec<(String, Target)>,
    /// For each measurement, the vital that it is with no circumstance such as "fasting".
    plain: Vec<Option<&'static Vital>>,
}

pub(crate) fn is_loinc(text: &str) -> bool {
    text.split_once('-').is_some_and(|(number, check)| {
        (3..=7).contains(&number.len())
            && check.len() == 1
            && number.bytes().chain(check.bytes()).all(|byte| byte.is_ascii_digit())
    })
}

impl<'a> Vocabulary<'a> {
    pub(crate) fn new(form: &'a Form) -> Self {
        let measurements = form.measurements.iter().enumerate();
        let measurements =
            measurements.map(|(at, m)| (&m.id, &m.label, Target::Measurements(vec![at])));
        let findings = form.findings.iter().enumerate();
        let all =
            measurements.chain(findings.map(|(at, f)| (&f.id, &f.label, Target::Finding(at))));
        let ids = all.clone().map(|(id, _, target)| (key(id), target));
        let own_names = ids.chain(all.map(|(_, label, target)| (key(label), target)));
        let plain = form.measurements.iter().map(|measurement| {
            let words = words(&format!("{} {}", measurement.id, measurement.label));
            Vital::of(measurement).filter(|_| !words.iter().any(|w| among(lists::CIRCUMSTANCES, w)))
        });
        Self {
            form,
            scales: form.measurements.iter().map(Scale::of).collect(),
            own_names: own_names.filter(|(name, _)| !name.is_empty()).collect(),
            plain: plain.collect(),
        }
    }

    /// The pathway's codes decide. A measurement that lists none takes its vital's.
    pub(crate) fn by_loinc(&self, code: &str) -> Option<Target> {
        let coded = self.positions(|at| match &self.form.measurements[at].loinc {
            listed if listed.is_empty() => self.plain[at].is_some_and(|v| v.loinc.contains(&code)),
            listed => listed.iter().any(|listed| listed == code),
        });
        match coded.is_empty() {
            true => among("85354-9 55284-4 35094-2", code).then(|| self.pressure()).flatten(),
            false => Some(Target::Measurements(coded)),
        }
    }

    /// The label of a measurement that `code` would suit, though the pathway does not list it.
    pub(crate) fn near_miss(&self, code: &str) -> Option<&'a str> {
        let suits = |scale: &&Scale| scale.vital.is_some_and(|vital| vital.loinc.contains(&code));
        self.scales.iter().find(suits).map(|scale| scale.measurement.label.as_str())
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

    fn by_own_name(&self, name: &str) -> Option<Target> {
        self.own_names.iter().find(|(own, _)| own == name).map(|(_, target)| target.clone())
    }

    fn by_vital(&self, vital: &Vital, has_circumstance: bool) -> Option<Target> {
        let is_it = |other: Option<&Vital>| other.is_some_and(|other| other.id == vital.id);
        let related = self.positions(|at| is_it(self.scales[at].vital));
        let plain = self.positions(|at| is_it(self.plain[at]));
        let daily = |at: usize| self.form.measurements[at].daily;
        let clash = plain.iter().any(|&a| plain.iter().any(|&b| a != b && daily(a) == daily(b)));
        if related.is_empty() {
            None
        } else if plain.is_empty() || clash || (has_circumstance && plain != related) {
            let meaning = |at| self.meaning(Some(&Target::Measurements(vec![at])));
            Some(Target::Doubtful(related.into_iter().map(meaning).collect()))
        } else {
            Some(Target::Measurements(plain))
        }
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
    pub(crate) fn pressure_parts(&self) -> [Vec<usize>; 2] {
        ["systolic", "diastolic"]
            .map(|id| self.positions(|at| self.plain[at].is_some_and(|v| v.id == id)))
    }

    pub(crate) fn pressure(&self) -> Option<Target> {
        self.pressure_parts().iter().any(|part| !part.is_empty()).then_some(Target::Pressure)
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
            Some(Target::Pressure) => Meaning::BloodPressure,
            Some(Target::Finding(at)) => Meaning::Finding(self.form.findings[*at].id.clone()),
            Some(Target::Doubtful(_)) | None => Meaning::Ignore,
        }
    }
}
