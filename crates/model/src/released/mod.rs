//! The types of release 0.1.0, which hold format 1 alone.
//!
//! Programs build them by literal and match them exhaustively, so they can never grow. Each method
//! converts to [`crate::v2`] and calls the one implementation there.

mod form;
mod model;
mod pathway;

pub use form::{Finding, Form, Measurement, Report, Reports};
pub use model::{Answer, Input, Intake, Model, ModelShape};
pub use pathway::{CheckedPathway, Checkup, Pathway, Transition};
