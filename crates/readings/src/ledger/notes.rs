//! What the user is told and asked.

use std::mem::take;

use chrono::NaiveDate;

use super::state::Ledger;
use crate::account::{Note, NoteKind};
use crate::catalogue::Unit;
use crate::choices::Question;
use crate::words::{key, quote_some};

/// Of each kind, so that many skipped rows cannot crowd out a warning.
const MOST_NOTES: usize = 30;
const MOST_QUESTIONS: usize = 200;

pub(super) fn placed(date: Option<NaiveDate>, line: u32, problem: &str) -> String {
    match (line, date) {
        (0, None) => problem.to_owned(),
        (0, Some(date)) => format!("{date}: {problem}"),
        (_, None) => format!("line {line}: {problem}"),
        (_, Some(date)) => format!("line {line} ({date}): {problem}"),
    }
}

pub(super) fn is_same(one: &Question, other: &Question) -> bool {
    one.options.iter().map(|it| &it.1).eq(other.options.iter().map(|it| &it.1))
}

impl Ledger<'_> {
    /// Takes in a line of text that stands by itself in a table's file.
    pub(crate) fn caption(&mut self, text: &str) {
        let words = text.split(|c: char| c.is_whitespace() || "()[],;:.".contains(c));
        // "in", "m" and "st" are more often words than units.
        let long_enough = |word: &&str| word.len() > 2 || word.eq_ignore_ascii_case("lb");
        let units = words.filter(long_enough).filter_map(Unit::find);
        self.captioned_units.extend(units.map(|unit| unit.code));
    }

    /// Files with the same headings have the same layout.
    pub(crate) fn headings(&mut self, names: &[String]) {
        if self.layout.len() < MOST_QUESTIONS {
            self.layout.insert(names.iter().map(|name| key(name) + "|").collect());
        }
    }

    fn has_room_for(&self, note: &(NoteKind, String)) -> bool {
        self.notes.contains_key(note)
            || self.notes.keys().filter(|(kind, _)| *kind == note.0).count() < MOST_NOTES
    }

    pub(crate) fn note(&mut self, kind: NoteKind, text: String) {
        let note = (kind, text);
        if self.has_room_for(&note) {
            self.notes.insert(note, None);
        }
    }

    /// A note that is shown with how often it came up.
    pub(crate) fn tally(&mut self, kind: NoteKind, text: String) {
        let note = (kind, text);
        if self.has_room_for(&note) {
            *self.notes.entry(note).or_default().get_or_insert(0) += 1;
        }
    }

    /// The question is put only if the table that is being read turns out to be used.
    pub(crate) fn ask(&mut self, question: Question) {
        let is_asked =
            |(part, other): &(_, Question)| *part == self.part && is_same(other, &question);
        if self.questions.len() < MOST_QUESTIONS && !self.questions.iter().any(is_asked) {
            self.questions.push((self.part, question));
        }
    }

    pub(super) fn write_notes(&mut self) {
        if self.has_utc {
            self.file.needs_utc_offset = self.choices.utc_offset.is_none();
            let (kind, text) = match self.choices.utc_offset {
                None => (
                    NoteKind::Warning,
                    "Times are in UTC, so a reading near midnight may be on the wrong day".into(),
                ),
                Some(minutes) => {
                    let (sign, size) =
                        (if minutes < 0 { '-' } else { '+' }, minutes.unsigned_abs());
                    (
                        NoteKind::Converted,
                        format!("Times from UTC to UTC{sign}{:02}:{:02}", size / 60, size % 60),
                    )
                }
            };
            self.notes.insert((kind, text), None);
        }
        if !self.unused.is_empty() {
            let text = format!("Unused columns or codes: {}", quote_some(&self.unused, 8));
            self.notes.insert((NoteKind::Skipped, text), None);
        }
        if let Some(date) = self.dropped_through.filter(|_| self.vocabulary.form.is_format_2()) {
            let text = format!("The days up to {date}, since the file is too long to keep whole");
            self.notes.insert((NoteKind::Skipped, text), None);
        }
        let notes = take(&mut self.notes).into_iter().map(|((kind, text), times)| match times {
            Some(times @ 2..) => Note { kind, text: format!("{text} ({times} times)") },
            _ => Note { kind, text },
        });
        self.file.notes = notes.collect();
    }

    pub(super) fn why_unusable(&self, looked_for: &str) -> String {
        let faults = self.file.faults.iter().take(3).map(|fault| fault.text.clone());
        let notes = self.file.notes.iter().filter_map(|note| match note.kind {
            NoteKind::Skipped => Some(format!("Skipped: {}", note.text)),
            NoteKind::Warning => Some(note.text.clone()),
            _ => None,
        });
        let found: String = faults.chain(notes).map(|text| format!("\n- {text}")).collect();
        format!("No usable reading was found.{found}\nLooked for {looked_for}.")
    }
}
