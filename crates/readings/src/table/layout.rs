//! What each of a table's columns is for.

use super::sections::Section;
use super::timing::Timing;
use super::vendors::Vendor;
use crate::Meaning;
use crate::cell::split_pressure;
use crate::ledger::Ledger;
use crate::vocabulary::lists::{FINDINGS, KIND, NOT_READINGS, NOTES, PATIENT, UNIT, VALUE};
use crate::vocabulary::{Heading, Target, Vocabulary};
use crate::words::{among, excerpt, key, words};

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
    pub(super) fn of(section: &Section, ledger: &mut Ledger) -> Self {
        let (vocabulary, choices) = (ledger.vocabulary, ledger.choices);
        let names = names(section);
        let headings: Vec<&str> = section.header.iter().flat_map(|line| &line.cells).collect();
        let vendor = Vendor::of(&headings, vocabulary);
        let found: Vec<_> = (0..names.len())
            .map(|at| recognise(section, at, vendor, &headings, vocabulary))
            .collect();
        let timing = Timing::of(section, &names, |at| found[at].is_some(), choices);
        let is_free = |at: &usize| !timing.uses(*at) && choices.meaning_of(&names[*at]).is_none();
        let called = |list: &str| -> Vec<usize> {
            let is_called =
                |at: &usize| among(list, &key(&vocabulary.split_unit(&title(section, *at)).0));
            (0..names.len())
                .filter(is_free)
                .filter(|&at| found[at].is_none())
                .filter(is_called)
                .collect()
        };
        let is_unit =
            |at: &usize| is_free(at) && words(&names[*at]).iter().any(|word| among(UNIT, word));
        let units: Vec<usize> =
            (0..names.len()).filter(is_unit).filter(|&at| found[at].is_none()).collect();
        let kinds = called(KIND);
        let long = called(VALUE).first().filter(|_| !kinds.is_empty()).map(|&value| Long {
            kinds,
            value,
            unit: vocabulary.split_unit(&names[value]).1,
            unit_at: units.iter().copied().min_by_key(|at| at.abs_diff(value + 1)),
        });
        let in_long = |at| {
            long.as_ref().is_some_and(|it| {
                it.kinds.contains(&at) || it.value == at || it.unit_at == Some(at)
            })
        };
        let mut findings = called(FINDINGS);
        findings.extend(
            (0..names.len())
                .filter(|&at| choices.meaning_of(&names[at]) == Some(&Meaning::Findings)),
        );
        let patients = called(PATIENT);
        let row_type = vendor.and_then(|it| it.row_type?.find(&headings, vocabulary));
        let (status, notes) = (called("status").first().copied(), called(NOTES));

        let mut values = Vec::new();
        for (at, name) in names.iter().enumerate() {
            let Some(example) = example(section, at) else { continue };
            if let Some(meaning) =
                timing.meaning(at).or(findings.contains(&at).then_some(Meaning::Findings))
            {
                ledger.list(name, meaning, example);
            } else if !in_long(at) && !units.contains(&at) && Some(at) != row_type {
                let (heading, row_type) = found[at].clone().unzip();
                let Some(target) =
                    ledger.settle(name, heading.clone().map(|it| it.target), example)
                else {
                    continue;
                };
                let heading = heading.filter(|it| it.target == target).unwrap_or_else(|| Heading {
                    unit: stated_unit(section, at, vocabulary),
                    ..target.into()
                });
                values.push(ValueColumn {
                    at,
                    heading,
                    unit_at: None,
                    row_type: row_type.flatten(),
                });
            }
        }
        for column in &mut values {
            column.unit_at = unit_column(column, &units, &names, section, vocabulary);
        }
        Self { names, timing, vendor, row_type, values, long, findings, patients, status, notes }
    }

    pub(super) fn has_readings(&self) -> bool {
        !self.values.is_empty() || self.long.is_some() || !self.findings.is_empty()
    }
}

/// A column's heading, from the main row of the header if it has one there.
fn title(section: &Section, at: usize) -> String {
    let layers = [section.header, section.below, section.above].into_iter().flatten();
    layers
        .map(|line| line.cell(at))
        .find(|cell| !cell.is_empty())
        .unwrap_or_default()
        .chars()
        .take(200)
        .collect()
}

/// A name of its own for each column.
fn names(section: &Section) -> Vec<String> {
    let lines =
        section.header.into_iter().chain(section.below).chain(section.rows.iter().take(100));
    let width = lines.map(|line| line.cells.len()).max().unwrap_or(0);
    let titles: Vec<String> = (0..width).map(|at| excerpt(&title(section, at))).collect();
    let keys: Vec<String> = titles.iter().map(|title| key(title)).collect();
    let named =
        titles.into_iter().zip(&keys).zip(1..).map(|((title, own), number): (_, usize)| match keys
            .iter()
            .filter(|other| *other == own)
            .count()
        {
            _ if own.is_empty() => format!("Column {number}"),
            1 => title,
            _ => format!("{title} (column {number})"),
        });
    named.collect()
}

