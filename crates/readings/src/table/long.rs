//! The columns of a table with a row for each observation.

use std::collections::BTreeMap;

use super::header::Header;
use crate::amount::Amount;
use crate::fields::Bearing;
use crate::words::key;

pub(super) struct Long {
    pub(super) kinds: Vec<usize>,
    pub(super) value: usize,
    pub(super) unit: Option<String>,
    pub(super) unit_at: Option<usize>,
    /// Whether any row has a tag such as "fasting".
    pub(super) has_tags: bool,
}

impl Long {
    pub(super) fn of(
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
        let all = kinds.clone();
        kinds
            .retain(|&at| !all.iter().any(|&other| other != at && names_people(header, at, other)));
        let unit_at = units.iter().copied().min_by_key(|at| at.abs_diff(value + 1));
        (!kinds.is_empty()).then(|| Self {
            kinds,
            value,
            unit: header.unit(value),
            unit_at,
            has_tags: false,
        })
    }
}

/// "Name" is a person's if it names no vital, and varies for one and the same vital under `kind`.
fn names_people(header: &Header, at: usize, kind: usize) -> bool {
    const MOST_KINDS: usize = 1_000;
    if Bearing::of(header.short_name(at)) != Bearing::Person {
        return false;
    }
    let is_vital = |name: &str| header.vocabulary.heading(name).is_some();
    if header.cells(at).any(is_vital) {
        return false;
    }
    let mut first_names: BTreeMap<&str, (bool, String)> = BTreeMap::new();
    header.rows().iter().filter(|line| !line.cell(at).is_empty()).any(|line| {
        let (kind, name) = (line.cell(kind), key(line.cell(at)));
        if first_names.len() < MOST_KINDS {
            first_names.entry(kind).or_insert_with(|| (is_vital(kind), name.clone()));
        }
        first_names.get(kind).is_some_and(|(is_vital, first)| *is_vital && *first != name)
    })
}
