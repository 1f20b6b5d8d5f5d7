//! Reading a heading such as "Morning blood sugar (mg/dL)".

use super::lists::{CIRCUMSTANCES, HARMLESS, PRESSURE, PRESSURE_WORDS, SECOND_BEST, SHAKY_NAMES};
use super::{Heading, Target, Vocabulary, is_loinc};
use crate::catalogue::{Unit, same_unit};
use crate::words::{among, fold, key, words};
use crate::{Vital, unit_label};

/// Longer texts are sentences, unless they are the pathway's own labels.
const MOST_WORDS: usize = 10;
const MOST_BYTES: usize = 900;

impl Vocabulary<'_> {
    pub(crate) fn heading(&self, text: &str) -> Option<Heading> {
        if text.is_empty() || text.len() > MOST_BYTES {
            return None;
        }
        if let Some(at) = self.form.measurements.iter().position(|m| m.id == text) {
            return Some(Target::Measurements(vec![at]).into());
        }
        if text.starts_with("HK") && text.contains("TypeIdentifier") {
            return self.by_apple_type(text).map(Heading::from);
        }
        if let Some(target) = self.by_own_name(&key(text)) {
            return Some(target.into());
        }
        let (name, unit) = self.split_unit(text);
        let mut parts = name.split(|c: char| !c.is_ascii_digit() && c != '-');
        if let Some(code) = parts.find(|part| is_loinc(part)) {
            return self.by_loinc(code).map(|target| Heading { unit, ..target.into() });
        }
        let with_unit = unit.and_then(|unit| {
            let heading = self.by_words(&name)?;
            // Without brackets, the "min" of "glucose min" is more likely a word than a unit.
            let is_unit =
                text.contains(['(', '[', '（']) || self.takes_unit(&heading.target, &unit);
            is_unit.then_some(Heading { unit: Some(unit), ..heading })
        });
        with_unit.or_else(|| self.by_words(text))
    }

    /// Parts a heading into its name and its unit, which is in brackets or at the end.
    pub(crate) fn split_unit(&self, text: &str) -> (String, Option<String>) {
        let text = text.replace('（', "(").replace('）', ")");
        let is_own = |text: &str, own: &str| !unit_label(own).is_empty() && same_unit(text, own);
        let is_unit = |text: &str| {
            text.len() < 80
                && (Unit::find(text).is_some()
                    || self.form.measurements.iter().any(|m| is_own(text, &m.unit)))
        };
        for (open, close) in [('(', ')'), ('[', ']')] {
            for (start, _) in text.match_indices(open) {
                let Some((inside, after)) = text[start + 1..].split_once(close) else { continue };
                let inside = inside.trim().trim_start_matches("in ").trim_start_matches("en ");
                if is_unit(inside)
                    && !text[..start].ends_with("mm")
                    && !text[..start].ends_with("cm")
                {
                    return (format!("{} {after}", &text[..start]), Some(inside.into()));
                }
            }
        }
        let pairs = text.chars().zip(text.char_indices().skip(1));
        let mut starts = pairs.filter(|&(last, (_, next))| {
            !last.is_alphanumeric()
                || "/°º%℃℉".contains(next)
                || (last.is_lowercase() && next.is_uppercase())
        });
        match starts.find(|&(_, (at, _))| is_unit(&text[at..])) {
            Some((_, (at, _))) => {
                let unit = text[at..].trim_matches([' ', '(', ')', '_']);
                (text[..at].into(), Some(unit.into()))
            }
            None => (text, None),
        }
    }

    pub(crate) fn takes_unit(&self, target: &Target, unit: &str) -> bool {
        let takes = |&at: &usize| self.scales[at].convert(1.into(), unit).is_some();
        match target {
            Target::Measurements(all) => all.iter().any(takes),
            Target::Doubtful(all) => {
                all.iter().filter_map(|it| self.target(it)).any(|it| self.takes_unit(&it, unit))
            }
            Target::Pressure => self.pressure_parts().iter().flatten().any(takes),
            Target::Finding(_) => false,
        }
    }

    /// Looks for the longest run of words that is a name, with only harmless words around it.
    fn by_words(&self, text: &str) -> Option<Heading> {
        let words = words(text);
        if let Some(target) =
            self.by_own_name(&words.concat()).or_else(|| self.by_own_words(&words))
        {
            return Some(target.into());
        }
        // In Spanish, "día" is the day.
        if words.len() > MOST_WORDS || (fold(text).trim() == "dia" && !text.is_ascii()) {
            return None;
        }
        let runs =
            (1..=words.len()).rev().flat_map(|n| (0..=words.len() - n).map(move |at| at..at + n));
        runs.into_iter().find_map(|run| {
            let name = words[run.clone()].concat();
            let others: Vec<&str> =
                words[..run.start].iter().chain(&words[run.end..]).map(String::as_str).collect();
            let target = self.by_name(&name, &others)?;
            let second_best =
                among(SHAKY_NAMES, &name) || others.iter().any(|word| among(SECOND_BEST, word));
            Some(Heading { target, unit: None, second_best })
        })
    }

    /// The measurement whose label or id has these words in another order.
    fn by_own_words(&self, given: &[String]) -> Option<Target> {
        let is_same = |name: &String| {
            let own = words(name);
            own.len() > 1 && own.len() == given.len() && own.iter().all(|word| given.contains(word))
        };
        let at = self.form.measurements.iter().position(|m| is_same(&m.label) || is_same(&m.id))?;
        Some(Target::Measurements(vec![at]))
    }

    fn by_name(&self, name: &str, others: &[&str]) -> Option<Target> {
        let only = |also: &[&str]| {
            others.iter().all(|word| {
                (word.len() == 1 && word.as_bytes()[0].is_ascii_digit())
                    || [HARMLESS, CIRCUMSTANCES, SECOND_BEST]
                        .iter()
                        .chain(also)
                        .any(|l| among(l, word))
            })
        };
        let has_circumstance = others.iter().any(|word| among(CIRCUMSTANCES, word));
        let diastolic = Vital::called("diastolic").map_or("", |vital| vital.names);
        let is_pressure = |vital: &Vital| matches!(vital.id, "systolic" | "diastolic");
        let of_vital = Vital::called(name).and_then(|vital| {
            let beside = if is_pressure(vital) { [PRESSURE, PRESSURE_WORDS] } else { [""; 2] };
            if only(&[vital.names, beside[0], beside[1]]) {
                return self.by_vital(vital, has_circumstance);
            }
            let is_pair = vital.id == "systolic" && only(&[diastolic, beside[0], beside[1]]);
            self.pressure().filter(|_| is_pair)
        });
        let is_own_measurement = |target: &Target| {
            matches!(target, Target::Measurements(_)) && name.len() > 2 && only(&[])
        };
        (of_vital.or_else(|| self.by_own_name(name).filter(is_own_measurement)))
            .or_else(|| self.pressure().filter(|_| among(PRESSURE, name) && only(&[])))
    }
}
