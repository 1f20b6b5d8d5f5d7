//! How a command's error becomes a message and an exit code.

use std::fmt;
use std::process::ExitCode;

use pmed_client::ClientError;
use pmed_client::api::Code;
use pmed_model::InputError;
pub(crate) use pmed_server::bad_input;
use pmed_server::explain;

use super::terminal;

#[derive(Debug)]
struct Followed {
    error: anyhow::Error,
    postscript: String,
}

impl fmt::Display for Followed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)
    }
}

/// Has a paragraph printed under the error's message.
pub(super) fn followed_by(error: anyhow::Error, postscript: Option<String>) -> anyhow::Error {
    match postscript {
        Some(postscript) => anyhow::Error::msg(Followed { error, postscript }),
        None => error,
    }
}

pub(super) fn report(error: &anyhow::Error) -> ExitCode {
    if let Some(Followed { error, postscript }) = error.downcast_ref() {
        let code = report(error);
        terminal::note(format_args!("\n{postscript}"));
        return code;
    }
    terminal::note(format_args!("error: {}", explain(error)));
    ExitCode::from(if error.chain().any(is_bad_input) { 2 } else { 1 })
}

fn is_bad_input(cause: &(dyn std::error::Error + 'static)) -> bool {
    let code = cause.downcast_ref().and_then(ClientError::code);
    cause.is::<InputError>()
        || matches!(
            code,
            Some(Code::Invalid | Code::NotFound | Code::TooLarge | Code::UsernameTaken)
        )
}
