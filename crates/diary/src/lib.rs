//! A patient's diary: its entries, the changes that devices make to it, and its charts' marks. It
//! does no I/O.

mod change;
mod marks;
mod meaning;
mod pages;
mod versions;
mod view;
mod writing;

pub use change::{Change, Changes, Tally};
pub use marks::{Mark, marks};
pub use meaning::{converted, same_finding, same_measurement};
pub use pages::Diary;
pub use view::{View, first_needed};
