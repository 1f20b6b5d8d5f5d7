//! Refusing a table about several people.

use std::collections::{BTreeMap, BTreeSet};

use pmed_model::InputError;

use super::grid::Line;
use super::layout::Layout;
use crate::file::several_patients;
use crate::vocabulary::Vocabulary;
use crate::words::{key, quote};

pub(super) fn check_one_patient<'a>(
    layout: &Layout,
    lines: impl Iterator<Item = &'a Line> + Clone,
    vocabulary: &Vocabulary,
) -> Result<(), InputError> {
    let kinds = layout.long.as_ref().map_or(&[][..], |long| &long.kinds);
    for &at in &layout.patients {
        // In a long table, "Name" is a person's only if it varies for one and the same vital.
        let vital_at = kinds.iter().find(|&&other| other != at).filter(|_| kinds.contains(&at));
        let mut names: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
        for line in lines.clone().filter(|line| line.cell(at).contains(char::is_alphanumeric)) {
            names
                .entry(vital_at.map_or("", |&at| line.cell(at)))
                .or_default()
                .insert(line.cell(at));
        }
        let are_people = |(vital, names): &(&str, BTreeSet<&str>)| {
            let is_vital = |name: &str| vocabulary.heading(name).is_some();
            names.iter().map(|name| key(name)).collect::<BTreeSet<_>>().len() > 1
                && (!kinds.contains(&at)
                    || (is_vital(vital) && !names.iter().any(|it| is_vital(it))))
        };
        if let Some((_, names)) = names.into_iter().find(are_people) {
            return Err(several_patients(
                names.into_iter(),
                &format!(" under {}", quote(&layout.names[at])),
            ));
        }
    }
    Ok(())
}
