//! The paper's engine: every secret stays in a Paillier ciphertext, and the CSP helps with each
//! product and comparison.
//!
//! A [`Recording`] notes a program's operations. A [`Run`] is the CP's side of it: for each depth
//! it gives a [`Round`] and then batches of [`Parcel`]s. A [`Responder`] is the CSP's side of one
//! round, and gives the [`Answers`] from which the run goes on.
//!
//! Its comparison tells the CSP a little about the gap between two numbers: see [`leakage`].

mod cipher;
mod in_process;
mod limits;
mod measure;
mod messages;
mod operations;
mod packing;
mod pieces;
mod random;
mod recording;
mod responder;
mod run;
mod schedule;
mod subprotocols;
#[cfg(test)]
mod tests;

pub use in_process::Servers;
pub use limits::MAX_STEPS;
pub use measure::{Leakage, Operation, leakage, time_batch};
pub use messages::{Answers, Parcel, Round};
pub use recording::{Recording, Value};
pub use responder::{Allowance, Batch, Responder};
pub use run::Run;
pub use schedule::Schedule;
