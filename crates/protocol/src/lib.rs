//! The paper's protocols, written once over a trait of secret operations.
//!
//! A [`Program`] is made from public shapes alone, and runs on any [`Ops`]. [`Circuit`] makes those
//! operations from logic gates, for the garbled engine and for [`run_in_clear`].

mod circuit;
mod clear;
mod gene;
mod ops;
mod program;
mod treatment;

pub use circuit::{Bit, Circuit, Gates, Word};
pub use clear::{ClearRun, answer_in_clear, run_in_clear};
pub use ops::{Ops, Source};
pub use program::{Program, PublicModel};
