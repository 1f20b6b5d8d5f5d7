//! The four things that have cases.

use pmed_model::v2::{Case, Formula, Pathway, limits};

use crate::{Test, counted};

/// By position in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    State(usize),
    Transition(usize),
    Alert(usize),
    /// A score, and one of its items.
    Item(usize, usize),
}

impl Owner {
    pub(crate) fn all(pathway: &Pathway) -> Vec<Self> {
        let items = pathway.scores.iter().enumerate().flat_map(|(index, score)| {
            (0..score.items.len()).map(move |item| Self::Item(index, item))
        });
        let states = (0..pathway.states.len()).map(Self::State);
        let transitions = (0..pathway.transitions.len()).map(Self::Transition);
        let alerts = (0..pathway.alerts.len()).map(Self::Alert);
        states.chain(transitions).chain(alerts).chain(items).collect()
    }

    pub fn cases(self, pathway: &Pathway) -> &[Case] {
        match self {
            Self::State(index) => &pathway.states[index].when,
            Self::Transition(index) => pathway.transitions[index].cases(),
            Self::Alert(index) => &pathway.alerts[index].when,
            Self::Item(score, item) => &pathway.scores[score].items[item].when,
        }
    }

    pub fn cases_mut(self, pathway: &mut Pathway) -> Option<&mut Vec<Case>> {
        Some(match self {
            Self::State(index) => &mut pathway.states.get_mut(index)?.when,
            Self::Transition(index) => pathway.transitions.get_mut(index)?.when.as_mut()?,
            Self::Alert(index) => &mut pathway.alerts.get_mut(index)?.when,
            Self::Item(score, item) => {
                &mut pathway.scores.get_mut(score)?.items.get_mut(item)?.when
            }
        })
    }

    pub fn has_room(self, pathway: &Pathway) -> bool {
        let most = if pathway.is_format_2() { limits::CASES_V2 } else { limits::CASES_PER_STATE };
        self.cases(pathway).len() < most
    }

    pub fn add_case(self, pathway: &mut Pathway, case: Case) {
        if let Self::Transition(index) = self
            && let Some(transition) = pathway.transitions.get_mut(index)
        {
            transition.when.get_or_insert_default();
        }
        if let Some(cases) = self.cases_mut(pathway) {
            cases.push(case);
        }
    }

    /// A step that loses its last case is offered to everyone again.
    pub fn remove_case(self, pathway: &mut Pathway, case: usize) {
        let Some(cases) = self.cases_mut(pathway).filter(|cases| case < cases.len()) else {
            return;
        };
        cases.remove(case);
        if let (Self::Transition(index), true) = (self, cases.is_empty()) {
            pathway.transitions[index].when = None;
        }
    }

    /// Items cannot name a score.
    pub fn can_test(self, test: &Test, pathway: &Pathway) -> bool {
        !matches!((self, test), (Self::Item(..), Test::Measurement(id)) if pathway.score(id).is_some())
    }
}

impl Test {
    /// What depends on it, such as "2 states" and "1 formula".
    pub fn uses(&self, pathway: &Pathway) -> Vec<String> {
        let any = |cases: &[Case]| cases.iter().any(|case| self.is_in(case));
        let is = |id: &str| matches!(self, Self::Measurement(own) if own == id);
        let scores = pathway.scores.iter().filter(|score| {
            score.items.iter().any(|item| any(&item.when))
                || score.needs.iter().flatten().any(|id| is(id))
        });
        let counts = [
            (pathway.states.iter().filter(|state| any(&state.when)).count(), "state"),
            (pathway.transitions.iter().filter(|step| any(step.cases())).count(), "transition"),
            (pathway.alerts.iter().filter(|alert| any(&alert.when)).count(), "alert"),
            (scores.count(), "score"),
            (self.formulas(pathway), "formula"),
        ];
        let used = counts.into_iter().filter(|(count, _)| *count > 0);
        used.map(|(count, noun)| counted(count, noun)).collect()
    }

    /// How many formulas name it.
    pub(crate) fn formulas(&self, pathway: &Pathway) -> usize {
        let Self::Measurement(id) = self else { return 0 };
        let names = |formula: &Formula| {
            formula.values().chain(formula.look_backs().map(|(id, _)| id)).any(|named| named == id)
        };
        let texts = pathway.measurements.iter().filter_map(|m| m.formula.as_deref());
        texts.filter_map(|text| Formula::parse(text).ok()).filter(names).count()
    }
}
