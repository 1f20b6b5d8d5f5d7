//! How a command runs, and how it fails.

use std::fmt::Display;

use anyhow::Result;
use pmed_model::InputError;

use crate::tls::install_tls_provider;

/// Runs the process's one command to its end.
pub fn block_on(command: impl Future<Output = Result<()>>) -> Result<()> {
    install_tls_provider();
    let runtime = tokio::runtime::Runtime::new()?;
    let outcome = runtime.block_on(command);
    // An abandoned computation must not keep an interrupted command from ending.
    runtime.shutdown_background();
    outcome
}

/// Starts CPU work at once, off the async threads.
pub fn blocking<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> impl Future<Output = T> {
    let span = tracing::Span::current();
    let running = tokio::task::spawn_blocking(move || span.in_scope(work));
    async {
        match running.await.map_err(tokio::task::JoinError::try_into_panic) {
            Ok(done) => done,
            Err(Ok(panic)) => std::panic::resume_unwind(panic),
            // The runtime is shutting down, and this task is about to be dropped.
            Err(Err(_)) => std::future::pending().await,
        }
    }
}

/// An error that is the user's to mend, for which the command exits with 2.
pub fn bad_input(message: impl Display) -> anyhow::Error {
    InputError::Value(message.to_string()).into()
}

/// The causes in order, without those that an outer error has already quoted.
pub fn explain(error: &anyhow::Error) -> String {
    let mut message = error.to_string();
    for cause in error.chain().skip(1).map(ToString::to_string) {
        if !message.contains(&cause) {
            message = format!("{message}: {cause}");
        }
    }
    message
}
