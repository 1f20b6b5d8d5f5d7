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
pub use measure::{Leakage, Operation, leakage, time_batch};
pub use messages::{Answers, Parcel, Round};
pub use recording::{Recording, Value};
pub use responder::{Allowance, Batch, Responder};
pub use run::Run;
pub use schedule::Schedule;

/// The most steps that a query may take, and so the most that the CSP does for one request. A step
/// is a number that the CSP encrypts, or takes its share of.
pub const MAX_STEPS: usize = 60_000;

/// The most parcels in one batch.
const MAX_BATCH: usize = 256;
