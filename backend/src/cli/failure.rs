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

/// Not a failure: a command that has printed its result, and tells a script more by its exit code.
#[derive(Debug)]
struct Exit(u8);

impl fmt::Display for Exit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "exit code {}", self.0)
    }
}

pub(super) fn exit_with(code: u8) -> anyhow::Error {
    anyhow::Error::msg(Exit(code))
}

/// Has a paragraph printed under the error's message.
pub(super) fn followed_by(error: anyhow::Error, postscript: Option<String>) -> anyhow::Error {
    match postscript.filter(|_| !error.is::<Exit>()) {
        Some(postscript) => anyhow::Error::msg(Followed { error, postscript }),
        None => error,
    }
}

pub(super) fn report(error: &anyhow::Error) -> ExitCode {
    if let Some(&Exit(code)) = error.downcast_ref() {
        return ExitCode::from(code);
    }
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
