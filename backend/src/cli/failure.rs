//! How a command's error becomes a message and an exit code.

use std::fmt::Display;
use std::process::ExitCode;

use pmed_client::ClientError;
use pmed_client::api::Code;
use pmed_model::InputError;

use super::terminal;

/// An error that is the user's to mend, for which the command exits with 2.
pub(crate) fn bad_input(message: impl Display) -> anyhow::Error {
    InputError::Value(message.to_string()).into()
}

pub(super) fn report(error: &anyhow::Error) -> ExitCode {
    terminal::note(format_args!("error: {}", message(error)));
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

/// The causes in order, without those that an outer error has already quoted.
fn message(error: &anyhow::Error) -> String {
    let mut message = error.to_string();
    for cause in error.chain().skip(1).map(ToString::to_string) {
        if !message.contains(&cause) {
            message = format!("{message}: {cause}");
        }
    }
    message
}
