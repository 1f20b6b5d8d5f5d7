//! The search for days that get no answer, or two. It is too slow to run at every key.

use pmed_model::v2::{FlawKind, Issue, Pathway, Place, Reports};
use serde::{Deserialize, Serialize};

use crate::checks::{in_labels, subject};
use crate::ids::replace_words;
use crate::{Problem, Test};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Gaps {
    pub found: Vec<Gap>,
    /// Where the search has not looked.
    pub unsearched: Vec<String>,
    /// If not, it stopped at its limit of work, and there may be more.
    pub is_finished: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Gap {
    pub problem: Problem,
    /// A patient who shows it, and a name for them.
    pub reports: Reports,
    pub name: String,
}

impl Gaps {
    /// The pathway less what the search ignores, so that moving a state starts no new one.
    pub fn searched_part(pathway: &Pathway) -> Pathway {
        let mut part = pathway.clone();
        part.tests.clear();
        part.states.iter_mut().for_each(|state| state.position = None);
        part
    }

    /// None if the pathway has errors.
    pub fn of(pathway: &Pathway) -> Option<Self> {
        let survey = pathway.checked().ok()?.survey();
        let found = survey.flaws.into_iter().map(|flaw| {
            let mut issue = flaw.issue;
            issue.message = labelled(&issue, flaw.kind, pathway);
            let mut problem = Problem::of(&issue, pathway);
            let place = subject(problem.place, pathway);
            let name = match flaw.kind {
                FlawKind::Gap => "Gap".to_owned(),
                FlawKind::Overlap(..) => "Overlap".to_owned(),
                _ => format!("Two days of {}", place.chars().take(100).collect::<String>()),
            };
            if problem.place == Place::Pathway {
                problem.subject.clone_from(&name);
            }
            Gap { problem, reports: flaw.reports, name }
        });
        Some(Self {
            found: found.collect(),
            unsearched: survey.unsearched.iter().map(|text| in_labels(text, pathway)).collect(),
            is_finished: survey.is_finished,
        })
    }
}

/// A flaw's message, with labels for its ids. The search quotes only those of states.
fn labelled(issue: &Issue, kind: FlawKind, pathway: &Pathway) -> String {
    let lead = Issue::new(pathway, issue.severity, issue.place, "").message;
    let text = issue.message.strip_prefix(&lead).unwrap_or(&issue.message);
    let (opening, text) = match kind {
        FlawKind::Overlap(other, _) => {
            let other = &pathway.states[other];
            let rest = text.split_once(&format!("{:?} ({})", other.label, other.id));
            rest.map_or((String::new(), text), |(start, rest)| {
                (format!("{start}“{}”", other.label), rest)
            })
        }
        _ => (String::new(), text.strip_prefix("gap: ").unwrap_or(text)),
    };
    let tests = Test::all(pathway);
    let label = |word: &str, _: &str| {
        // A word takes in the full stop after it.
        let id = word.trim_end_matches('.');
        let test = tests.iter().find(|test| test.id() == id)?;
        Some(format!("“{}”{}", test.label(pathway), &word[id.len()..]))
    };
    opening + &replace_words(text, label)
}
