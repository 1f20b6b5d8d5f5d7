//! An answer as an exit code, for scripts.

use anyhow::Result;
use chrono::Local;
use pmed_model::v2::{Assessment, Level};

use crate::cli::failure::exit_with;

/// The graver the answer, the higher the code. Only a fresh plan with no alert is a success.
pub(in crate::cli::portal) fn verdict(answer: &Assessment) -> Result<()> {
    let code = match answer.level() {
        Some(Level::Emergency) => 14,
        Some(level) if level.is_pressing() => 13,
        _ if answer.withheld || answer.plans.is_empty() => 12,
        // A hub whose cuff has gone quiet must not go on reporting that all is well.
        _ if (Local::now().date_naive() - answer.as_of).num_days() > 1 => 11,
        Some(_) => 10,
        None => return Ok(()),
    };
    Err(exit_with(code))
}
