//! Two-step sign-in.

use super::types::Routes;

pub(super) fn routes() -> Routes {
    Routes::new()
}
