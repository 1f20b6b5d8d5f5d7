//! What each column holds, where the user has the last word.

use super::Ledger;
use crate::vocabulary::Target;
use crate::words::{excerpt, quote};
use crate::{Choice, Column, Meaning, NoteKind, Question};

/// How many unused columns are listed.
const MOST_COLUMNS: usize = 300;

impl Ledger<'_> {
    /// Lists a column for the user to see and to correct.
    pub(crate) fn list(&mut self, name: &str, meaning: Meaning, example: &str) {
        let columns = &mut self.file.columns;
        let has_room = columns.len() < MOST_COLUMNS || meaning != Meaning::Ignore;
        if has_room && columns.len() < 2 * MOST_COLUMNS && columns.iter().all(|it| it.name != name)
        {
            columns.push(Column { name: name.into(), meaning, example: excerpt(example) });
        }
    }

    /// What a column holds: the user's word, or else `found`. A doubt becomes a question.
    pub(crate) fn settle(
        &mut self,
        name: &str,
        found: Option<Target>,
        example: &str,
    ) -> Option<Target> {
        let target = match self.choices.meaning_of(name) {
            Some(meaning) => self.vocabulary.target(meaning),
            None => found,
        };
        self.list(name, self.vocabulary.meaning(target.as_ref()), example);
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

    /// Like [`Self::settle`], for a kind of observation with LOINC codes. Its name starts with the first.
    pub(crate) fn settle_coded(
        &mut self,
        name: &str,
        codes: &[&str],
        example: &str,
    ) -> Option<Target> {
        let found = codes.iter().find_map(|code| self.vocabulary.by_loinc(code));
        let near_miss = codes.iter().find_map(|code| self.vocabulary.near_miss(code));
        if let (None, Some(label), None) = (&found, near_miss, self.choices.meaning_of(name)) {
            let text = format!(
                "{} was not used: the pathway lists other LOINC codes for {}",
                quote(name),
                excerpt(label)
            );
            self.note(NoteKind::Warning, text);
        }
        self.settle(name, found, example)
    }
}
