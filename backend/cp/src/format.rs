//! Keeps a pathway from any client that would show its plans without its alerts.

use pmed_api::Problem;

use crate::error::Result;

/// The newest pathway format that the caller can show.
#[derive(Clone, Copy)]
pub(crate) struct KnownFormat(pub(crate) u8);

impl KnownFormat {
    pub(crate) fn require(self, format: i16) -> Result<()> {
        if i16::from(self.0) < format {
            return Err(Problem::upgrade_required().into());
        }
        Ok(())
    }
}
