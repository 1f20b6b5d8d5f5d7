//! A hospital's staff, and their keys.

use super::types::Routes;

pub(super) fn routes() -> Routes {
    Routes::new()
}
