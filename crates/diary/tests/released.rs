//! A program that was written against a release. When it fails, mend this crate, never the program.

#[rustfmt::skip]
#[path = "../../../testdata/releases/0.2.0/program/diary.rs"]
mod program;
