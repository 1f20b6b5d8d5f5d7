//! A patient's diary: adding to it, and looking back on it.

mod answers;
mod book;
mod chart;
mod days;
mod entry;
mod keeping;
mod list;
mod overview;
mod page;

pub(crate) use chart::{Chart, Point, mark_words};
pub(super) use entry::{DiaryEntry, Opening, Sending};
pub(super) use list::Diaries;
pub(crate) use page::DiaryPage;
