//! Runs a deployment's parts on this machine, for the demo, the benchmark and the tests.

pub mod child;
pub mod crowd;
pub mod daemon;
pub mod postgres;
