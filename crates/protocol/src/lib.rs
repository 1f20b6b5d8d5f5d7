//! The paper's protocols, written once over a trait of secret operations.
//!
//! A [`Program`] is made from public shapes alone, and runs on any [`Ops`]. [`Circuit`] makes those
//! operations from logic gates, for the garbled engine and for [`run_in_clear`].

mod circuit;
mod clear;
mod gene;
mod ops;
mod program;
mod public;
mod released;
mod treatment;

pub use circuit::{Bit, Circuit, Gates, Word};
pub use clear::{ClearRun, run_in_clear};
pub use ops::{Ops, Source};
pub use program::Program;
pub use public::Graph as PublicModel;
pub use released::answer_in_clear;

/// What takes `pmed_model::v2`'s types, and so both pathway formats.
pub mod v2 {
    pub use crate::clear::answer_in_clear;
    pub use crate::public::PublicModel;
}
