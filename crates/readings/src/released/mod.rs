//! The names of the first release, for format 1 alone. Each converts and calls [`crate::v2`].

mod catalogue;
mod choices;
mod files;

pub use self::catalogue::Scale;
pub use self::choices::{Choice, Choices, Meaning, Question};
pub use self::files::{
    Column, FileReadings, Merged, ReadRequest, merge, read_file, read_sample, remarks,
};
