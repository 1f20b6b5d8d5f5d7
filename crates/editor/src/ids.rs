//! Ids: making them from names, and changing one wherever it is used.

use std::collections::BTreeMap;

use pmed_model::v2::{Pathway, limits};

use crate::{Owner, Session, Test};

/// An id that a formula can name, and that nothing on the form has.
pub(crate) fn from_label(label: &str, fallback: &str, pathway: &Pathway) -> String {
    let taken = Test::all(pathway);
    unused(&slug(label, fallback), |id| taken.iter().any(|test| test.id() == id))
}

pub(crate) fn unused(wanted: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let numbered = (2..).map(|number| format!("{wanted}_{number}"));
    let mut ids = std::iter::once(wanted.to_owned()).chain(numbered);
    ids.find(|id| !is_taken(id)).expect("the numbers do not run out")
}

pub(crate) fn slug(label: &str, fallback: &str) -> String {
    let words = label.split(|letter: char| !letter.is_alphanumeric()).filter(|w| !w.is_empty());
    let slug: String =
        words.collect::<Vec<_>>().join("_").to_lowercase().chars().take(48).collect();
    match slug.chars().next() {
        None => fallback.to_owned(),
        Some(first) if first.is_ascii_digit() => format!("{fallback}_{slug}"),
        Some(_) => slug,
    }
}

pub(crate) fn is_word_letter(letter: char) -> bool {
    letter.is_alphanumeric() || "_.".contains(letter)
}

/// Whether a formula reads `id` as one id.
pub(crate) fn is_nameable(id: &str) -> bool {
    id.starts_with(|first: char| !first.is_ascii_digit() && first != '.')
        && id.chars().all(is_word_letter)
}

/// Whether `test` could take this id.
pub fn check_id(test: &Test, id: &str, pathway: &Pathway) -> Result<(), String> {
    if id == test.id() {
        Ok(())
    } else if !is_nameable(id) || id.chars().count() > limits::ID_CHARS {
        Err(format!("Use up to {} letters, digits and _, a letter first.", limits::ID_CHARS))
    } else if let Some(other) = Test::all(pathway).iter().find(|other| other.id() == id) {
        Err(format!("“{}” has this id.", other.label(pathway)))
    } else {
        Ok(())
    }
}

impl Session {
    /// Gives a measurement or a finding another id: in cases, formulas, scores and test patients too.
    pub fn rename(&mut self, test: &Test, id: &str) {
        match check_id(test, id, self.pathway()) {
            Ok(()) => _ = self.change(None, |pathway| rename(pathway, test, id)),
            Err(refusal) => self.refusal = Some(refusal),
        }
    }
}

fn rename(pathway: &mut Pathway, test: &Test, new: &str) {
    let (old, is_finding) = (test.id(), matches!(test, Test::Finding(_)));
    let swap = |id: &mut String| _ = (id == old).then(|| new.clone_into(id));
    for owner in Owner::all(pathway) {
        for case in owner.cases_mut(pathway).into_iter().flatten() {
            if is_finding {
                case.present.iter_mut().chain(&mut case.absent).for_each(swap);
            } else {
                rekey(&mut case.ranges, old, new);
            }
        }
    }
    let is_lasting = if is_finding {
        pathway.findings.iter().any(|finding| finding.id == old && finding.once)
    } else {
        pathway.measurement(old).is_some_and(|measurement| measurement.once)
    };
    for reports in pathway.tests.iter_mut().map(|test| &mut test.reports) {
        if is_lasting {
            rekey(&mut reports.profile, old, new);
        }
        for report in &mut reports.reports {
            if is_finding {
                report.findings.iter_mut().for_each(swap);
            } else {
                rekey(&mut report.values, old, new);
            }
        }
    }
    if is_finding {
        return pathway.findings.iter_mut().for_each(|finding| swap(&mut finding.id));
    }
    for measurement in &mut pathway.measurements {
        swap(&mut measurement.id);
        measurement.formula = measurement.formula.as_deref().map(|text| reworded(text, old, new));
    }
    pathway.scores.iter_mut().flat_map(|score| &mut score.needs).flatten().for_each(swap);
}

fn rekey<V>(map: &mut BTreeMap<String, V>, old: &str, new: &str) {
    if let Some(value) = map.remove(old) {
        map.insert(new.to_owned(), value);
    }
}

/// A word before a bracket is a function, even if a measurement has its name.
fn reworded(formula: &str, old: &str, new: &str) -> String {
    replace_words(formula, |word, after| {
        (word == old && !after.trim_start().starts_with('(')).then(|| new.to_owned())
    })
}

/// `replace` gets each word, and the text after it.
pub(crate) fn replace_words(text: &str, replace: impl Fn(&str, &str) -> Option<String>) -> String {
    let (mut done, mut rest) = (String::new(), text);
    while let Some(start) = rest.find(is_word_letter) {
        let after = rest[start..].trim_start_matches(is_word_letter);
        let word = &rest[start..rest.len() - after.len()];
        done += &rest[..start];
        done += replace(word, after).as_deref().unwrap_or(word);
        rest = after;
    }
    done + rest
}
