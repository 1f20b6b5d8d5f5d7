//! Finding the days that a pathway answers badly, without trying them one by one.
//!
//! A day is a point with one axis for each measurement, formula, finding and score. The search cuts
//! that space at the pathway's own bounds until a question is settled for a whole region. Formulas
//! and scores are first taken as free, and only a region that looks flawed is traced back to
//! readings, so a sound pathway costs little however many items its scores have.

mod axis;
mod estimate;
mod flaws;
mod logic;
mod search;
mod space;
mod wording;

pub use flaws::{Flaw, FlawKind, Survey};
