//! Adding what format 2 has: alerts, scores and saved patients.

use pmed_model::v2::{Alert, Case, Expectation, Pathway, Reports, SavedTest, Score};

use crate::{Session, ids};

/// The days that a query sends, until the author chooses.
const DAYS: usize = 7;

pub(crate) fn upgrade(pathway: &mut Pathway) {
    Pathway::FORMAT.clone_into(&mut pathway.format);
    pathway.days.get_or_insert(DAYS);
}

impl Session {
    /// Turns format 1 into format 2. Days that got plans get the same plans, if all are sent.
    pub fn upgrade(&mut self) {
        self.change(None, upgrade);
    }

    pub fn add_alert(&mut self, label: &str) {
        self.change(None, |pathway| {
            let expected = pathway.tests.iter().flat_map(|test| &test.expect.alerts).flatten();
            let taken: Vec<_> = pathway.alerts.iter().map(|a| &a.id).chain(expected).collect();
            let mut alert = Alert::default();
            alert.id = ids::unused(&ids::slug(label, "alert"), |id| taken.iter().any(|t| *t == id));
            (alert.label, alert.when) = (label.trim().to_owned(), vec![Case::default()]);
            pathway.alerts.push(alert);
        });
    }

    /// A test patient who expected it goes on expecting it, and so fails.
    pub fn remove_alert(&mut self, index: usize) {
        if index < self.pathway().alerts.len() {
            self.change(None, |pathway| _ = pathway.alerts.remove(index));
        }
    }

    pub fn add_score(&mut self, label: &str) {
        self.change(None, |pathway| {
            let mut score = Score::default();
            score.id = ids::from_label(label, "score", pathway);
            score.label = label.trim().to_owned();
            pathway.scores.push(score);
        });
    }

    /// Saves a patient as the last, under a name that no other has.
    pub fn save_patient(&mut self, name: &str, reports: Reports, expect: Expectation) {
        self.change(None, |pathway| {
            let name = name.trim();
            let numbered = (2..).map(|number| format!("{name} ({number})"));
            let name = std::iter::once(name.to_owned())
                .chain(numbered)
                .find(|name| pathway.tests.iter().all(|test| test.name != *name));
            pathway.tests.push(SavedTest::new(name.unwrap_or_default(), reports, expect));
        });
    }

    pub fn remove_patient(&mut self, index: usize) {
        if index < self.pathway().tests.len() {
            self.change(None, |pathway| _ = pathway.tests.remove(index));
        }
    }
}
