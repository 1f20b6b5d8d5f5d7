//! Signing certificates on the admin's device: by a person's decision, or on a hospital's proof.

mod certifying;
mod issuer;

pub use certifying::{Evidence, Waiting};
pub use issuer::{Decision, Issuer, Limits};
