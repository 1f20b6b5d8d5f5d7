//! Keeps a pathway from any client that would show its plans without its alerts, and says
//! so when a client is too old for anything else.

use pmed_api::Problem;

use crate::error::{Error, Result};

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

/// For a client that does not bind its records.
pub(crate) fn too_old(to_do: &str) -> Error {
    let detail = format!(
        "your version of P-Med is too old to {to_do}, since it does not protect what it sends \
         from a break-in at this server; upgrade P-Med, or reload the web app. If you feel unwell, \
         contact your care team now"
    );
    Problem { detail, ..Problem::upgrade_required() }.into()
}
