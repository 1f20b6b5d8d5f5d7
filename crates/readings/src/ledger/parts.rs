//! A file's tables: stacked, side by side, on several sheets or in an archive. Each may be another
//! person's.

use std::collections::{BTreeMap, BTreeSet};

use super::state::{Ledger, Part, PartId};
use crate::account::NoteKind;
use crate::catalogue::Unit;
use crate::choices::{Choice, Meaning, Question};
use crate::fields::lists::PLAIN_TITLES;
use crate::fields::{Bearing, is_plain};
use crate::words::{among, excerpt, key, quote_some, words};

/// What [`Choice::Only`] calls the title of a table, as if it were a column.
const TABLE: &str = "Table";
const MOST_PARTS: usize = 400;

impl Ledger<'_> {
    /// What follows belongs to a table with this title.
    pub(crate) fn begin_table(&mut self, title: &str, kin: &str) {
        let title = excerpt(title);
        let known = self.parts.iter().position(|it| it.title == title && it.kin == kin);
        if known.is_none() && self.parts.len() < MOST_PARTS {
            let is_person = |word: &String| Bearing::of(word) == Bearing::Person;
            let (owner, names_a_person) = (self.owner(&title), words(&title).iter().any(is_person));
            let kin = kin.to_owned();
            self.parts.push(Part { title, owner, names_a_person, kin, ..Part::default() });
        }
        self.part = known.unwrap_or(self.parts.len() - 1) as PartId;
    }

    pub(crate) fn has_chosen_tables(&self) -> bool {
        self.choices.only(TABLE).is_some()
    }

    fn owner(&self, title: &str) -> String {
        let words = words(title);
        let is_person = |word: &str| Bearing::of(word) == Bearing::Person;
        let may_be_a_name = |&(at, word): &(usize, &String)| {
            // The "2" of "User 2" and the "A" of "Member A".
            let follows_a_person = at > 0 && is_person(&words[at - 1]) && word.len() < 3;
            let is_known = is_plain(word)
                || is_person(word)
                || among(PLAIN_TITLES, word)
                || among("s heart rate pressure oxygen peak flow respiratory", word)
                || Unit::find(word).is_some()
                || crate::vocabulary::is_vital_name(word)
                || self.vocabulary.heading(word).is_some();
            follows_a_person || !is_known
        };
        let names = words.iter().enumerate().filter(may_be_a_name);
        names.map(|(_, word)| word.as_str()).collect::<Vec<_>>().join(" ")
    }

    /// The tables that the user has left out by choosing others. Asks if they have yet to choose.
    pub(super) fn settle_parts(
        &mut self,
        measurement_of: impl Fn(u16) -> usize,
    ) -> BTreeSet<PartId> {
        let used: Vec<(PartId, &Part)> =
            (0..).zip(&self.parts).filter(|(_, it)| it.span.is_some()).collect();
        let is_chosen = |part: &Part| {
            self.choices.only(TABLE).into_iter().flatten().any(|title| {
                key(title) == key(&part.title)
                    || (!part.owner.is_empty() && self.owner(title) == part.owner)
            })
        };
        let (chosen, others): (Vec<_>, Vec<_>) = used.iter().partition(|(_, it)| is_chosen(it));
        let are_rivals = |one: &Part, other: &Part| {
            let measured = |part: &Part| -> BTreeSet<usize> {
                part.series.iter().map(|&series| measurement_of(series)).collect()
            };
            let both_named = !one.owner.is_empty() && !other.owner.is_empty();
            let overlap = one.span.zip(other.span).is_some_and(|(one, other)| one.overlaps(other));
            one.owner != other.owner
                && ((both_named && one.names_a_person && other.names_a_person)
                    || ((both_named || overlap)
                        && one.kin == other.kin
                        && !measured(one).is_disjoint(&measured(other))))
        };
        let mut rivals: BTreeMap<&str, &str> = BTreeMap::new();
        for (_, part) in
            used.iter().filter(|(_, one)| used.iter().any(|(_, it)| are_rivals(one, it)))
        {
            rivals.entry(&part.owner).or_insert(&part.title);
        }
        let rivals: Vec<String> = rivals.into_values().map(str::to_owned).collect();
        let titles = |parts: &[&(PartId, &Part)]| -> Vec<String> {
            parts.iter().map(|(_, part)| part.title.clone()).collect()
        };
        let (has_chosen, left_out) = (!chosen.is_empty(), titles(&others));
        let others = others.iter().map(|(id, _)| *id).collect();
        if has_chosen || !rivals.is_empty() {
            let example = rivals.first().map_or("", String::as_str);
            self.list(TABLE, Meaning::Ignore, example, Some(Bearing::Person.in_words()));
        }
        if has_chosen {
            if !left_out.is_empty() {
                let text = format!("The other tables: {}", quote_some(&left_out, 8));
                self.note(NoteKind::Skipped, text);
            }
            return others;
        }
        if !rivals.is_empty() && self.choices.meaning_of(TABLE) != Some(&Meaning::Ignore) {
            let text = format!(
                "The tables {} may be about several patients. Which is the patient's own?",
                quote_some(&rivals, 4)
            );
            self.file.questions.push(which_rows(text, TABLE, rivals, "All are about one person"));
        }
        BTreeSet::new()
    }
}

pub(super) fn which_rows(text: String, name: &str, values: Vec<String>, all: &str) -> Question {
    let only = |value: String| {
        let label = match value.as_str() {
            "" => "Only those with nothing there".to_owned(),
            value => format!("Only {value}"),
        };
        (label, Choice::Only { name: name.into(), value })
    };
    let all = (all.to_owned(), Choice::Column { name: name.into(), meaning: Meaning::Ignore });
    Question { text, options: values.into_iter().map(only).chain([all]).collect() }
}
