//! The product as its users meet it: the real binary, real Postgres and a separate CSP process.

#[path = "../support/mod.rs"]
mod support;

mod accounts;
mod app;
mod bench;
mod care;
mod certificates;
mod circles;
mod compat;
mod demo;
mod diary;
mod format2;
mod joining;
mod journey;
mod kgc;
mod layout;
mod paillier;
mod portals;
mod postgres;
mod privacy;
mod readings;
mod staff;
mod two_step;
mod usage;
mod world;
