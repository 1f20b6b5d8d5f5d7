//! People's files in, FHIR out.
//!
//! [`v2::read_file`] reads one file under a pathway's form, and asks what it cannot tell. [`v2::merge`]
//! makes daily reports of several files. [`v2::read_sample`] reads DNA. Nothing here opens a file, so
//! the same code runs in the browser and on the command line.
//!
//! The names at the root do the same for format 1 alone.

mod account;
mod amount;
mod apple;
mod beyond;
mod bytes;
mod catalogue;
mod cell;
mod choices;
mod dates;
mod export;
mod fhir;
mod fields;
mod file;
mod ledger;
pub mod limits;
mod memory;
mod merge;
mod reach;
mod released;
mod remarks;
mod reports_file;
mod request;
mod sample;
mod table;
mod vocabulary;
mod words;

pub use account::{Note, NoteKind};
pub use amount::parse_number;
pub use catalogue::{VITALS, Vital, unit_label};
pub use choices::{DateOrder, DecimalMark};
pub use export::{care_plan, mermaid_of_format_1 as mermaid};
pub use merge::DEFAULT_DAYS;
pub use released::{
    Choice, Choices, Column, FileReadings, Meaning, Merged, Question, ReadRequest, Scale, merge,
    read_file, read_sample, remarks,
};
pub use sample::{NamedSample, RecordSummary, SampleFile};

/// Reading files under a form of either format.
pub mod v2 {
    pub use crate::account::{Column, FileReadings, Note, NoteKind, Source};
    pub use crate::amount::parse_number;
    pub use crate::catalogue::{Scale, VITALS, Vital, unit_label};
    pub use crate::choices::{Choice, Choices, DateOrder, DecimalMark, Meaning, Question};
    pub use crate::export::{care_plan_with_cautions, fhir_bundle, mermaid};
    pub use crate::file::read_file;
    pub use crate::limits;
    pub use crate::memory::{Asked, Memory};
    pub use crate::merge::{DEFAULT_DAYS, Merged, merge};
    pub use crate::reach::needed_days;
    pub use crate::remarks::{omissions, remarks};
    pub use crate::request::ReadRequest;
    pub use crate::sample::{NamedSample, RecordSummary, SampleFile, read_sample};
}
