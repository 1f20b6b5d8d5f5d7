//! A program that was written against a release. When it fails, mend this crate, never the program.

#[rustfmt::skip]
#[path = "../../../testdata/releases/0.1.0/program/readings.rs"]
mod program;
