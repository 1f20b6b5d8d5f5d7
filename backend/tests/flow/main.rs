//! The product as its users meet it: the real binary, real Postgres and a separate CSP process.

#[path = "../support/mod.rs"]
mod support;

mod postgres;
