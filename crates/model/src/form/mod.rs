//! The intake form: what a pathway asks of a patient, and what the device makes of the answers.

mod fields;
mod formula;
mod measurement;
mod preparing;
mod screening;

pub use fields::{Finding, Form};
pub use formula::Formula;
pub(crate) use formula::{Function, Term};
pub use measurement::{Choice, Daily, Measurement};
pub use screening::Extreme;
