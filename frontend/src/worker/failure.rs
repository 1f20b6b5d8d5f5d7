use std::fmt;

use pmed_client::ClientError;
use pmed_client::api::Code;
use pmed_model::InputError;
use serde::{Deserialize, Serialize};

/// Why something could not be done, in words fit to show.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Failure {
    pub code: Option<Code>,
    /// The secret was right, and the account has a second step.
    pub needs_code: bool,
    /// It arrived and did not open. Fetching it again unasked would tell the CP so.
    pub is_unreadable: bool,
    message: String,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl From<ClientError> for Failure {
    fn from(error: ClientError) -> Self {
        let (code, needs_code) = (error.code(), error.needs_code());
        let is_unreadable = matches!(error, ClientError::Unreadable(_));
        Self { code, needs_code, is_unreadable, message: error.to_string() }
    }
}

impl From<&str> for Failure {
    fn from(message: &str) -> Self {
        Self { code: None, needs_code: false, is_unreadable: false, message: message.into() }
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        error.to_string().as_str().into()
    }
}

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Self {
        format!("the page and its worker misunderstood each other: {error}").as_str().into()
    }
}
