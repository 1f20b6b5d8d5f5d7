//! The lasting facts: from the diary or a file, under what the patient says now.

use std::collections::BTreeMap;

use pmed_model::v2::words::list;
use pmed_model::v2::{Fact, Form};

use super::entry::Entry;

type Facts = BTreeMap<String, Fact>;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Profile {
    pub earlier: Facts,
    from_files: Facts,
    /// By measurement id.
    pub entries: BTreeMap<String, Entry>,
    /// By finding id.
    pub answers: BTreeMap<String, bool>,
    pub is_open: bool,
}

impl Profile {
    pub(super) fn new(form: &Form, earlier: Facts) -> Self {
        let mut profile = Self { earlier, ..Self::default() };
        profile.take_files(form, Facts::new());
        profile.is_open = profile.earlier.is_empty() || !profile.problems(form).is_empty();
        profile
    }

    pub(super) fn take_files(&mut self, form: &Form, facts: Facts) {
        self.from_files = facts;
        for measurement in form.measurements.iter().filter(|it| it.once) {
            let given = match self.given(&measurement.id) {
                Some(Fact::Value(reading)) => Some(reading),
                _ => None,
            };
            self.entries.entry(measurement.id.clone()).or_default().given = given;
        }
        self.is_open |= !self.problems(form).is_empty();
    }

    /// The diary's and the files', if they differ. Either may be the outdated one.
    pub(super) fn conflict(&self, id: &str) -> Option<(Fact, Fact)> {
        let (&earlier, &files) = self.earlier.get(id).zip(self.from_files.get(id))?;
        let differ = match (earlier, files) {
            (Fact::Value(one), Fact::Value(other)) => {
                one.value.rounded(6) != other.value.rounded(6)
            }
            _ => earlier != files,
        };
        differ.then_some((earlier, files))
    }

    fn given(&self, id: &str) -> Option<Fact> {
        let given = self.earlier.get(id).or(self.from_files.get(id));
        given.copied().filter(|_| self.conflict(id).is_none())
    }

    pub(super) fn answer(&self, id: &str) -> Option<bool> {
        self.answers.get(id).copied().or(match self.given(id) {
            Some(Fact::Answer(answer)) => Some(answer),
            _ => None,
        })
    }

    /// Those that are valid.
    pub(super) fn facts(&self, form: &Form) -> Facts {
        let values = self.entries.iter().filter_map(|(id, entry)| {
            Some((id.clone(), Fact::Value(entry.reading(form.measurement(id)?).ok()??)))
        });
        let lasting = form.findings.iter().filter(|it| it.once);
        let answers =
            lasting.filter_map(|it| Some((it.id.clone(), Fact::Answer(self.answer(&it.id)?))));
        values.chain(answers).collect()
    }

    /// What is wrong with the values.
    pub(super) fn errors(&self, form: &Form) -> Vec<String> {
        let errors = self.entries.iter().filter_map(|(id, entry)| {
            let measurement = form.measurement(id)?;
            let error = match entry.reading(measurement) {
                Err(error) => error,
                Ok(None) if self.conflict(id).is_some() => {
                    "your file and your diary differ. Give the right value.".into()
                }
                Ok(_) => return None,
            };
            Some(format!("About you, {}: {error}", measurement.label))
        });
        errors.collect()
    }

    pub(super) fn problems(&self, form: &Form) -> Vec<String> {
        let mut problems = self.errors(form);
        let open = form.findings.iter().filter(|it| it.once && self.answer(&it.id).is_none());
        let open: Vec<String> = open.map(|it| format!("“{}”", it.label)).collect();
        if !open.is_empty() {
            problems.push(format!("About you: answer yes or no to {}.", list(&open)));
        }
        problems
    }
}
