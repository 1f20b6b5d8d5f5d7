//! Programs that were written against releases. When one fails, mend this crate, never the program.

#[rustfmt::skip]
#[path = "../../../testdata/releases/0.1.0/program/model.rs"]
mod program;
#[rustfmt::skip]
#[path = "../../../testdata/releases/0.2.0/program/model.rs"]
mod program_0_2;
