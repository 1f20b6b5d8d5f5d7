//! The patient's pages.

mod answer;
mod intake;

pub(crate) use answer::AnswerView;
pub(crate) use intake::IntakeForm;
