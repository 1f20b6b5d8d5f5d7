use serde::{Deserialize, Serialize};

/// Where a slow flow has got to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Progress {
    /// Stretching a password. It has no steps, so the caller shows it around such a flow.
    Unlocking,
    Encrypting {
        done: u32,
        total: u32,
    },
    Sending,
    Queued,
    /// `rounds` is 0 until it is known.
    Computing {
        round: u32,
        rounds: u32,
    },
    Decrypting,
}

impl Progress {
    pub(crate) fn encrypting(done: usize, total: usize) -> Self {
        Self::Encrypting { done: done as u32, total: total as u32 }
    }
}
