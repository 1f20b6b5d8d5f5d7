//! Cases, as the editor shows and changes them.

use pmed_model::v2::{Case, Number, Pathway, Range};
use pmed_readings::unit_label;

use crate::name;

/// What a case can test, by id.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Test {
    /// A formula or a score too.
    Measurement(String),
    Finding(String),
}

impl Test {
    pub fn id(&self) -> &str {
        let (Self::Measurement(id) | Self::Finding(id)) = self;
        id
    }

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
                let score = pathway.score(id).map(|score| &score.label);
                pathway.measurement(id).map(|m| &m.label).or(score).unwrap_or(id)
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

    /// All that the pathway defines: measurements, scores, then findings.
    pub fn all(pathway: &Pathway) -> Vec<Self> {
        let scores = pathway.scores.iter().map(|score| &score.id);
        let ranged = pathway.measurements.iter().map(|m| &m.id).chain(scores);
        ranged
            .cloned()
            .map(Self::Measurement)
            .chain(pathway.findings.iter().map(|f| Self::Finding(f.id.clone())))
            .collect()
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

    fn in_words(&self, case: &Case, pathway: &Pathway) -> String {
        let label = self.label(pathway);
        let range = match self {
            Self::Finding(id) if case.present.contains(id) => return label.to_owned(),
            // First, since a box may have room for only the start of a label.
            Self::Finding(_) => return format!("Not “{label}”"),
            Self::Measurement(id) => &case.ranges[id],
        };
        let choices = pathway.measurement(self.id()).into_iter().flat_map(|m| &m.options).flatten();
        let chosen = choices.filter(|choice| range.contains(choice.value));
        let chosen: Vec<&str> = chosen.map(|choice| name(&choice.label)).collect();
        if !chosen.is_empty() {
            return format!("{label}: {}", chosen.join(" / "));
        }
        let bounds = [Side::Lower, Side::Upper].map(|side| side.describe(range));
        let bounds: Vec<String> = bounds.into_iter().flatten().collect();
        format!("{label} {} {}", bounds.join(" and "), self.unit(pathway)).trim_end().to_owned()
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

    pub(crate) fn describe(self, range: &Range) -> Option<String> {
        let bound = self.of(range)?;
        let signs = if self == Self::Lower { [">", "≥"] } else { ["<", "≤"] };
        Some(format!("{} {}", signs[usize::from(bound.inclusive)], bound.value))
    }
}

/// Cases in a line: their tests if they are few, or else how many.
pub fn describe(cases: &[Case], pathway: &Pathway) -> String {
    match cases {
        [only] => match Test::of(only, pathway).len() {
            count @ 3.. => format!("All of {count} tests"),
            _ => spell_out(cases, pathway),
        },
        [] => spell_out(cases, pathway),
        several => format!("One of {} cases", several.len()),
    }
}

/// Every test of every case, in words.
pub fn spell_out(cases: &[Case], pathway: &Pathway) -> String {
    let in_words = |case: &Case| {
        let tests = Test::of(case, pathway);
        let parts: Vec<String> = tests.iter().map(|test| test.in_words(case, pathway)).collect();
        if parts.is_empty() { "Any day".to_owned() } else { parts.join(", ") }
    };
    let cases: Vec<String> = cases.iter().map(in_words).collect();
    if cases.is_empty() { "No cases".to_owned() } else { cases.join("; or ") }
}
