//! What each of a table's columns is for.

use super::header::Header;
use super::sections::Section;
use super::timing::Timing;
use super::vendors::Vendor;
use crate::amount::Amount;
use crate::ledger::Ledger;
use crate::vocabulary::Heading;
use crate::vocabulary::lists::{DISQUALIFYING, FINDINGS, KIND, NOTES, PATIENT, UNIT, VALUE};
use crate::words::{among, quote, words};
use crate::{Meaning, NoteKind};

pub(super) struct Layout {
    pub(super) names: Vec<String>,
    pub(super) timing: Timing,
    pub(super) vendor: Option<&'static Vendor>,
    pub(super) row_type: Option<usize>,
    /// The columns of a wide table.
    pub(super) values: Vec<ValueColumn>,
    pub(super) long: Option<Long>,
    pub(super) findings: Vec<usize>,
    pub(super) patients: Vec<usize>,
    pub(super) status: Option<usize>,
    pub(super) notes: Vec<usize>,
    /// Columns such as "Deleted", in which a tick puts the row in doubt.
    pub(super) flags: Vec<usize>,
}

pub(super) struct ValueColumn {
    pub(super) at: usize,
    pub(super) heading: Heading,
    pub(super) unit_at: Option<usize>,
    /// The only type of row in which it is a reading.
    pub(super) row_type: Option<&'static str>,
}

/// The columns of a table with a row for each observation.
pub(super) struct Long {
    pub(super) kinds: Vec<usize>,
    pub(super) value: usize,
    pub(super) unit: Option<String>,
    pub(super) unit_at: Option<usize>,
}

impl Layout {
    /// Also lists the columns in the ledger, for the user to check.
    pub(super) fn of(section: &Section, ledger: &mut Ledger) -> Self {
        let header = Header::new(section, ledger.vocabulary);
        let (names, choices) = (&header.names, ledger.choices);
        let all = || 0..names.len();
        let found = header.recognise_all();
        let timing = Timing::of(section, names, |at| found[at].is_some(), choices);
        let chosen = |at: usize| choices.meaning_of(&names[at]);
        let others =
            || all().filter(|&at| found[at].is_none() && !timing.uses(at) && chosen(at).is_none());
        let called = |list| others().filter(|&at| header.is_called(at, list)).collect::<Vec<_>>();
        let has_units = |at: &usize| words(&names[*at]).iter().any(|word| among(UNIT, word));
        let units: Vec<usize> = others().filter(has_units).collect();
        if let Some(at) =
            called("offset timeoffset utcoffset timezoneoffset").first().filter(|_| !timing.in_utc)
        {
            let text = format!(
                "{} was not applied: times with no zone were taken as local",
                quote(&names[*at])
            );
            ledger.note(NoteKind::Warning, text);
        }
        let mut findings = called(FINDINGS);
        findings.extend(all().filter(|&at| chosen(at) == Some(&Meaning::Findings)));
        let mut layout = Self {
            names: names.clone(),
            vendor: header.vendor,
            row_type: header.row_type,
            values: Vec::new(),
            long: Long::of(&header, called(KIND), &called(VALUE), &units),
            findings,
            patients: called(PATIENT),
            status: called("status").first().copied(),
            notes: called(NOTES),
            flags: called(DISQUALIFYING),
            timing,
        };
        for (at, found) in found.into_iter().enumerate() {
            let Some(example) = header.example(at) else { continue };
            let is_list = layout.findings.contains(&at).then_some(Meaning::Findings);
            if let Some(meaning) = layout.timing.meaning(at).or(is_list) {
                ledger.list(&names[at], meaning, example);
            } else if !layout.describes_rows(at) && !units.contains(&at) {
                let target = ledger.settle(&names[at], found.clone().map(|it| it.target), example);
                let Some(target) = target else { continue };
                let heading = match found {
                    Some(found) if found.target == target => found,
                    other => Heading {
                        unit: other.and_then(|it| it.unit).or_else(|| header.unit(at)),
                        ..target.into()
                    },
                };
                let unit_at = unit_column(&header, at, &heading, &units);
                layout.values.push(ValueColumn {
                    at,
                    heading,
                    unit_at,
                    row_type: header.reading_type(at),
                });
            }
        }
        layout
    }

    fn describes_rows(&self, at: usize) -> bool {
        let in_long = |long: &Long| long.kinds.contains(&at) || long.value == at;
        [self.row_type, self.status].contains(&Some(at)) || self.long.as_ref().is_some_and(in_long)
    }

    pub(super) fn has_readings(&self) -> bool {
        !self.values.is_empty() || self.long.is_some() || !self.findings.is_empty()
    }

    pub(super) fn value_positions(&self) -> impl Iterator<Item = usize> {
        self.values.iter().map(|column| column.at).chain(self.long.as_ref().map(|long| long.value))
    }
}

impl Long {
    fn of(
        header: &Header,
        mut kinds: Vec<usize>,
        values: &[usize],
        units: &[usize],
    ) -> Option<Self> {
        // "Measurement" heads the kind in some tables and the value in others.
        let is_value = |&at: &usize| {
            header.is_called(at, "measurement messung mesure medida misura meting pomiar")
                && header.example(at).and_then(Amount::parse).is_some()
        };
        let value = values.first().copied().or_else(|| kinds.iter().copied().find(is_value))?;
        kinds.retain(|&at| at != value);
        let unit_at = units.iter().copied().min_by_key(|at| at.abs_diff(value + 1));
        (!kinds.is_empty()).then(|| Self { kinds, value, unit: header.unit(value), unit_at })
    }
}

/// The column with a value column's units: "Glucose unit", the next one, or the only one if it fits.
fn unit_column(header: &Header, at: usize, heading: &Heading, units: &[usize]) -> Option<usize> {
    let vocabulary = header.vocabulary;
    let is_named = |&unit: &usize| {
        let mut name = words(&header.names[unit]);
        name.retain(|word| !among(UNIT, word));
        vocabulary.heading(&name.join(" ")).is_some_and(|named| named.target == heading.target)
    };
    let fits =
        |unit| header.example(unit).is_some_and(|it| vocabulary.takes_unit(&heading.target, it));
    let is_unnamed = |&unit: &usize| {
        header.is_called(unit, UNIT) && (unit == at + 1 || (units.len() == 1 && fits(unit)))
    };
    units.iter().copied().find(is_named).or_else(|| units.iter().copied().find(is_unnamed))
}
