//! Reading a heading such as "Morning blood sugar (mg/dL)".

use super::circumstance::Circumstance;
use super::joined;
use super::lists::*;
use super::names::Vocabulary;
use super::target::{Heading, Nature, Target};
use crate::catalogue::{Unit, Vital, same_unit, unit_label};
use crate::words::{among, fold, is_loinc, key, words};

/// Longer texts are sentences, unless they are the pathway's own labels.
const MOST_WORDS: usize = 10;
const MOST_BYTES: usize = 900;
const MOST_NAME_WORDS: usize = 4;

fn is_pressure_word(word: &str) -> bool {
    among(PRESSURE, word) || among(PRESSURE_WORDS, word)
}

/// The last part of a program's name for a field, as in `com.samsung.health.blood_pressure.pulse`.
pub(crate) fn without_prefix(text: &str) -> Option<&str> {
    let (prefix, last) = text.rsplit_once(['.', ':']).filter(|_| !text.contains(' '))?;
    // In `room.temperature` it is no mere prefix.
    let parent = words(prefix.rsplit('.').next()?);
    let changes_it = |word: &String| {
        word != "rate" && [OTHER_THINGS, NOT_READINGS].iter().any(|list| among(list, word))
    };
    (last.starts_with(char::is_alphabetic) && !parent.iter().any(changes_it)).then_some(last)
}

impl Vocabulary<'_> {
    pub(crate) fn heading(&self, text: &str) -> Option<Heading> {
        if text.is_empty() || text.len() > MOST_BYTES {
            return None;
        }
        let heading = self.whole(text).or_else(|| self.whole(without_prefix(text)?))?;
        let follows_tags = self.keeps_apart(&heading.target)
            && !words(text).iter().any(|word| among(CIRCUMSTANCES, word))
            && match &heading.target {
                Target::Measurements(all) => all.iter().all(|&at| self.plain[at].is_some()),
                _ => true,
            };
        Some(Heading { follows_tags, ..heading })
    }

    /// The name of what the pathway asks for, if `text` has just one among any other words.
    pub(crate) fn named_in(&self, text: &str) -> Option<String> {
        let words = joined::parted(words(text));
        let mut names: Vec<(String, Target)> = Vec::new();
        let mut others = Vec::new();
        let mut at = 0;
        while at < words.len().min(3 * MOST_WORDS) {
            let mut runs = (1..=MOST_NAME_WORDS.min(words.len() - at)).rev();
            let found = runs.find_map(|length| {
                let name = words[at..at + length].concat();
                let target = self.by_name(&name, &[]).filter(|_| !among(SHAKY_NAMES, &name))?;
                Some((length, name, target))
            });
            match found {
                Some((length, name, target)) => {
                    names.push((name, target));
                    at += length;
                }
                None => {
                    others.push(&words[at]);
                    at += 1;
                }
            }
        }
        names.dedup_by(|one, other| one.1 == other.1);
        let is_pulse = |name: &str| Vital::called(name).is_some_and(|it| it.id == "heart_rate");
        let is_other = |word: &&String| among(OTHER_THINGS, word) || among(NOT_READINGS, word);
        match names.as_slice() {
            [(name, _)] if is_pulse(name) && others.iter().any(|it| is_pressure_word(it)) => None,
            [(name, _)] if !others.iter().any(is_other) => Some(name.clone()),
            _ => None,
        }
    }

    fn whole(&self, text: &str) -> Option<Heading> {
        let mut own = self.form.measurements.iter();
        if let Some(at) = own.position(|it| it.id == text && it.formula.is_none()) {
            return Some(Target::Measurements(vec![at]).into());
        }
        if text.starts_with("HK") && text.contains("TypeIdentifier") {
            return self.by_apple_type(text).map(Heading::from);
        }
        if let Some(target) = self.by_own_name(&key(text)) {
            return Some(target.into());
        }
        // Apple Health's unit of a body mass index. A "heart beat count" is no pulse.
        let text = text.strip_suffix("(count)").unwrap_or(text);
        let (name, unit) = self.split_unit(text);
        let mut parts = name.split(|c: char| !c.is_ascii_digit() && c != '-');
        if let Some(code) = parts.find(|part| is_loinc(part)) {
            return self.by_loinc(code).map(|target| Heading { unit, ..target.into() });
        }
        let with_unit = unit.and_then(|unit| {
            let heading = self.by_words(&name)?;
            // In "glucose min" and "Heart rate (min)", it is more likely a word than a unit.
            let is_unit = (text.contains(['(', '[', '（']) && key(&unit) != "min")
                || self.takes_unit(&heading.target, &unit);
            is_unit.then_some(Heading { unit: Some(unit), ..heading })
        });
        with_unit.or_else(|| self.by_words(text)).or_else(|| {
            let (name, unit) = joined::unit_at_end(text)?;
            let heading = self.by_words(&name).filter(|it| self.takes_unit(&it.target, &unit))?;
            Some(Heading { unit: Some(unit), ..heading })
        })
    }

    /// Parts a heading into its name and its unit, which is in brackets or at the end.
    pub(crate) fn split_unit(&self, text: &str) -> (String, Option<String>) {
        let text = text.replace('（', "(").replace('）', ")");
        let is_own = |text: &str, own: &str| {
            Unit::find(own).is_none() && !unit_label(own).is_empty() && same_unit(text, own)
        };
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
        let takes = |at: usize| self.scales[at].convert(1.into(), unit).is_some();
        self.measurements_of(target).into_iter().any(takes)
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
        let words = joined::parted(words);
        let runs =
            (1..=words.len()).rev().flat_map(|n| (0..=words.len() - n).map(move |at| at..at + n));
        runs.into_iter().find_map(|run| {
            let name = words[run.clone()].concat();
            let others: Vec<&str> =
                words[..run.start].iter().chain(&words[run.end..]).map(String::as_str).collect();
            let target = self.by_name(&name, &others)?;
            let has = |list| others.iter().any(|word| among(list, word));
            let nature = match () {
                () if has(LOWEST) => Nature::Lowest,
                () if has(HIGHEST) => Nature::Highest,
                () if among(SHAKY_NAMES, &name) => Nature::Shaky,
                () if has(RESTING) => Nature::Resting,
                () if has(AVERAGE) => Nature::Average,
                () => Nature::Reading,
            };
            let taken = Circumstance::of(&words).filter(|_| has(CIRCUMSTANCES));
            let apart = taken.and_then(|taken| self.in_circumstance(&target, taken));
            Some(Heading { nature, ..apart.unwrap_or(target).into() })
        })
    }

    /// The measurement whose label or id has these words in another order.
    fn by_own_words(&self, given: &[String]) -> Option<Target> {
        let is_same = |name: &String| {
            let own = words(name);
            own.len() > 1 && own.len() == given.len() && own.iter().all(|word| given.contains(word))
        };
        let mut own = self.form.measurements.iter();
        let at = own.position(|m| m.formula.is_none() && (is_same(&m.label) || is_same(&m.id)))?;
        Some(Target::Measurements(vec![at]))
    }

    fn by_name(&self, name: &str, others: &[&str]) -> Option<Target> {
        let only = |also: &[&str]| {
            others.iter().all(|word| {
                (word.len() == 1 && word.as_bytes()[0].is_ascii_digit())
                    || [HARMLESS, CIRCUMSTANCES, AVERAGE, RESTING, LOWEST, HIGHEST]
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
