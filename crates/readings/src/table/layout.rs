//! What each of a table's columns is for. Each is read, or else watched as a field.

use super::grid::Line;
use super::header::Header;
use super::long::Long;
use super::sections::Section;
use super::timing::Timing;
use super::vendors::Vendor;
use super::{suspects, titles};
use crate::choices::Meaning;
use crate::fields::Bearing;
use crate::ledger::{Field, Ledger};
use crate::vocabulary::Heading;
use crate::vocabulary::lists::{FINDINGS, KIND, NOTES, UNIT, VALUE};
use crate::words::{among, words};

/// Where a table stands.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    /// Of its sheet, or of its file in an archive.
    pub(super) name: &'a str,
    pub(super) is_archived: bool,
    pub(super) has_commas: bool,
}

pub(super) struct Layout {
    pub(super) names: Vec<String>,
    pub(super) timing: Timing,
    pub(super) vendor: Option<&'static Vendor>,
    pub(super) row_type: Option<usize>,
    /// The columns of a wide table.
    pub(super) values: Vec<ValueColumn>,
    pub(super) long: Option<Long>,
    pub(super) findings: Vec<usize>,
    pub(super) notes: Vec<usize>,
    /// The columns that grade each row.
    pub(super) statuses: Vec<usize>,
    /// All the columns that are not read.
    fields: Vec<(usize, Field)>,
    /// What the tables that it may be a rival of have in common.
    pub(super) kin: String,
}

pub(super) struct ValueColumn {
    pub(super) at: usize,
    pub(super) heading: Heading,
    pub(super) unit_at: Option<usize>,
    /// The only type of row in which it is a reading.
    pub(super) row_type: Option<&'static str>,
}

impl Layout {
    /// Also lists the columns in the ledger, for the user to check.
    pub(super) fn of(section: &Section, place: Place, ledger: &mut Ledger) -> Self {
        let header = Header::new(section, ledger.vocabulary);
        let (names, choices) = (&header.names, ledger.choices);
        let title = titles::within(place.name, &titles::title(section.before));
        let kin = if place.is_archived { names.join("|") } else { String::new() };
        ledger.begin_table(&title, &kin);
        ledger.headings(names);

        let all = || 0..names.len();
        let mut found = header.recognise_all();
        let timing = Timing::of(&header, |at| found[at].is_some(), choices);
        let chosen = |at: usize| choices.meaning_of(&names[at]);
        let others: Vec<usize> = all()
            .filter(|&at| found[at].is_none() && !timing.uses(at) && chosen(at).is_none())
            .collect();
        let called = |list| {
            others.iter().copied().filter(|&at| header.is_called(at, list)).collect::<Vec<_>>()
        };
        let units: Vec<usize> =
            others.iter().copied().filter(|&at| header.says(at, UNIT)).collect();
        let mut findings = called(FINDINGS);
        findings.extend(all().filter(|&at| chosen(at) == Some(&Meaning::Findings)));
        let long = Long::of(&header, called(KIND), &called(VALUE), &units);
        if long.is_none() && header.row_type.is_none() && !timing.date.is_empty() {
            let others: Vec<usize> =
                others.iter().copied().filter(|&at| !header.is_ruled_out(at)).collect();
            let named = found.clone();
            for &at in &others {
                found[at] = suspects::by_title(&header, at, &title, &named);
            }
            // An archive has many tables of other things, and a question about each would be a burden.
            let named = found.clone();
            if !place.is_archived || named.iter().any(Option::is_some) {
                for &at in others.iter().filter(|&&at| named[at].is_none()) {
                    found[at] = suspects::suspect(&header, at, &named, &units);
                }
            }
        }
        let mut layout = Self {
            names: names.clone(),
            vendor: header.vendor,
            row_type: header.row_type,
            values: Vec::new(),
            long,
            findings,
            notes: called(NOTES),
            statuses: all()
                .filter(|&at| Bearing::of(header.short_name(at)) == Bearing::Status)
                .collect(),
            fields: Vec::new(),
            kin,
            timing,
        };
        layout.place_columns(&header, &found, &units, ledger);
        layout
    }

