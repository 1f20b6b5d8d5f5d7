//! What a field's name, and each of its values, say of a row.

use super::lists::*;
use crate::account::Revision;
use crate::vocabulary::lists::{HARMLESS, NO, TICKS, YES};
use crate::words::{among, key, mentions, words};

/// What a field could change, going by its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bearing {
    /// Whose reading it is.
    Person,
    /// A row's number, or a person's.
    Identifier,
    /// A marked row does not count. With `by_any_mark`, also one that holds a code or a reason.
    Excludes {
        by_any_mark: bool,
    },
    /// A row that says no does not count.
    Includes,
    Status,
    /// Part of what a long table's row is called.
    Kind,
    /// Nothing, unless a value says so outright.
    Remark,
    /// The user has said that it changes nothing.
    Dismissed,
    Unknown,
}

/// What one value says of its row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Plain,
    /// It may not be an ordinary reading of this patient.
    Doubtful,
    /// Its author has taken it back.
    Withdrawn,
    Revised(Revision),
}

impl Bearing {
    pub(crate) fn of(name: &str) -> Self {
        let words = words(name);
        let (whole, says) = (words.concat(), |list| mentions(list, &words));
        let is_negated = words.iter().any(|word| among(NEGATIONS, word)) && whole != "no";
        let has_another_topic = words.iter().any(|word| among(OTHER_TOPICS, word))
            && !says_only(&words, EXCLUDING)
            && !says(OUTRIGHT);
        if among(NAMES, &whole) || words.last().is_some_and(|word| word == "for") {
            Self::Person
        } else if among(IDENTIFIERS, &whole) {
            Self::Identifier
        } else if among(NOT_THE_PATIENTS, &whole) {
            Self::Excludes { by_any_mark: false }
        } else if has_another_topic || is_about_the_patient(&words) {
            Self::Remark
        } else if says(EXCLUDING) && words.first().is_some_and(|word| among(NEGATIONS, word)) {
            Self::Includes
        } else if says(EXCLUDING) {
            Self::Excludes { by_any_mark: says_only(&words, EXCLUDING) }
        } else if says(INCLUDING) && is_negated {
            Self::Excludes { by_any_mark: false }
        } else if says(INCLUDING) {
            Self::Includes
        } else if says(STATUS) {
            Self::Status
        } else if says(PEOPLE) && !says("note notes comment comments kommentar") {
            Self::Person
        } else if says(REMARKS) || says(OTHER_TOPICS) {
            Self::Remark
        } else {
            Self::Unknown
        }
    }

    /// The same field once the user has said that it does not tell rows apart.
    pub(crate) fn dismissed(self) -> Self {
        // A row that says "error" is no more usable for the other codes being harmless.
        if self == Self::Status { Self::Remark } else { Self::Dismissed }
    }

    /// For the account of the file.
    pub(crate) fn in_words(self) -> &'static str {
        match self {
            Self::Person | Self::Identifier => "Checked for whose readings these are",
            Self::Excludes { .. } | Self::Includes | Self::Status => {
                "Checked for rows that do not count"
            }
            Self::Kind => "Says what each row holds",
            Self::Remark => "Does not change a reading",
            Self::Dismissed => "Left out, as you said",
            Self::Unknown => "Not recognised, or not asked for by the pathway",
        }
    }

    pub(crate) fn judge(self, value: &str) -> Verdict {
        if self == Self::Dismissed || value.is_empty() {
            return Verdict::Plain;
        }
        if matches!(value, "<" | ">" | "<=" | ">=" | "≤" | "≥") {
            return Verdict::Doubtful;
        }
        let word = key(value);
        let is_no = among(NO, &word) || value.starts_with(['✗', '✘', '❌']);
        let is_doubtful = match self {
            Self::Excludes { .. } if is_yes(value) => true,
            Self::Excludes { by_any_mark: true } => {
                value == "*" || !(is_no || word.is_empty() || among("ok noerror null nan", &word))
            }
            Self::Includes if is_no => word != "na",
            Self::Person => among("guest gast", &word),
            _ if !value.contains(char::is_alphabetic) => false,
            _ => match self.revision(&word) {
                Some(verdict) => return verdict,
                None => self.is_suspect(value),
            },
        };
        if is_doubtful { Verdict::Doubtful } else { Verdict::Plain }
    }

    /// The words of FHIR's `status`, which laboratories' tables use too.
    fn revision(self, word: &str) -> Option<Verdict> {
        Some(match word {
            _ if self != Self::Status => return None,
            "cancelled" | "canceled" | "enteredinerror" | "superseded" => Verdict::Withdrawn,
            "corrected" | "amended" => Verdict::Revised(Revision::Corrected),
            "preliminary" => Verdict::Revised(Revision::Preliminary),
            _ => return None,
        })
    }

    /// "Control solution", "ignore this reading" and "not valid" are. "An average day" is not.
    fn is_suspect(self, value: &str) -> bool {
        const MOST_BYTES: usize = 60;
        const MOST_DIGITS: usize = 8;
        let is_graded = matches!(self, Self::Status | Self::Includes);
        // Each of a million rows may have an id or a time of its own.
        let is_an_id = !is_graded && value.bytes().filter(u8::is_ascii_digit).count() > MOST_DIGITS;
        if value.len() > MOST_BYTES || is_an_id {
            return false;
        }
        let (negations, mut words): (Vec<_>, Vec<_>) =
            words(value).into_iter().partition(|word| among(NEGATIONS, word));
        words.retain(|word| !among("daily weekly monthly", word));
        if !negations.is_empty() {
            return says_only(&words, INCLUDING) || says_only(&words, "me mine count");
        }
        let has = |list| words.iter().any(|word| among(list, word));
        [SUSPECT_MARKS, EXCLUDING, RELATIVES].iter().any(|list| says_only(&words, list))
            || (is_graded && [SUSPECT_MARKS, EXCLUDING, BAD_GRADES].into_iter().any(has))
            || (words.len() > 1 && has("reading measurement") && says_only(&words, BAD_GRADES))
    }
}

/// A row must not be dropped for saying "no" under "Feeling OK".
fn is_about_the_patient(words: &[String]) -> bool {
    let (everyday, mut others): (Vec<String>, Vec<String>) =
        words.iter().cloned().partition(|word| among(EVERYDAY, word));
    others.retain(|word| ![FILLER, HARMLESS, NEGATIONS].iter().any(|list| among(list, word)));
    let tells_of_rows =
        [EXCLUDING, INCLUDING, STATUS, PEOPLE].iter().any(|list| mentions(list, &others));
    !everyday.is_empty() && !others.is_empty() && !tells_of_rows
}

/// Whether there is a word of `list`, and no other that means anything.
fn says_only(words: &[String], list: &str) -> bool {
    words.iter().any(|word| among(list, word))
        && words.iter().all(|word| [list, FILLER, HARMLESS].iter().any(|list| among(list, word)))
}

pub(crate) fn is_yes(value: &str) -> bool {
    among(YES, &key(value)) || value.starts_with(TICKS)
}