fn example<'a>(section: &'a Section, at: usize) -> Option<&'a str> {
    section
        .rows
        .iter()
        .rev()
        .map(|line| line.cell(at))
        .find(|cell| !key(cell).is_empty() || cell.contains(['✓', '✔', '☑', '✅', '+']))
}

fn stated_unit(section: &Section, at: usize, vocabulary: &Vocabulary) -> Option<String> {
    let mut layers = [section.below, section.header].into_iter().flatten();
    layers.find_map(|line| vocabulary.split_unit(&format!("_ {}", excerpt(line.cell(at)))).1)
}

/// What a column's header says that it holds, and in which type of row.
fn recognise(
    section: &Section,
    at: usize,
    vendor: Option<&'static Vendor>,
    headings: &[&str],
    vocabulary: &Vocabulary,
) -> Option<(Heading, Option<&'static str>)> {
    let [above, main, below] =
        [section.above, section.header, section.below].map(|it| it.map_or("", |it| it.cell(at)));
    if let Some(vendor) = vendor.filter(|vendor| !vendor.glucose.is_empty()) {
        let is_here = |(column, _): &&(super::vendors::At, &str)| {
            column.find(headings, vocabulary) == Some(at)
        };
        if let Some((_, row_type)) = vendor.glucose.iter().find(is_here) {
            let target = vocabulary.glucose()?;
            return Some((
                Heading { unit: stated_unit(section, at, vocabulary), ..target.into() },
                Some(row_type),
            ));
        }
    }
    // A group's name stands over its first column only.
    let group = |line: Option<&super::grid::Line>, lower: &str| {
        let reach = if lower.is_empty() { at } else { 0 };
        let cells = line.into_iter().flat_map(|line| (reach..=at).rev().map(|at| line.cell(at)));
        cells.into_iter().find(|cell| !cell.is_empty()).unwrap_or_default().to_owned()
    };
    let (over, within) = (group(section.above, main), group(section.header, below));
    let is_excluded = [&over, &within]
        .into_iter()
        .filter(|text| *text != main)
        .flat_map(|text| words(text))
        .any(|word| among(NOT_READINGS, &word));
    if is_excluded || vendor.is_some_and(|vendor| vendor.is_misleading(main)) {
        return None;
    }
    let readings = [
        format!("{over} {within} {below}"),
        format!("{within} {below}"),
        format!("{over} {main}"),
        format!("{main} {above}"),
        below.into(),
        main.into(),
    ];
    let mut distinct: Vec<&str> = readings.iter().map(|text| text.trim()).collect();
    distinct.dedup();
    let heading = distinct.into_iter().find_map(|text| vocabulary.heading(text));
    // "RR" is the respiratory rate in English, and the blood pressure in German and Dutch.
    let has_pairs =
        || section.rows.iter().take(50).any(|line| split_pressure(line.cell(at)).is_some());
    if words(main).first().is_some_and(|word| word == "rr") && has_pairs() {
        return Some((
            Heading { unit: stated_unit(section, at, vocabulary), ..vocabulary.pressure()?.into() },
            None,
        ));
    }
    let heading = heading?;
    Some((
        Heading {
            unit: heading
                .unit
                .or_else(|| stated_unit(section, at, vocabulary).filter(|_| !below.is_empty())),
            ..heading
        },
        None,
    ))
}

/// The column with a value column's units: "Glucose unit", the next one, or one whose units fit.
fn unit_column(
    column: &ValueColumn,
    units: &[usize],
    names: &[String],
    section: &Section,
    vocabulary: &Vocabulary,
) -> Option<usize> {
    let is_bare = |at: usize| among(UNIT, &key(&title(section, at)));
    let is_named = |&at: &usize| {
        let mut name = words(&names[at]);
        name.retain(|word| !among(UNIT, word));
        vocabulary.heading(&name.join(" ")).is_some_and(|it| it.target == column.heading.target)
    };
    let fits = |at: usize| {
        let unit = example(section, at).unwrap_or_default();
        !matches!(column.heading.target, Target::Finding(_))
            && vocabulary.takes_unit(&column.heading.target, unit)
    };
    let is_next = |&at: &usize| at == column.at + 1 && is_bare(at);
    let is_only = |&at: &usize| units.len() == 1 && is_bare(at) && fits(at);
    let units = || units.iter().copied();
    units().find(is_named).or_else(|| units().find(is_next)).or_else(|| units().find(is_only))
}
