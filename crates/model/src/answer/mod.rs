//! What a patient gets back, how it is read from a result, and what is said beside it.

mod assessment;
mod explanation;
mod rows;
mod unjudged;

pub use assessment::{Answer, Assessment, Level, Plan, RaisedAlert, Route, ShownScore, Step};
pub use explanation::Explanation;
pub use rows::Card;
