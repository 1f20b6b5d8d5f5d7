//! The servers and the command line of P-Med.

pub mod child;
pub mod cli;
pub mod cp;
pub mod postgres;
pub mod web;
pub mod csp;
pub mod keys;
pub mod link;
mod problem;
mod server;
pub mod trial;
