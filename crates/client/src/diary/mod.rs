//! A patient's diary, sealed to themselves.
//!
//! `seen` is always the highest revision that this device has had of it. The CP cannot forge a
//! diary, but it could hand out an earlier one, which lacks the latest readings.

mod device;
mod stored;

pub use pmed_diary::{Change, Changes, Diary, Mark, Tally, View, first_needed, marks};
pub use stored::OpenedDiary;
