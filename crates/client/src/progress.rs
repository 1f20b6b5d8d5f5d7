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
    /// How much of this stage is finished, from 0 to 1, if that is known. A round under way is not.
    pub fn fraction(self) -> Option<f64> {
        let (done, total) = match self {
            Self::Encrypting { done, total } => (done, total),
            Self::Computing { round, rounds } => (round.checked_sub(1)?, rounds),
            _ => return None,
        };
        (total > 0).then(|| f64::from(done) / f64::from(total))
    }

    pub(crate) fn encrypting(done: usize, total: usize) -> Self {
        Self::Encrypting { done: done as u32, total: total as u32 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_round_is_not_the_end() {
        let of = |round, rounds| Progress::Computing { round, rounds }.fraction();
        assert_eq!([of(0, 2), of(1, 0), of(1, 2), of(2, 2)], [None, None, Some(0.0), Some(0.5)]);
    }
}
