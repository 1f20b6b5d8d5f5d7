use pmed_model::v2::{Form, PatternForm};
use serde::{Deserialize, Serialize};

use crate::choices::Choices;

/// What the web page asks of the worker that reads files.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ReadRequest {
    /// For [`crate::v2::read_file`].
    Readings { form: Form, choices: Choices },
    /// For [`crate::v2::read_sample`].
    Sample { form: PatternForm, record: Option<String> },
}
