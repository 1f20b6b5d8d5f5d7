//! An answer as an exit code, for scripts.

use anyhow::Result;
use chrono::Local;
use pmed_model::v2::{Assessment, Level};

use crate::cli::failure::exit_with;

/// The graver the answer, the higher the code. Only a fresh plan with no alert is a success.
pub(in crate::cli::portal) fn verdict(answer: &Assessment) -> Result<()> {
    let code = match answer.level() {
        Some(Level::Emergency) => 14,
        _ if answer.is_pressing() => 13,
        _ if answer.is_referred() => 12,
        // A hub whose cuff has gone quiet must not go on reporting that all is well.
        _ if answer.is_stale(Local::now().date_naive()) => 11,
        Some(_) => 10,
        None => return Ok(()),
    };
    Err(exit_with(code))
}
