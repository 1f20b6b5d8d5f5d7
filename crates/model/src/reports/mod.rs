//! What a patient reports, and the part of it that a query sends.

mod entered;
mod file;
mod sent;

pub(crate) use entered::check_day_count;
pub use entered::{Fact, Question, Reading, Report, Reports};
pub(crate) use file::{File, FileReport, Values};
pub use sent::{Day, DayValue, NotSent, Sent};
