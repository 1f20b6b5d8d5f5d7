//! What the hospital's editor does, apart from how it looks.
//!
//! A [`Session`] holds a pathway with its history and selection. A [`Scene`] is its drawing, and a
//! [`Gesture`] turns a drag on that drawing into a change. Nothing here needs a browser.

mod arrows;
mod band;
mod bands;
mod cases;
mod changes;
mod checks;
mod files;
mod form;
mod formulas;
mod gaps;
mod geometry;
mod gesture;
mod history;
mod ids;
mod layout;
mod owner;
pub mod patient;
mod rules;
mod scene;
mod session;
mod shapes;
mod starters;
mod svg;
mod text;
mod trial;

pub use band::parse_number;
pub use bands::{BandRow, BandTable, Column, Entry};
pub use cases::{Bound, Side, Test, describe, spell_out};
pub use changes::{Change, NewAnswer, changes, expected, new_answers};
pub use checks::{Checks, MAX_STATES_NAME, MAX_VISITS_NAME, Problem};
pub use files::{open, to_json};
pub use form::{DAILY_RULES, Kind};
pub use formulas::{Suggestion, check_formula, suggestions};
pub use gaps::{Gap, Gaps};
pub use geometry::{Point, Rect, Viewport};
pub use gesture::{Gesture, Outcome};
pub use history::History;
pub use ids::check_id;
pub use owner::Owner;
pub use scene::{Hit, Scene};
pub use session::{Selection, Session};
pub use shapes::{Edge, Node};
pub use starters::{EXAMPLES, Example, Starter, blank_pathway, starters};
pub use svg::svg;
pub use text::{Line, Style, counted, name};
pub use trial::Verdict;
