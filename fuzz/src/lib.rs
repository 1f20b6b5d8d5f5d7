//! What each fuzz target does with its bytes. A panic is a finding.

mod files;
mod fixture;
mod link;
mod patient_files;
mod sealed;
mod seeds;

pub use files::{model, reports};
pub use link::{link_answer, link_request};
pub use patient_files::{dna, readings};
pub use sealed::{certificate, envelope, result, upload, vault};
pub use seeds::seed;
