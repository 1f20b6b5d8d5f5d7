//! What each fuzz target does with its bytes. A panic is a finding.

mod files;
mod fixture;
mod link;
mod sealed;
mod seeds;

pub use files::{dna, model, readings, reports};
pub use link::{link_answer, link_request};
pub use sealed::{certificate, envelope, result, upload, vault};
pub use seeds::seed;
