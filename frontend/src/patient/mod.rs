//! The patient's pages.

mod answer;
mod ask;
mod day_table;
pub(crate) mod diary;
mod gist;
mod help;
mod history;
mod intake;
mod outcome;
mod record;
mod running;
mod services;
mod summary;
mod unjudged;

pub(crate) use answer::{AnswerView, level_mark};
pub(crate) use ask::Ask;
pub(crate) use diary::DiaryPage;
pub(crate) use help::known_help;
pub(crate) use history::History;
pub(crate) use intake::{IntakeForm, SamplePicker};
pub(crate) use outcome::Outcome;
pub(crate) use services::{Directory, MyServices};
