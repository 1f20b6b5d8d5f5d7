use pmed_model::Form;
use serde::{Deserialize, Serialize};

use crate::Choices;

/// What the web page asks of the worker that reads files.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ReadRequest {
    /// For [`crate::read_file`].
    Readings { form: Form, choices: Choices },
    /// For [`crate::read_sample`].
    Sample { max_bases: usize, record: Option<String> },
}
