//! What a patient shares with the care team, and the team's replies.

use super::types::Routes;

pub(super) fn routes() -> Routes {
    Routes::new()
}
