//! Every reader passes the fields that it does not use through here, row by row.

use std::collections::BTreeSet;

use super::parts::which_rows;
use super::state::{Field, Ledger, PartId, Tag, Vetted, Watched};
use crate::account::NoteKind;
use crate::choices::{Meaning, SEVERAL_PATIENTS};
use crate::dates::Stamp;
use crate::fields::{Bearing, Survey, Verdict};
use crate::vocabulary::Circumstance;
use crate::words::{excerpt, key, quote, quote_some, words};

const MOST_FIELDS: usize = 2_000;

impl Ledger<'_> {
    pub(crate) fn watched(&self, name: &str) -> Option<Field> {
        self.field_names.get(&key(name)).copied()
    }

    /// Lists a field and starts to watch it. Fields with one name are one, in whichever table.
    pub(crate) fn watch(&mut self, name: &str, bearing: Bearing, example: &str) -> Option<Field> {
        if let Some(field) = self.watched(name) {
            return Some(field);
        }
        if self.fields.len() == MOST_FIELDS {
            let text = "The file has too many kinds of field for all of them to be checked";
            self.note(NoteKind::Warning, text.into());
            return None;
        }
        let is_dismissed = self.choices.meaning_of(name) == Some(&Meaning::Ignore);
        let bearing = if is_dismissed { bearing.dismissed() } else { bearing };
        let only = self.choices.only(name).map(|all| all.iter().map(|it| value_key(it)).collect());
        let reason = if only.is_some() { "Says which rows count" } else { bearing.in_words() };
        self.list(name, Meaning::Ignore, example, Some(reason));
        if only.is_none()
            && matches!(bearing, Bearing::Remark | Bearing::Unknown | Bearing::Dismissed)
        {
            self.mark_unused(name);
        }
        let field = Field(self.fields.len());
        self.fields.push(Watched {
            survey: Survey::new(name, bearing),
            only,
            parts: BTreeSet::new(),
        });
        self.field_names.insert(key(name), field);
        Some(field)
    }

    /// Whether the row is among those that the user has chosen, if they have.
    pub(crate) fn is_chosen(&mut self, fields: &[(Field, &str)]) -> bool {
        let is_other = |&&(Field(at), value): &&(Field, &str)| {
            self.fields[at].only.as_ref().is_some_and(|only| !only.contains(&value_key(value)))
        };
        let Some(&(Field(at), value)) = fields.iter().find(is_other) else { return true };
        let (value, name) = (quote(value), quote(&self.fields[at].survey.name));
        self.tally(NoteKind::Skipped, format!("Rows with {value} under {name}"));
        false
    }

    /// `None` if the row does not count, or may not. The account then says why.
    pub(crate) fn vet(
        &mut self,
        stamp: Stamp,
        line: u32,
        fields: &[(Field, &str)],
    ) -> Option<Vetted> {
        self.rows += 1;
        let (mut vetted, mut objection) = (Vetted::default(), None);
        for &(Field(at), value) in fields {
            let Watched { survey, only, parts } = &mut self.fields[at];
            parts.insert(self.part);
            let (verdict, group) = survey.see(value, stamp);
            vetted.groups.extend(group.map(|group| (at, group)));
            match verdict {
                Verdict::Revised(revision) => vetted.revision = revision,
                Verdict::Withdrawn => objection = Some((verdict, at, value)),
                Verdict::Doubtful if only.is_none() => {
                    objection = objection.or(Some((verdict, at, value)));
                }
                Verdict::Doubtful | Verdict::Plain => {}
            }
        }
        let Some((verdict, at, value)) = objection else { return Some(vetted) };
        if verdict == Verdict::Withdrawn {
            self.tally(NoteKind::Skipped, format!("Rows marked {}", excerpt(value)));
        } else {
            let (value, name) = (quote(value), quote(&self.fields[at].survey.name));
            let problem = format!("with {value} under {name}, this may not be an ordinary reading");
            self.fault(Some(stamp.date), line, &problem);
        }
        None
    }

    /// The circumstance that a row's fields state: "After lunch", or a tick under "Fasting".
    pub(crate) fn tag(&self, fields: &[(Field, &str)]) -> Option<Tag> {
        const MOST_BYTES: usize = 60;
        let short = fields.iter().filter(|(_, value)| (1..MOST_BYTES).contains(&value.len()));
        short.into_iter().find_map(|&(Field(at), value)| {
            let survey =
                Some(&self.fields[at].survey).filter(|it| it.bearing != Bearing::Dismissed)?;
            let (said, name) = (words(value), words(&survey.name));
            match Circumstance::of(&name) {
                None if survey.name.ends_with("meal_type")
                    && Circumstance::of_code(value).is_some() =>
                {
                    Circumstance::of_code(value).map(|taken| (taken, value.to_owned()))
                }
                Some(taken) if crate::fields::is_yes(value) => Some((taken, survey.name.clone())),
                Some(_) => Circumstance::of(&said).map(|taken| (taken, value.to_owned())),
                // "Before" says enough under "Meal".
                None => (Circumstance::of(&said)
                    .or_else(|| Circumstance::of(&[said, name].concat())))
                .map(|taken| (taken, value.to_owned())),
            }
        })
    }

    pub(super) fn measure(&mut self, vetted: &Vetted, series: u16, number: pmed_model::Number) {
        for &(field, group) in &vetted.groups {
            self.fields[field].survey.measure(group, series.into(), number);
        }
    }

    /// Asks about each field that splits the rows, unless only `idle` tables have it.
    pub(super) fn ask_about_fields(&mut self, idle: &BTreeSet<PartId>) {
        const MOST_QUESTIONS: usize = 10;
        let open = self
            .fields
            .iter()
            .filter(|it| it.only.is_none() && !it.parts.is_subset(idle))
            .map(|it| &it.survey);
        let is_steady = |series: u32| {
            let scale = self.vocabulary.scales[self.series[series as usize].measurement];
            scale.is("weight") || scale.is("bmi")
        };
        let questions = open.filter_map(|survey| {
            let values = survey.split(self.rows, is_steady)?;
            let (name, shown) = (quote(&survey.name), quote_some(&values, 4));
            let (text, all) = match survey.bearing {
                Bearing::Person => (
                    format!(
                        "{SEVERAL_PATIENTS} ({shown} under {name}). Which rows are \
                         the patient's own?"
                    ),
                    "All are about one person",
                ),
                _ => (
                    format!(
                        "{name} splits the rows into {shown}, which may be different people, or \
                         readings that do not count. Which rows count?"
                    ),
                    "All of them count",
                ),
            };
            Some(which_rows(text, &survey.name, values, all))
        });
        self.file.questions.extend(questions.take(MOST_QUESTIONS));
    }
}

/// Case and spacing aside. A value with no letter or digit, such as a tick, stays as it is.
fn value_key(value: &str) -> String {
    let value = excerpt(value);
    let key = key(&value);
    if key.is_empty() || value.starts_with('-') { value } else { key }
}
