//! What the test binaries share: the real binary and a running demo.
//!
//! Include it with `#[path = "../support/mod.rs"] mod support;`.
#![allow(dead_code, unused_imports, reason = "each test binary uses its own part")]

mod binary;
mod demo;

pub(crate) use pmed_testing::{PATIENCE, checkout, database, dump, eventually, free_port, http};

pub(crate) use self::binary::{Ran, Run, Server, isolated, pmed};
pub(crate) use self::demo::{Demo, SignIn};