    fn place_columns(
        &mut self,
        header: &Header,
        found: &[Option<Heading>],
        units: &[usize],
        ledger: &mut Ledger,
    ) {
        let mut readings = Vec::new();
        let mut unread = Vec::new();
        for (at, name) in header.names.iter().enumerate() {
            let Some(example) = header.example(at).or_else(|| header.cells(at).next()) else {
                continue;
            };
            let is_list = self.findings.contains(&at).then_some(Meaning::Findings);
            let target = ledger.chosen_or(name, found[at].clone().map(|it| it.target));
            if let Some(meaning) = self.timing.meaning(at).or(is_list) {
                ledger.list(name, meaning, example, None);
            } else if let Some(target) = target {
                let own = found[at].clone();
                let unit = own.as_ref().and_then(|it| it.unit.clone()).or_else(|| header.unit(at));
                let follows_tags = own.as_ref().is_some_and(|it| it.follows_tags);
                let heading = own.filter(|it| it.target == target);
                let heading = heading.unwrap_or(Heading { unit, follows_tags, ..target.into() });
                readings.push((at, example, unit_column(header, at, &heading, units), heading));
            } else if !self.long.as_ref().is_some_and(|it| it.value == at || it.kinds == [at]) {
                unread.push((at, example));
            }
        }
        let is_used = !readings.is_empty() || self.long.is_some() || !self.findings.is_empty();
        for (at, example) in unread {
            let name = &header.names[at];
            let is_unit = readings.iter().any(|it| it.2 == Some(at))
                || self.long.as_ref().is_some_and(|long| long.unit_at == Some(at));
            let is_kind = self.long.as_ref().is_some_and(|long| long.kinds.contains(&at));
            if is_unit || is_kind || self.row_type == Some(at) {
                let reason = if is_unit { "Gives the unit" } else { "Says what each row holds" };
                ledger.list(name, Meaning::Ignore, example, Some(reason));
            }
            if is_unit || self.row_type == Some(at) {
                continue;
            }
            let bearing = if is_kind { Bearing::Kind } else { Bearing::of(header.short_name(at)) };
            match is_used {
                true => self.fields.extend(ledger.watch(name, bearing, example).map(|it| (at, it))),
                false => drop(ledger.settle(name, None, example)),
            }
        }
        let is_kept_apart = self.long.is_some() || readings.iter().any(|it| it.3.follows_tags);
        let mut has_tags = false;
        for &(at, field) in
            self.fields.iter().filter(|_| is_kept_apart && header.vocabulary.has_circumstances())
        {
            if header.rows().iter().any(|line| ledger.tag(&[(field, line.cell(at))]).is_some()) {
                ledger.explain(&header.names[at], "Says in what circumstances a reading was taken");
                has_tags = true;
            }
        }
        self.long.iter_mut().for_each(|long| long.has_tags = has_tags);
        for (at, example, unit_at, mut heading) in readings {
            heading.follows_tags &= has_tags;
            if heading.follows_tags
                || ledger.settle(&header.names[at], Some(heading.target.clone()), example).is_some()
            {
                self.values.push(ValueColumn {
                    at,
                    heading,
                    unit_at,
                    row_type: header.reading_type(at),
                });
            }
        }
    }

    pub(super) fn fields_of<'a>(&self, line: &'a Line) -> Vec<(Field, &'a str)> {
        self.fields.iter().map(|&(at, field)| (field, line.cell(at))).collect()
    }

    pub(super) fn has_readings(&self) -> bool {
        !self.values.is_empty() || self.long.is_some() || !self.findings.is_empty()
    }

    pub(super) fn value_positions(&self) -> impl Iterator<Item = usize> {
        self.values.iter().map(|column| column.at).chain(self.long.as_ref().map(|long| long.value))
    }
}

/// The column with a value column's units: "Glucose unit", the next one, or the only one if it fits.
fn unit_column(header: &Header, at: usize, heading: &Heading, units: &[usize]) -> Option<usize> {
    let vocabulary = header.vocabulary;
    let is_named = |&unit: &usize| {
        let mut name = words(header.short_name(unit));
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
