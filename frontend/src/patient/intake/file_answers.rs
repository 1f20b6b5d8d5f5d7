//! What the patient has said about one file, now or on an earlier visit.

use std::rc::Rc;

use pmed_readings::v2::{Asked, Choice, Choices};
use yew::Reducible;

use super::file_memory;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Answers {
    pub choices: Choices,
    /// In the order in which they were settled.
    pub settled: Vec<Settled>,
    /// Whether the browser refused to keep them.
    pub is_refused: bool,
}

#[derive(Clone, PartialEq)]
pub(super) struct Settled {
    pub asked: Asked,
    /// In words, and as a choice.
    pub option: (String, Choice),
    pub is_kept: bool,
}

pub(super) enum Change {
    Settle(Settled),
    /// A correction that answers no question.
    Choose(Choice),
    Keep,
    /// Also forgets those that were kept, so that they are asked again.
    StartAgain,
}

impl Answers {
    /// The kept answers to those of `questions` that are still open.
    pub(super) fn recall(&self, questions: &[Asked]) -> Vec<Settled> {
        let memory = file_memory::load();
        let recall = |asked: &Asked| {
            let option = memory.recall(asked)?.clone();
            let is_new = self.settled.iter().all(|it| it.option.1 != option.1);
            is_new.then(|| Settled { asked: asked.clone(), option, is_kept: true })
        };
        questions.iter().filter_map(recall).collect()
    }
}

impl Reducible for Answers {
    type Action = Change;

    fn reduce(self: Rc<Self>, change: Change) -> Rc<Self> {
        let mut answers = Rc::unwrap_or_clone(self);
        match change {
            Change::Settle(settled) => {
                answers.choices.choose(settled.option.1.clone());
                answers.settled.push(settled);
            }
            Change::Choose(choice) => answers.choices.choose(choice),
            Change::Keep => {
                let is_kept = file_memory::change(|memory| {
                    answers.settled.iter().for_each(|it| memory.remember(&it.asked, &it.option.1));
                });
                answers.settled.iter_mut().for_each(|it| it.is_kept |= is_kept);
                answers.is_refused = !is_kept;
            }
            Change::StartAgain => {
                file_memory::change(|memory| {
                    answers.settled.iter().for_each(|it| memory.forget(&it.asked))
                });
                answers = Self::default();
            }
        }
        Rc::new(answers)
    }
}
