//! The command line of P-Med, and the servers that it runs.

pub mod cli;
pub mod trial;
pub mod web;

pub use pmed_cp as cp;
pub use pmed_cp::link;
pub use pmed_csp as csp;
pub use pmed_local::{child, postgres};
pub use pmed_server::keys;
