//! What the page and the worker send each other.

use pmed_client::Progress;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::failure::Failure;

/// From the page to the worker.
#[derive(Serialize, Deserialize)]
pub(super) struct Call {
    pub id: u32,
    pub operation: String,
    pub arguments: Box<RawValue>,
}

/// From the worker to the page, sent with the call's id.
#[derive(Serialize, Deserialize)]
pub(super) enum Report {
    Progress(Progress),
    Done(Box<RawValue>),
    Failed(Failure),
}
