//! The model's checks and saved tests, reworded for someone who sees labels and fields, not ids
//! and JSON.

use pmed_model::v2::{Issue, Pathway, Place, SavedTest, Severity, TestRun, words};
use serde::{Deserialize, Serialize};

use crate::text::sentence;
use crate::{Test, name};

pub const MAX_STATES_NAME: &str = "Most states on a path";
pub const MAX_VISITS_NAME: &str = "Most visits to a state";

/// The file's words, and the editor's.
const WORDS: [(&str, &str); 14] = [
    ("give gte, gt, lte or lt,", "give a lower or an upper one,"),
    ("start \"\" is not a state", "there is no start"),
    ("the label of an option", "the name of a choice"),
    ("the label", "the name"),
    ("`when` is empty", "it has no case"),
    ("options is empty; add a choice, or remove the list", "it has no choices; add one"),
    ("two options", "two choices"),
    ("min_days", "“Full days needed”"),
    ("days is", "“Days” is"),
    ("set daily to max, min or last", "use the day's highest, lowest or last reading"),
    ("the formula ends where it needs a number, an id or a bracket", "the formula is unfinished"),
    ("give its state or its alerts", "say what this patient should get"),
    ("set `stay`", "tick “Can last several days in a row”"),
    ("`stay`", "“Can last several days in a row”"),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Checks {
    pub paths: Option<u64>,
    /// Errors first.
    pub problems: Vec<Problem>,
    /// The saved patients who get another answer than they expect. None while errors keep the
    /// pathway from running.
    pub failures: Option<Vec<Problem>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Problem {
    pub severity: Severity,
    pub place: Place,
    /// The name of the place.
    pub subject: String,
    pub text: String,
}

impl Checks {
    pub fn of(pathway: &Pathway) -> Self {
        let (paths, issues, runs) = match pathway.checked() {
            Ok(checked) => {
                let runs = Some(checked.run_tests());
                (Some(checked.paths().total()), checked.warnings().to_vec(), runs)
            }
            Err(_) => {
                let checkup = pathway.check();
                (checkup.paths, checkup.issues, None)
            }
        };
        let mut problems: Vec<_> = issues.iter().map(|issue| Problem::of(issue, pathway)).collect();
        problems.sort_by_key(|problem| problem.severity == Severity::Warning);
        let failures = runs.map(|runs| {
            let failed = runs.iter().enumerate().filter(|(_, run)| run.failure.is_some());
            failed.map(|(index, run)| failure(index, run, pathway)).collect()
        });
        Self { paths, problems, failures }
    }

    pub fn failed(&self) -> &[Problem] {
        self.failures.as_deref().unwrap_or_default()
    }

    pub fn at(&self, place: Place) -> impl Iterator<Item = &Problem> {
        self.failed().iter().chain(&self.problems).filter(move |problem| problem.place == place)
    }

    pub fn worst(&self, place: Place) -> Option<Severity> {
        self.at(place).next().map(|problem| problem.severity)
    }

    pub fn count(&self, severity: Severity) -> usize {
        self.problems.iter().filter(|problem| problem.severity == severity).count()
    }
}

impl Problem {
    pub(crate) fn of(issue: &Issue, pathway: &Pathway) -> Self {
        let Issue { severity, place, .. } = *issue;
        let lead = Issue::new(pathway, severity, place, "").message;
        let mut text = issue.message.strip_prefix(&lead).unwrap_or(&issue.message).to_owned();
        text = text.replace("max_states", &format!("“{MAX_STATES_NAME}”"));
        text = text.replace("max_visits", &format!("“{MAX_VISITS_NAME}”"));
        for (theirs, ours) in WORDS {
            text = text.replace(theirs, ours);
        }
        Self { severity, place, subject: subject(place, pathway), text: in_labels(&text, pathway) }
    }
}

/// A message as a sentence, with labels for the ids that it quotes.
pub(crate) fn in_labels(message: &str, pathway: &Pathway) -> String {
    let label = |text: String, test: &Test| {
        text.replace(&format!("{:?}", test.id()), &format!("“{}”", test.label(pathway)))
    };
    sentence(&Test::all(pathway).iter().fold(message.to_owned(), label))
}

/// A state's label, or its id if it is gone.
pub(crate) fn state_name<'a>(id: &'a str, pathway: &'a Pathway) -> &'a str {
    name(pathway.state_index(id).map_or(id, |index| &pathway.states[index].label))
}

pub(crate) fn subject(place: Place, pathway: &Pathway) -> String {
    name(match place {
        Place::Measurement(index) => &pathway.measurements[index].label,
        Place::Finding(index) => &pathway.findings[index].label,
        Place::State(index) => &pathway.states[index].label,
        Place::Score(index) => &pathway.scores[index].label,
        Place::Alert(index) => &pathway.alerts[index].label,
        Place::Test(index) => &pathway.tests[index].name,
        Place::Transition(index) => {
            let (from, to) = (&pathway.transitions[index].from, &pathway.transitions[index].to);
            return format!("{} → {}", state_name(from, pathway), state_name(to, pathway));
        }
        _ => "Pathway",
    })
    .to_owned()
}

fn failure(index: usize, run: &TestRun, pathway: &Pathway) -> Problem {
    let text = match &run.outcome {
        Ok(_) => differences(&pathway.tests[index], run, pathway),
        Err(refusal) => in_labels(&format!("its readings are refused: {refusal}"), pathway),
    };
    let place = Place::Test(index);
    Problem { severity: Severity::Error, place, subject: subject(place, pathway), text }
}

fn differences(SavedTest { expect, .. }: &SavedTest, run: &TestRun, pathway: &Pathway) -> String {
    let Ok(got) = &run.outcome else { return String::new() };
    let mut lines = Vec::new();
    let state = |id: &Option<String>| match id {
        Some(id) => format!("“{}”", state_name(id, pathway)),
        None => "no plan".to_owned(),
    };
    if let Some((wanted, got)) =
        expect.state.as_ref().zip(got.state.as_ref()).filter(|(a, b)| a != b)
    {
        lines.push(format!("Expected {} but gets {}.", state(wanted), state(got)));
    }
    if let Some(wanted) = &expect.treatment
        && !got.treatment.as_ref().is_some_and(|got| got.contains(wanted))
    {
        let got = got.treatment.as_ref().map_or("no treatment".into(), |got| format!("“{got}”"));
        lines.push(format!("Expected a treatment with “{wanted}” but gets {got}."));
    }
    if let Some((wanted, got)) = expect.alerts.as_ref().zip(got.alerts.as_ref()) {
        for (lead, these, not_in) in [("Does not get", wanted, got), ("Also gets", got, wanted)] {
            let label = |id: &String| {
                let alert = pathway.alerts.iter().find(|alert| alert.id == *id);
                format!("“{}”", name(alert.map_or(id, |alert| &alert.label)))
            };
            let odd: Vec<_> = these.iter().filter(|id| !not_in.contains(id)).map(label).collect();
            let noun = if odd.len() == 1 { "alert" } else { "alerts" };
            lines.extend(
                (!odd.is_empty()).then(|| format!("{lead} the {noun} {}.", words::list(&odd))),
            );
        }
    }
    lines.join(" ")
}
