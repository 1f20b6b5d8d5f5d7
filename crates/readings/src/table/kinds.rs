//! What each row of a long table holds.

use std::collections::BTreeMap;

use super::grid::Line;
use super::long::Long;
use super::suspects;
use crate::cell::split_pressure;
use crate::ledger::Ledger;
use crate::vocabulary::{Heading, Target};
use crate::words::{excerpt, is_loinc, key};

const MOST_REMEMBERED: usize = 5_000;

#[derive(Default)]
pub(super) struct Kinds(BTreeMap<String, Option<Heading>>);

impl Kinds {
    /// The row's name and meaning, if the pathway asks for it.
    pub(super) fn of(
        &mut self,
        long: &Long,
        line: &Line,
        ledger: &mut Ledger,
    ) -> Option<(String, Heading)> {
        let mut labels: Vec<&str> = long.kinds.iter().map(|&at| line.cell(at)).collect();
        labels.retain(|label| !label.is_empty());
        labels.sort_by_key(|label| !is_loinc(label));
        let (name, value) = (excerpt(&labels.join(" ")), line.cell(long.value));
        if name.is_empty() || value.is_empty() {
            return None;
        }
        if self.0.len() == MOST_REMEMBERED {
            self.0.clear();
        }
        let heading = self
            .0
            .entry(name.clone())
            .or_insert_with(|| identify(long, &name, &labels, value, ledger));
        Some((name, heading.clone()?))
    }
}

/// A LOINC code decides alone, since the urine's glucose is described as "Glucose" too.
fn identify(
    long: &Long,
    name: &str,
    labels: &[&str],
    value: &str,
    ledger: &mut Ledger,
) -> Option<Heading> {
    let vocabulary = ledger.vocabulary;
    if is_loinc(labels[0]) {
        return ledger.settle_coded(name, &labels[..1], value).map(Heading::from);
    }
    // "Blood pressure" under a type says less than "Systolic" under a name.
    let is_pair = split_pressure(value).is_some();
    let found = match key(labels[0]) == "rr" && is_pair {
        true => vocabulary.pressure().map(Heading::from),
        false => (labels.iter().filter_map(|label| vocabulary.heading(label)))
            .min_by_key(|heading| matches!(heading.target, Target::Pressure(_)) && !is_pair),
    };
    if found.as_ref().is_some_and(|heading| heading.follows_tags && long.has_tags) {
        return found;
    }
    let suspect = || suspects::by_name(vocabulary, name, value);
    let target = found.clone().map(|heading| heading.target).or_else(suspect);
    let target = ledger.settle(name, target, value)?;
    let found = found.filter(|found| found.target == target);
    let found = found.map(|found| Heading { follows_tags: false, ..found });
    found.or_else(|| Some(Heading { unit: vocabulary.split_unit(name).1, ..target.into() }))
}
