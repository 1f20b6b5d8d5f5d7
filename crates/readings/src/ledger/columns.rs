//! What each column holds, where the user has the last word.

use super::state::{Ledger, Tag};
use crate::account::{Column, NoteKind};
use crate::choices::{Choice, Meaning, Question};
use crate::fields::Bearing;
use crate::vocabulary::{Circumstance, Target};
use crate::words::{excerpt, quote};

/// How many unused columns are listed.
const MOST_COLUMNS: usize = 300;

impl Ledger<'_> {
    /// Lists a column for the user to see and to correct, with the `reason` if it gives no readings.
    pub(crate) fn list(
        &mut self,
        name: &str,
        meaning: Meaning,
        example: &str,
        reason: Option<&str>,
    ) {
        let columns = &mut self.file.columns;
        let has_room = columns.len() < MOST_COLUMNS || meaning != Meaning::Ignore;
        if has_room && columns.len() < 2 * MOST_COLUMNS && columns.iter().all(|it| it.name != name)
        {
            let (example, reason) = (excerpt(example), reason.map(str::to_owned));
            columns.push(Column { name: name.into(), meaning, example, reason });
        }
    }

    /// A column that was listed as unused has turned out to have this use.
    pub(crate) fn explain(&mut self, name: &str, reason: &str) {
        if self.unused.extract_if(.., |other| other == name).count() > 0 {
            let listed = self.file.columns.iter_mut().filter(|column| column.name == name);
            listed.for_each(|column| column.reason = Some(reason.into()));
        }
    }

    pub(super) fn mark_unused(&mut self, name: &str) {
        if self.unused.len() < MOST_COLUMNS && self.unused.iter().all(|other| other != name) {
            self.unused.push(name.into());
        }
    }

    /// The user's word on a column, or else `found`.
    pub(crate) fn chosen_or(&self, name: &str, found: Option<Target>) -> Option<Target> {
        self.choices.meaning_of(name).map_or(found, |meaning| self.vocabulary.target(meaning))
    }

    /// What a column holds, which is listed. A doubt becomes a question.
    pub(crate) fn settle(
        &mut self,
        name: &str,
        found: Option<Target>,
        example: &str,
    ) -> Option<Target> {
        let target = self.chosen_or(name, found);
        let reason = match (&target, self.choices.meaning_of(name)) {
            (None, None) => Some(Bearing::Unknown.in_words()),
            (None, Some(_)) => Some(Bearing::Dismissed.in_words()),
            (Some(Target::Doubtful(_)), _) => Some("Waits for your answer"),
            (Some(_), _) => None,
        };
        self.list(name, self.vocabulary.meaning(target.as_ref()), example, reason);
        if target.is_none() {
            self.mark_unused(name);
        }
        let Some(Target::Doubtful(candidates)) = target else { return target };
        let choice = |meaning| Choice::Column { name: name.into(), meaning };
        let all = Meaning::all(self.vocabulary.form).into_iter();
        let options = all.filter(|(meaning, _)| candidates.contains(meaning));
        let options = options.map(|(meaning, label)| (label.to_owned(), choice(meaning)));
        let options =
            options.chain([("Something else: leave it out".into(), choice(Meaning::Ignore))]);
        self.ask(Question {
            text: format!("What does {} hold?", quote(name)),
            options: options.collect(),
        });
        None
    }

    /// Like [`Self::settle`], for the rows of a column that have one tag, or none.
    ///
    /// Also returns the name under which the user can say otherwise.
    pub(crate) fn settle_tagged(
        &mut self,
        column: &str,
        found: &Target,
        tag: Option<&Tag>,
        example: &str,
    ) -> Option<(String, Target)> {
        let name = format!("{column} ({})", tag.map_or("no tag".into(), |(_, text)| excerpt(text)));
        if let Some(target) = self.tagged.get(&name) {
            return Some((name, target.clone()?));
        }
        let Some(whole) = self.chosen_or(column, Some(found.clone())) else {
            return self.settle(column, None, example).map(|target| (name, target));
        };
        self.list(column, self.vocabulary.meaning(Some(&whole)), example, Some("Read by its tags"));
        let found = match tag {
            Some((taken, _)) => self.vocabulary.in_circumstance(&whole, *taken),
            None => Some(whole),
        };
        let target = self.settle(&name, found, example);
        if let (Some((Circumstance::BeforeAMeal, _)), Some(target)) = (tag, &target) {
            self.tell_if_taken_for_fasting(&name, target);
        }
        if self.tagged.len() < MOST_COLUMNS {
            self.tagged.insert(name.clone(), target.clone());
        }
        Some((name, target?))
    }

    fn tell_if_taken_for_fasting(&mut self, name: &str, target: &Target) {
        let vocabulary = self.vocabulary;
        let mut measurements = vocabulary.measurements_of(target).into_iter();
        if let Some(at) = measurements.find(|&at| vocabulary.is_fasting(at)) {
            let label = &vocabulary.form.measurements[at].label;
            self.note(NoteKind::Assumed, format!("{} stands for {label}", quote(name)));
        }
    }

    /// Like [`Self::settle`], for a kind of observation with LOINC codes. Its name starts with the first.
    pub(crate) fn settle_coded(
        &mut self,
        name: &str,
        codes: &[&str],
        example: &str,
    ) -> Option<Target> {
        let found = codes.iter().find_map(|code| self.vocabulary.by_loinc(code));
        let near_miss = codes.iter().flat_map(|code| self.vocabulary.near_misses(code)).next();
        if let (None, Some(at), None) = (&found, near_miss, self.choices.meaning_of(name)) {
            let text = format!(
                "{} was not used: the pathway lists other LOINC codes for {}",
                quote(name),
                excerpt(&self.vocabulary.form.measurements[at].label)
            );
            self.note(NoteKind::Warning, text);
        }
        self.settle(name, found, example)
    }
}
