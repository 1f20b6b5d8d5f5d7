//! A state's cases, as the editor shows and changes them.

use pmed_model::{Case, Number, Pathway, Range, State};
use pmed_readings::unit_label;

use crate::name;

/// What a case can test, by id.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Test {
    Measurement(String),
    Finding(String),
}

impl Test {
    pub fn is_in(&self, case: &Case) -> bool {
        match self {
            Self::Measurement(id) => case.ranges.contains_key(id),
            Self::Finding(id) => case.present.contains(id) || case.absent.contains(id),
        }
    }

    /// A measurement starts without bounds, and a finding as present.
    pub fn add_to(&self, case: &mut Case) {
        match self {
            _ if self.is_in(case) => {}
            Self::Measurement(id) => drop(case.ranges.insert(id.clone(), Range::default())),
            Self::Finding(id) => case.present.push(id.clone()),
        }
    }

    pub fn remove_from(&self, case: &mut Case) {
        match self {
            Self::Measurement(id) => drop(case.ranges.remove(id)),
            Self::Finding(id) => {
                case.present.retain(|other| other != id);
                case.absent.retain(|other| other != id);
            }
        }
    }

    /// Its label, or its id if the pathway does not define it.
    pub fn label<'a>(&'a self, pathway: &'a Pathway) -> &'a str {
        name(match self {
            Self::Measurement(id) => {
                pathway.measurements.iter().find(|m| m.id == *id).map_or(id, |m| &m.label)
            }
            Self::Finding(id) => {
                pathway.findings.iter().find(|f| f.id == *id).map_or(id, |f| &f.label)
            }
        })
    }

    /// The unit as people write it. A finding has none.
    pub fn unit(&self, pathway: &Pathway) -> String {
        let mut measurements = pathway.measurements.iter();
        let tested = measurements.find(|m| matches!(self, Self::Measurement(id) if m.id == *id));
        tested.map(|measurement| unit_label(&measurement.unit).to_string()).unwrap_or_default()
    }

    /// All that the pathway defines: measurements, then findings.
    pub fn all(pathway: &Pathway) -> Vec<Self> {
        let measurements = pathway.measurements.iter().map(|m| Self::Measurement(m.id.clone()));
        measurements.chain(pathway.findings.iter().map(|f| Self::Finding(f.id.clone()))).collect()
    }

    /// A case's tests in the pathway's order, then any that the pathway does not define.
    pub fn of(case: &Case, pathway: &Pathway) -> Vec<Self> {
        let mut tests = Self::all(pathway);
        tests.retain(|test| test.is_in(case));
        let findings = case.present.iter().chain(&case.absent).cloned().map(Self::Finding);
        for test in case.ranges.keys().cloned().map(Self::Measurement).chain(findings) {
            if !tests.contains(&test) {
                tests.push(test);
            }
        }
        tests
    }

    /// How many states test it.
    pub fn uses(&self, pathway: &Pathway) -> usize {
        pathway.states.iter().filter(|state| state.when.iter().any(|case| self.is_in(case))).count()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bound {
    pub value: Number,
    pub inclusive: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Lower,
    Upper,
}

impl Side {
    /// The bound that counts: a file may give two on one side.
    pub fn of(self, range: &Range) -> Option<Bound> {
        let (closed, open) = match self {
            Self::Lower => (range.gte, range.gt),
            Self::Upper => (range.lte, range.lt),
        };
        let is_tighter = |value: &Number| match self {
            Self::Lower => open.is_none_or(|open| *value > open),
            Self::Upper => open.is_none_or(|open| *value < open),
        };
        let closed = closed.filter(is_tighter).map(|value| Bound { value, inclusive: true });
        closed.or(open.map(|value| Bound { value, inclusive: false }))
    }

    pub fn set(self, range: &mut Range, bound: Option<Bound>) {
        let value = |inclusive| bound.filter(|b| b.inclusive == inclusive).map(|b| b.value);
        match self {
            Self::Lower => (range.gte, range.gt) = (value(true), value(false)),
            Self::Upper => (range.lte, range.lt) = (value(true), value(false)),
        }
    }

    fn describe(self, range: &Range) -> Option<String> {
        let bound = self.of(range)?;
        let signs = if self == Self::Lower { [">", "≥"] } else { ["<", "≤"] };
        Some(format!("{} {}", signs[usize::from(bound.inclusive)], bound.value))
    }
}

/// When a state applies, in a line: its tests if they are few, or else how many.
pub fn describe(state: &State, pathway: &Pathway) -> String {
    let case = match state.when.as_slice() {
        [] => return "No cases".to_owned(),
        [only] if *only == Case::default() => return "Any day".to_owned(),
        [only] => only,
        several => return format!("One of {} cases", several.len()),
    };
    let tests = Test::of(case, pathway);
    if tests.len() > 2 {
        return format!("All of {} tests", tests.len());
    }
    let parts = tests.into_iter().map(|test| {
        let label = test.label(pathway);
        match &test {
            Test::Finding(id) if case.present.contains(id) => label.to_owned(),
            Test::Finding(_) => format!("{label}: no"),
            Test::Measurement(id) => {
                let bounds = [Side::Lower, Side::Upper].map(|side| side.describe(&case.ranges[id]));
                let bounds: Vec<String> = bounds.into_iter().flatten().collect();
                format!("{label} {} {}", bounds.join(" and "), test.unit(pathway))
            }
        }
    });
    parts.collect::<Vec<_>>().join(", ")
}
