//! What keeps a draft from being sent.

use std::collections::BTreeSet;

use pmed_model::limits;

use super::draft::{Draft, Upload};

impl Draft {
    pub(super) fn has_agreed_to_faults(&self) -> bool {
        self.merged.faults.iter().all(|fault| self.left_out.contains(fault))
    }

    pub(super) fn problems(&self) -> Vec<String> {
        let mut problems: Vec<String> = self.uploads.iter().filter_map(Upload::problem).collect();
        if !self.has_agreed_to_faults() {
            let text = "Some readings in your files cannot be used. Agree to go on without them, \
                        or remove the file.";
            problems.push(text.into());
        }
        problems.extend(self.days.iter().flat_map(|day| day.problems(&self.form)));
        let mut dates = BTreeSet::new();
        let repeated =
            self.days.iter().filter(|day| day.date().is_some_and(|date| !dates.insert(date)));
        problems.extend(
            repeated.map(|day| format!("{} is there twice. Change or remove one.", day.title())),
        );
        match self.days.len() {
            0 => problems.push("Add at least one day.".into()),
            1..=limits::REPORTS => {}
            _ => problems.push(format!(
                "A query takes at most {} days. Remove the oldest.",
                limits::REPORTS
            )),
        }
        problems
    }
}

impl Upload {
    fn problem(&self) -> Option<String> {
        self.state.problem(&self.file.name())
    }
}
