//! Answers that are kept for the next file with the same layout.

use std::collections::{BTreeMap, BTreeSet};

use pmed_model::v2::Form;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::account::FileReadings;
use crate::choices::{Choice, Meaning, Question};
use crate::words::key;

const MOST_ANSWERS: usize = 500;

/// It holds only digests, so a name or a heading cannot be read from it, though a guess can be tested.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Memory {
    /// Each answer, by its question.
    answers: BTreeMap<String, String>,
}

/// A question as it was put to one user, about one layout under one pathway.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Asked {
    subject: String,
    question: Question,
}

impl Asked {
    /// The questions of `file`. `user` keeps apart those who share a device, and perhaps a scale.
    pub fn all(user: &str, form: &Form, file: &FileReadings) -> Vec<Self> {
        let asked = |question: &Question| {
            // The last option names the column or the measurement, whichever rows a file has.
            let about = match question.options.last().map(|(_, choice)| choice) {
                Some(Choice::Column { meaning: Meaning::Date, .. }) => ("date", String::new()),
                Some(Choice::Column { name, .. } | Choice::Only { name, .. }) => {
                    ("column", key(name))
                }
                Some(Choice::Unit { measurement, .. }) => ("unit", measurement.clone()),
                Some(Choice::DecimalMark(_)) => ("mark", String::new()),
                Some(Choice::UtcOffset(_)) => ("offset", String::new()),
                _ => ("order", String::new()),
            };
            Self {
                subject: digest(&(user, &form.title, &file.layout, about)),
                question: question.clone(),
            }
        };
        file.questions.iter().map(asked).collect()
    }

    pub fn question(&self) -> &Question {
        &self.question
    }

    fn answer(&self, choice: &Choice) -> String {
        // That all rows count was said of these groups, and not of a newcomer's.
        let groups =
            self.question.options.iter().filter_map(|(_, option)| match (option, choice) {
                (Choice::Only { value, .. }, Choice::Column { .. }) => Some(key(value)),
                _ => None,
            });
        digest(&(&self.subject, choice, groups.collect::<BTreeSet<_>>()))
    }
}

impl Memory {
    /// `choice` is one of the question's options.
    pub fn remember(&mut self, asked: &Asked, choice: &Choice) {
        if self.answers.len() >= MOST_ANSWERS {
            self.answers.pop_first();
        }
        self.answers.insert(asked.subject.clone(), asked.answer(choice));
    }

    pub fn forget(&mut self, asked: &Asked) {
        self.answers.remove(&asked.subject);
    }

    /// The option that was picked before, if this file offers it too.
    pub fn recall<'a>(&self, asked: &'a Asked) -> Option<&'a (String, Choice)> {
        let answer = self.answers.get(&asked.subject)?;
        asked.question.options.iter().find(|(_, choice)| asked.answer(choice) == *answer)
    }
}

fn digest(value: &impl Serialize) -> String {
    let bytes = serde_json::to_vec(value).expect("texts and choices can be written");
    Sha256::digest(bytes)[..16].iter().map(|byte| format!("{byte:02x}")).collect()
}
