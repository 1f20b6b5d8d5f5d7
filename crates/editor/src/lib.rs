//! What the hospital's editor does, apart from how it looks.
//!
//! A [`Session`] holds a pathway with its history and selection. A [`Scene`] is its drawing, and a
//! [`Gesture`] turns a drag on that drawing into a change. Nothing here needs a browser.

mod arrows;
mod cases;
mod checks;
mod files;
mod form;
mod geometry;
mod gesture;
mod history;
mod layout;
mod scene;
mod session;
mod svg;
mod text;
mod trial;

pub use cases::{Bound, Side, Test, describe};
pub use checks::{Checks, MAX_STATES_NAME, MAX_VISITS_NAME, Problem};
pub use files::{EXAMPLES, Example, blank_pathway, blank_pattern, open, to_json};
pub use geometry::{Point, Rect, Viewport};
pub use gesture::{Gesture, Outcome};
pub use history::History;
pub use scene::{Edge, Hit, Node, Scene};
pub use session::{Selection, Session};
pub use svg::svg;
pub use text::{Line, Style, counted, name};
pub use trial::{Day, Trial, Verdict};
