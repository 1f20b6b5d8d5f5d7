//! What passes between the CP and the CSP, and nothing else of either.

pub mod messages;
pub mod stored;
