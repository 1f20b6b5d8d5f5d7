use serde::{Deserialize, Serialize};
use utoipa::IntoParams;

/// One page of a list.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
#[non_exhaustive]
pub struct Search {
    /// Part of a name, in any case.
    pub text: Option<String>,
    /// At most 1,000.
    pub limit: Option<u32>,
    pub offset: Option<u32>,
}

impl Search {
    /// The most that the CP lists at once.
    pub const MAX_LIMIT: u32 = 1_000;

    pub fn page(text: Option<String>, limit: u32, offset: u32) -> Self {
        Self { text, limit: Some(limit), offset: Some(offset) }
    }
}
