//! A treatment pathway: the paper's weighted NFA, with format 2's scores and alerts.

mod case;
mod check;
mod checked;
mod encoding;
mod file;
mod judging;
mod matching;
mod paths;
mod rules;
mod saved;
mod survey;
mod trying;

pub use case::{Case, Range};
pub use check::{Checkup, Issue, Place};
pub use checked::CheckedPathway;
pub use file::{Pathway, Position, State, Transition};
pub use judging::Verdict;
pub use paths::{PathNode, PathSet, Window};
pub use rules::{Alert, Item, Score};
pub use saved::{Expectation, SavedTest};
pub use survey::{Flaw, FlawKind, Survey};
pub use trying::TestRun;
