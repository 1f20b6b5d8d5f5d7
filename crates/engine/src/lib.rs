//! The engines that run a [`pmed_protocol::Program`] between the CP and the CSP.
//!
//! Messages go in and messages come out. Carrying them is the caller's work.

pub mod conversion;
mod error;
pub mod garbled;
pub mod paillier;

pub use error::EngineError;
