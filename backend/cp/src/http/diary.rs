//! A patient's diary.

use super::types::Routes;

pub(super) fn routes() -> Routes {
    Routes::new()
}
