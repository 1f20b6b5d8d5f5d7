//! The patient's pages.

mod answer;
mod ask;
mod history;
mod intake;
mod outcome;
mod running;
mod services;

pub(crate) use answer::AnswerView;
pub(crate) use ask::Ask;
pub(crate) use history::History;
pub(crate) use intake::{IntakeForm, SamplePicker};
pub(crate) use outcome::Outcome;
pub(crate) use services::{Directory, MyServices};
