//! A hospital's staff, and their keys.

mod audit;
mod joining;
pub(crate) mod keys;
mod link;
mod managing;

pub use link::{StaffLink, StaffOffer};
pub use managing::{StaffMember, StaffStatus};
