//! How a command's error becomes a message and an exit code.

use std::process::ExitCode;

use pmed_client::ClientError;
use pmed_client::api::Code;
use pmed_model::InputError;
pub(crate) use pmed_server::bad_input;
use pmed_server::explain;

use super::terminal;

pub(super) fn report(error: &anyhow::Error) -> ExitCode {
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
