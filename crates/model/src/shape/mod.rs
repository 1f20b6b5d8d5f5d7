//! What the servers see of a model and a query, and how the secret numbers are laid out.

mod layout;
mod model;
mod pathway;

pub(crate) use layout::DayLayout;
pub use layout::{
    AlertSlots, CARD_KEY_BITS, CaseSlots, DaySlots, Layout, NO_REPORT, NUMBER_BITS, SCORE_TOP,
    ScoreSlots,
};
pub(crate) use model::check_top;
pub use model::{ModelShape, QueryShape};
pub use pathway::{PathwayShape, RulesShape, StateShape};
