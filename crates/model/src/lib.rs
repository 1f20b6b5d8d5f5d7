//! Pathways, patterns and reports: their file formats, their checks and their plaintext answers.
//!
//! There is no cryptography here. The engines are tested against this crate's answers.

mod error;
mod form;
mod gene;
mod json;
pub mod limits;
mod model;
mod number;
mod pathway;
mod reports;
mod shape;
#[cfg(feature = "testing")]
pub mod testing;

pub use error::{InputError, Issue, Place, Severity};
pub use form::{Daily, Finding, Form, Measurement};
pub use gene::{Base, GeneMatch, Mode, Pattern, PatternForm, PatternShape, Sample};
pub use json::{decode_text, parse_json};
pub use model::{Answer, Input, Intake, Model};
pub use number::Number;
pub use pathway::{
    Case, CheckedPathway, Checkup, PathNode, PathSet, Pathway, PathwayShape, Plan, Position, Range,
    Route, State, StateShape, Step, Transition,
};
pub use reports::{Report, Reports};
pub use shape::{CARD_KEY_BITS, ModelShape, NUMBER_BITS, QueryShape};
