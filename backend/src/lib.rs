//! The servers and the command line of P-Med.

pub mod child;
pub mod cli;
pub mod cp;
pub mod csp;
pub mod keys;
pub mod link;
pub mod postgres;
mod problem;
mod server;
pub mod trial;
pub mod web;
