//! People's files in, FHIR out.
//!
//! [`read_file`] reads one file under a pathway's form, and asks what it cannot tell. [`merge`] makes
//! daily reports of several files. [`read_sample`] reads DNA. Nothing here opens a file or looks at a
//! clock, so the same code runs in the browser and on the command line.

mod account;
mod amount;
mod apple;
mod bytes;
mod catalogue;
mod cell;
mod choices;
mod dates;
mod export;
mod fhir;
mod file;
mod ledger;
pub mod limits;
mod merge;
mod remarks;
mod request;
mod sample;
mod table;
mod vocabulary;
mod words;

pub use account::{Column, FileReadings, Note, NoteKind};
pub use amount::parse_number;
pub use catalogue::{Scale, VITALS, Vital, unit_label};
pub use choices::{Choice, Choices, DateOrder, DecimalMark, Meaning, Question};
pub use export::{care_plan, mermaid};
pub use file::read_file;
pub use merge::{DEFAULT_DAYS, Merged, merge};
pub use remarks::remarks;
pub use request::ReadRequest;
pub use sample::{NamedSample, RecordSummary, SampleFile, read_sample};
