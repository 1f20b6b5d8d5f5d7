//! Which version of each observation stands.

use std::collections::{BTreeMap, BTreeSet};

use chrono::{DateTime, FixedOffset};

use super::resources::{Observation, Part};
use crate::words::key;

/// An observation, or a history's entry for its deletion.
pub(super) struct Version {
    /// Its id, or else its address in the Bundle.
    pub(super) id: Option<String>,
    pub(super) number: Option<u64>,
    pub(super) written: Option<DateTime<FixedOffset>>,
    /// Whether it stands in a history, which lists the newest first.
    pub(super) is_in_history: bool,
    pub(super) content: Option<(Observation, Part)>,
}

pub(super) fn is_withdrawn(status: &str) -> bool {
    matches!(&*key(status), "cancelled" | "canceled" | "enteredinerror")
}

impl Version {
    pub(super) fn is_withdrawn(&self) -> bool {
        self.content.as_ref().is_none_or(|(observation, _)| is_withdrawn(&observation.status))
    }

    fn stage(&self) -> u8 {
        match self.content.as_ref().map(|(observation, _)| observation.status.as_str()) {
            _ if self.is_withdrawn() => 3,
            Some("corrected" | "amended") => 2,
            Some("preliminary" | "registered") => 0,
            _ => 1,
        }
    }

    /// `None` if nothing tells, as where a program has given many observations one id.
    fn is_newer_than(&self, earlier_in_file: &Self) -> Option<bool> {
        fn later<T: Ord>(one: Option<T>, other: Option<T>) -> Option<bool> {
            one.zip(other).filter(|(one, other)| one != other).map(|(one, other)| one > other)
        }
        later(self.number, earlier_in_file.number)
            .or(later(self.written, earlier_in_file.written))
            .or(later(Some(self.stage()), Some(earlier_in_file.stage())))
            .or((self.is_in_history && earlier_in_file.is_in_history).then_some(false))
    }
}

/// The positions of the versions that a newer one replaces.
pub(super) fn replaced(versions: &[Version]) -> BTreeSet<usize> {
    let mut newest: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    let mut replaced = BTreeSet::new();
    for (at, version) in versions.iter().enumerate() {
        let Some(id) = &version.id else { continue };
        let standing = newest.entry(id).or_default();
        match standing.first().and_then(|&other| version.is_newer_than(&versions[other])) {
            Some(true) => replaced.extend(std::mem::replace(standing, vec![at])),
            Some(false) => drop(replaced.insert(at)),
            None => standing.push(at),
        }
    }
    replaced
}
