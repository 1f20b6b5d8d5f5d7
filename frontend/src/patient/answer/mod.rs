//! An answer in a patient's words.

mod alerts;
mod basis;
mod gene;
mod plans;
mod view;

pub(crate) use alerts::level_mark;
pub(crate) use view::AnswerView;
