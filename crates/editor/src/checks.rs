//! The model's checks, reworded for someone who sees labels and fields, not ids and JSON.

use pmed_model::{Issue, Pathway, Place, Severity};

use crate::{Test, name};

pub const MAX_STATES_NAME: &str = "Most states on a path";
pub const MAX_VISITS_NAME: &str = "Most visits to a state";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Checks {
    pub paths: Option<usize>,
    /// Errors first.
    pub problems: Vec<Problem>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub severity: Severity,
    pub place: Place,
    /// The name of the place.
    pub subject: String,
    pub text: String,
}

impl Checks {
    pub fn of(pathway: &Pathway) -> Self {
        let checkup = pathway.check();
        let mut problems: Vec<_> = checkup.issues.iter().map(|i| reword(i, pathway)).collect();
        problems.sort_by_key(|problem| problem.severity == Severity::Warning);
        Self { paths: checkup.paths, problems }
    }

    pub fn at(&self, place: Place) -> impl Iterator<Item = &Problem> {
        self.problems.iter().filter(move |problem| problem.place == place)
    }

    pub fn worst(&self, place: Place) -> Option<Severity> {
        self.at(place).next().map(|problem| problem.severity)
    }

    pub fn count(&self, severity: Severity) -> usize {
        self.problems.iter().filter(|problem| problem.severity == severity).count()
    }
}

fn reword(issue: &Issue, pathway: &Pathway) -> Problem {
    let label = |id: &str| {
        name(pathway.state_index(id).map_or(id, |index| &pathway.states[index].label)).to_owned()
    };
    // The message opens with its place, which ends as `lead` does.
    let (subject, lead) = match issue.place {
        Place::Pathway => ("Pathway".to_owned(), String::new()),
        Place::Measurement(index) => {
            let measurement = &pathway.measurements[index];
            (name(&measurement.label).to_owned(), format!("{:?}: ", measurement.id))
        }
        Place::Finding(index) => {
            let finding = &pathway.findings[index];
            (name(&finding.label).to_owned(), format!("{:?}: ", finding.id))
        }
        Place::State(index) => {
            let state = &pathway.states[index];
            (name(&state.label).to_owned(), format!("\" ({}): ", state.id))
        }
        Place::Transition(index) => {
            let (from, to) = (&pathway.transitions[index].from, &pathway.transitions[index].to);
            (format!("{} → {}", label(from), label(to)), format!(" to {to}): "))
        }
    };
    let mut text = issue.message.split_once(&lead).map_or(&*issue.message, |s| s.1).to_owned();
    for (field, words) in [
        ("max_states", &*format!("“{MAX_STATES_NAME}”")),
        ("max_visits", &format!("“{MAX_VISITS_NAME}”")),
        ("give gte, gt, lte or lt,", "give a lower or an upper one,"),
        ("start \"\" is not a state", "there is no start"),
        ("the label", "the name"),
    ] {
        text = text.replace(field, words);
    }
    for test in Test::all(pathway) {
        let (Test::Measurement(id) | Test::Finding(id)) = &test;
        text = text.replace(&format!("{id:?}"), &format!("“{}”", test.label(pathway)));
    }
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    Problem { severity: issue.severity, place: issue.place, subject, text: text + "." }
}
