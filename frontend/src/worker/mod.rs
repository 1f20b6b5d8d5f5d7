//! The web worker that holds the session and does all cryptography.
//!
//! The page and the worker run the same module. The page calls the functions that
//! [`operations`] declares; keys never come back, and the page never stalls.

mod failure;
mod keeper;
mod link;
mod messages;
mod operations;

pub(crate) use failure::Failure;
pub(crate) use keeper::{Deployment, SignedIn, Standing};
pub(crate) use link::{on_signed_out, with_progress};
pub(crate) use operations::*;
use wasm_bindgen::prelude::*;

use self::messages::{Call, Report};

/// Answers one message from the page. `static/worker.js` calls it.
#[wasm_bindgen]
pub async fn answer_call(message: String) {
    let Call { id, operation, arguments } = serde_json::from_str(&message).expect("a call");
    let keeper = keeper::Keeper { call: id };
    let outcome = operations::run(keeper, &operation, &arguments).await;
    keeper.send(&outcome.map_or_else(Report::Failed, Report::Done));
}
